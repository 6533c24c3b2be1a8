"""The SIP process. It runs until the daemon closes its standard input, or dies."""

import asyncio
import errno
import os
import signal
import socket
from functools import partial

from baresip import BaresipError, Config, Runtime

from adapters.sip import wire
from adapters.sip.child.agent import Agent
from adapters.sip.settings import Address

BEAT_EVERY = 1.0
DIES_IF_STUCK_FOR = 20  # seconds, so that it also ends if it hangs after the daemon was killed
RTP_PORTS = "20000-29999"


async def serve() -> None:
    reader, writer = await asyncio.open_connection(sock=socket.socket(fileno=0))
    tell = partial(wire.write, writer)
    start = await wire.read(reader, wire.COMMANDS)
    if not isinstance(start, wire.Start):
        return
    runtime = Runtime()
    try:
        _check_address(start)
        await runtime.start(_config(start))
        agent = await Agent.create(runtime, start, tell)
    except (BaresipError, OSError) as error:
        tell(wire.Trouble(str(error)))
        return
    beating = asyncio.create_task(_beat(runtime, writer))
    while isinstance(command := await wire.read(reader, wire.COMMANDS), wire.OfCall):
        agent.obey(command)
    beating.cancel()
    await agent.close()
    await runtime.close()


def _check_address(start: wire.Start) -> None:
    """The stack starts even if it cannot listen, and then fails every call without saying why."""
    family = socket.AF_INET6 if ":" in start.host else socket.AF_INET
    with socket.socket(family, socket.SOCK_STREAM if start.transport == "tcp" else socket.SOCK_DGRAM) as trial:
        trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, start.transport == "tcp")
        try:
            trial.bind((start.host, start.port))
        except OSError as error:
            cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used: {error.strerror}"
            raise OSError(f"sip.listen {cause}") from None


def _config(start: wire.Start) -> Config:
    lines = (
        f"sip_listen {Address(start.host, start.port)}",
        f"sip_transports {start.transport}",
        "filter_registrar udp,tcp",  # only the PBX may ring us, since a caller's number is believed
        "call_hold_other_calls no",
        "dns_getaddrinfo yes",  # so that /etc/hosts counts
        f"rtp_ports {RTP_PORTS}",
    )
    return Config(net_interface=start.host, max_concurrent_calls=None, extra_config_text="\n".join(lines))


async def _beat(runtime: Runtime, writer: asyncio.StreamWriter) -> None:
    """If this fails, the beats stop and the daemon starts another process."""
    while True:
        await runtime.set_sip_trace(False)  # a command that does nothing, to see that the stack's thread answers
        signal.alarm(DIES_IF_STUCK_FOR)
        wire.write(writer, wire.Alive())
        await asyncio.sleep(BEAT_EVERY)


if __name__ == "__main__":
    # systemd and Ctrl-C signal every process, but the daemon needs this one until its calls have ended.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    signal.alarm(DIES_IF_STUCK_FOR)
    asyncio.run(serve())
    os._exit(0)
