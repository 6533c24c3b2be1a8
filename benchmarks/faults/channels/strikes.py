# mypy: allow-untyped-calls
"""The faults. Each returns once it is over, or at once if it lasts. One that meets nothing raises."""

import asyncio
import os
import random
import signal
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from benchmarks.faults.channels.site import DISK_MEGABYTES, Site
from benchmarks.faults.channels.waiting import comes_true
from tests.peers.loopback import HOST
from tests.peers.mail_server import HANG_UP, STALL
from tests.peers.smpp import SUBMIT_FAILED

Strike = Callable[[Site, random.Random], Awaitable[None]]


async def kill_daemon(site: Site, _chance: random.Random) -> None:
    await site.daemon.kill()
    await site.daemon.start()


async def kill_sip_process(site: Site, _chance: random.Random) -> None:
    os.kill(_sip_process(site), signal.SIGKILL)


async def freeze_sip_process(site: Site, _chance: random.Random) -> None:
    os.kill(pid := _sip_process(site), signal.SIGSTOP)
    if not await comes_true(lambda: pid not in _children(site)):
        os.kill(pid, signal.SIGKILL)
        raise AssertionError("the frozen SIP process was never replaced")


async def kill_pbx(site: Site, _chance: random.Random) -> None:
    site.pbx.kill()


async def restart_pbx(site: Site, chance: random.Random) -> None:
    site.pbx.kill()
    await _outage(chance)
    await asyncio.to_thread(site.pbx.__enter__)


async def spoil_calls(site: Site, _chance: random.Random) -> None:
    for status, taken in (("stall", True), ("stall", False), (500, True), (500, False), ("reset", True), (429, False)):
        site.twilio.fail_next(status, kind="Calls", taken=taken)


async def restart_twilio(site: Site, chance: random.Random) -> None:
    await site.twilio.stop()
    await _outage(chance)
    await site.twilio.start()


async def suspend_twilio(site: Site, _chance: random.Random) -> None:
    site.twilio.is_suspended = True
    assert await comes_true(lambda: site.twilio.undelivered > 0), "the fault met no text"


async def restart_mail_server(site: Site, chance: random.Random) -> None:
    await site.mail.stop()
    await _outage(chance)
    await site.mail.start()


async def spoil_mails(site: Site, _chance: random.Random) -> None:
    for command, reply in (("RCPT", HANG_UP), ("DATA", HANG_UP), ("DATA", STALL), ("DATA", "451 4.3.0 Try later")):
        site.mail.fail_next(command, reply)


async def restart_kannel(site: Site, chance: random.Random) -> None:
    await site.kannel.stop()
    await _outage(chance)
    await site.kannel.start()


async def cut_operator_link(site: Site, chance: random.Random) -> None:
    await site.kannel.link_down()
    await _outage(chance)
    await site.kannel.link_up()


async def cut_operator_link_past_the_stand_down(site: Site, _chance: random.Random) -> None:
    """Kannel then sends the call-outs that it has kept, to people who have been stood down."""
    await site.kannel.link_down()
    site.operator.excuse_replies()
    site.after_stand_down.append(site.kannel.link_up)


async def reject_texts(site: Site, _chance: random.Random) -> None:
    site.operator.status = SUBMIT_FAILED
    assert await comes_true(lambda: site.operator.rejected > 0), "the fault met no text"


async def reject_texts_for_a_while(site: Site, chance: random.Random) -> None:
    await reject_texts(site, chance)
    await _outage(chance)
    site.operator.status = 0


async def fill_disk(site: Site, chance: random.Random) -> None:
    async def refuses_writes() -> bool:
        return bool((await site.daemon.request("POST", f"{site.path}/bell", {})).status_code == 503)

    filler = site.daemon.folder / "filler"
    with suppress(OSError):
        filler.write_bytes(bytes(DISK_MEGABYTES << 20))
    assert await comes_true(refuses_writes), "the daemon could still write"
    await _outage(chance)
    filler.unlink()


async def lose_uplink(site: Site, _chance: random.Random) -> None:
    await site.stack.enter_async_context(_no_uplink(site))


async def lose_uplink_until_all_are_reached(site: Site, _chance: random.Random) -> None:
    async with _no_uplink(site):
        assert await comes_true(lambda: not site.people.not_called_out), "some were not reached without the uplink"


@asynccontextmanager
async def _no_uplink(site: Site) -> AsyncIterator[None]:
    """Twilio and the mail server answer nothing, which is slower to notice than a refusal, and no webhook comes."""
    held: list[asyncio.StreamWriter] = []
    peers = site.twilio, site.mail
    site.twilio.is_cut_off = True
    for peer in peers:
        await peer.stop()
    holes = [await asyncio.start_server(lambda _, writer: held.append(writer), HOST, peer.port) for peer in peers]
    try:
        yield
    finally:
        for hole in holes:
            hole.close()
        for connection in held:
            connection.close()
        for peer in peers:
            await peer.start()
        site.twilio.is_cut_off = False


async def _outage(chance: random.Random) -> None:
    await asyncio.sleep(chance.uniform(2, 6))


def _sip_process(site: Site) -> int:
    return next(pid for pid in _children(site) if b"adapters.sip.child" in Path(f"/proc/{pid}/cmdline").read_bytes())


def _children(site: Site) -> list[int]:
    pid = site.daemon.pid
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
