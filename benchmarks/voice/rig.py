# mypy: allow-untyped-calls
"""A real daemon that calls the handsets through Kamailio and SIPp. Everything is on loopback."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

from benchmarks.voice.handset import Handset
from tests.peers.daemon import Daemon
from tests.peers.loopback import HOST, free_port, require_program

HERE = Path(__file__).parent
LINES = 30


@asynccontextmanager
async def calling(plan: str, people: Sequence[tuple[str, Handset]], command: str) -> AsyncIterator[Daemon]:
    """Each person is a role and a handset, and is named after their place in the list."""
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix=".bench-", dir=Path.cwd())))
        rows = ["name,role,phone"]
        for number, (role, handset) in enumerate(people):
            await _plug_in(stack, handset)
            rows.append(f"P{number},{role},+628120{handset.port:05}")
        server = await _start_pbx(stack, folder)
        (folder / "plan.yaml").write_text(plan, "utf-8")
        (folder / "roster.csv").write_text("\n".join(rows))
        sip = {"server": server, "username": "tocsin", "password": "benchmark", "concurrency": LINES}
        daemon = await stack.enter_async_context(Daemon(folder, sip=sip, speech={"command": command or None}))
        await daemon.furnish(folder / "plan.yaml", folder / "roster.csv")
        await daemon.start()
        stack.push_async_callback(daemon.terminate)
        yield daemon


async def _plug_in(stack: AsyncExitStack, handset: Handset) -> None:
    transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(lambda: handset, (HOST, 0))
    stack.callback(transport.close)


async def _start_pbx(stack: AsyncExitStack, folder: Path) -> str:
    pbx, sipp = free_port(), free_port()
    script = (HERE / "pbx.cfg").read_text().replace("PBX_PORT", str(pbx)).replace("SIPP_PORT", str(sipp))
    (folder / "pbx.cfg").write_text(script)
    addresses = f"-i {HOST} -p {sipp} -mi {HOST} -mp {free_port()} -ci {HOST}".split()
    for name, *words in (
        ("kamailio", "-f", "pbx.cfg", "-DD", "-E", "-Y", str(folder), "-w", str(folder)),
        ("sipp", "-sf", str(HERE / "telephones.xml"), "-nostdin", *addresses),
    ):
        process = await asyncio.create_subprocess_exec(require_program(name), *words, cwd=folder, stdout=DEVNULL)
        stack.push_async_callback(_stop, process)
    return f"{HOST}:{pbx}"


async def _stop(process: asyncio.subprocess.Process) -> None:
    if process.returncode is None:
        process.terminate()
    await process.wait()
