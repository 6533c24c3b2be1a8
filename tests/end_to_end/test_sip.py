"""The daemon's process, with a real Kamailio."""

import time
from pathlib import Path

import pytest

from tests.peers.daemon import Daemon
from tests.peers.loopback import require_program, until
from tests.peers.pbx import PASSWORD, Pbx
from tests.peers.telephones import Telephones
from tests.site.site import Site

ANNA = "+46701740621"
PLAN = """
id: port
title: Ferry accident
stages: {alert: ALERT}
roles: {command: Command}
callouts: [{when: {stage: alert}, roles: [command]}]
escalations: {default: [{channels: [voice], wait: 5m}]}
"""


@pytest.fixture
async def daemon(tmp_path):
    """Its database is made in this process, which is seconds quicker than by commands."""
    async with Daemon(tmp_path / "daemon") as daemon:
        site = Site(daemon.database_url)
        site.clock.time = time.time()
        await site.start()
        await site.load(PLAN, f"name,role,phone\nAnna,command,{ANNA}\n")
        await site.kill()
        daemon.token = site.tokens["admin"]
        yield daemon


def children_of(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


def command_line(pid):
    """Empty once the process has ended."""
    try:
        return Path(f"/proc/{pid}/cmdline").read_text()
    except OSError:
        return ""


async def test_a_killed_daemon_leaves_no_process_and_its_restart_rings_again(daemon, tmp_path):
    require_program("espeak-ng")
    async with Telephones() as phones:
        with Pbx(tmp_path) as pbx:
            await daemon.start(sip=pbx.settings(phones.port), log_level="debug")
            incident = await daemon.activate("alert", None, None)

            async def anna():
                return (await daemon.people(incident))["Anna"]

            async def is_ringing():
                return [one["state"] for one in (await anna())["deliveries"]] == ["sent"]

            async def is_coming():
                return (await anna())["state"] == "coming"

            (first := await phones.call_to(ANNA)).rings()
            await until(is_ringing, "the ringing to be stored")
            (child,) = children_of(daemon.pid)
            seen = command_line(child)
            await daemon.kill()
            await first.is_hung_up()
            await until(lambda: not command_line(child), "the SIP process to end")

            await daemon.start()
            await (await (await phones.call_to(ANNA)).picks_up()).presses("1")
            await until(is_coming, "the key")
    assert [secret for secret in (PASSWORD, ANNA[3:]) if secret in seen + daemon.log_text] == []
