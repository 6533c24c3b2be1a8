"""Keeps the SIP process running. baresip is alpha, so its crash or hang must cost only the calls in flight."""

import asyncio
import os
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from tempfile import TemporaryDirectory
from typing import Self

import structlog

from adapters.sip import wire
from adapters.sip.line import Line
from adapters.sip.pbx import own_address
from adapters.sip.settings import SipSettings
from config.sentences import Sentence, sentence

STARTS_WITHIN = 20.0
HUNG_AFTER = 5.0  # seconds without a word from it
EXITS_WITHIN = 3.0
PAUSES = (0, 1, 2, 5)  # before each start in a row that fails

logger = structlog.get_logger()


class SipProcess:
    def __init__(
        self, settings: SipSettings, on_incoming: Callable[[Line, str], None], *, is_guest: bool = False
    ) -> None:
        """A guest takes any free port and does not register."""
        self._settings, self._on_incoming, self._is_guest = settings, on_incoming, is_guest
        self._lines: dict[str, Line] = {}
        self._writer: asyncio.StreamWriter | None = None  # while it can make calls
        self._settled = asyncio.Event()  # it is running, or its last start failed
        self._cause = ""
        self._host = ""
        self.pid: int | None = None

    async def __aenter__(self) -> Self:
        self._keeping = asyncio.create_task(self._keep_running())
        return self

    async def __aexit__(self, *_: object) -> None:
        self._keeping.cancel()
        await asyncio.wait([self._keeping])

    async def trouble(self) -> Sentence | None:
        """Why it cannot make a call. Waits for a start that is under way."""
        await self._settled.wait()
        return None if self._writer else sentence("The SIP process is not running: {cause}", cause=self._cause)

    def open_line(self, name: str) -> Line:
        """Call it straight after `trouble` has returned None. The line belongs to the present process."""
        assert self._writer
        self._lines = {other: line for other, line in self._lines.items() if not line.released.is_set()}
        line = self._lines[name] = Line(name, partial(wire.write, self._writer))
        return line

    async def follow_the_network(self) -> None:
        """The stack keeps the address that it started with, so it is started again if the machine's has changed."""
        with suppress(OSError):
            if (await own_address(self._settings)).host != self._host and self._writer:
                self._writer.close()

    async def _keep_running(self) -> None:
        failures = 0
        while True:
            said, started = self._cause, False
            try:
                with TemporaryDirectory(prefix="tocsin-sip-") as folder:
                    started = await self._run_once(folder)
            except OSError as error:
                self._cause = error.strerror or type(error).__name__
            if started or self._cause != said:
                logger.error("sip_process_ended", cause=self._cause)
            failures = 0 if started else min(failures + 1, len(PAUSES) - 1)
            if not started:
                self._settled.set()
            await asyncio.sleep(PAUSES[failures])

    async def _run_once(self, folder: str) -> bool:
        """Returns whether it got as far as being able to make calls."""
        start = await self._start_command()
        ours, theirs = socket.socketpair()
        reader, writer = await asyncio.open_connection(sock=ours)
        process = None
        try:
            with theirs:
                process = await _spawn(theirs, folder)
            self.pid = process.pid
            wire.write(writer, start)
            try:
                await self._listen(reader, writer)
            except TimeoutError:
                self._cause = "it stopped answering"
                with suppress(ProcessLookupError):
                    process.kill()
            return self._writer is not None
        finally:
            self._lose_calls()
            writer.close()
            if process:
                await _reap(process)

    async def _start_command(self) -> wire.Start:
        given = self._settings
        self._host, port = await own_address(given)
        login = given.username, given.auth_username, given.secret, given.from_number
        port, registers = (0, False) if self._is_guest else (port, given.registers)
        return wire.Start(given.server, given.transport, *login, self._host, port, registers, given.concurrency)

    async def _listen(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        last_word = "it crashed"
        while news := await _read(reader, HUNG_AFTER if self._writer else STARTS_WITHIN):
            match news:
                case wire.Alive():
                    self._writer = writer
                    self._settled.set()
                case wire.Trouble(what) if not self._writer:
                    last_word = what
                case wire.Trouble(what):
                    logger.warning("sip_trouble", what=what)
                case wire.Incoming(call, caller):
                    self._writer = writer
                    self._on_incoming(self.open_line(call), caller)
                case wire.OfCall(call) if call in self._lines:
                    (self._lines.pop(call) if isinstance(news, wire.Ended) else self._lines[call]).put(news)
        self._cause = last_word

    def _lose_calls(self) -> None:
        if self._writer:
            self._settled.clear()
        self._writer = None
        while self._lines:
            name, line = self._lines.popitem()
            line.put(wire.Ended(name, is_lost=True))


async def _spawn(link: socket.socket, folder: str) -> asyncio.subprocess.Process:
    """Its output is dropped, since the stack prints numbers and logins."""
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith("TOCSIN_")}
    environment |= {"TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"}
    nowhere = asyncio.subprocess.DEVNULL
    words = sys.executable, "-P", "-m", "adapters.sip.child"
    return await asyncio.create_subprocess_exec(
        *words, stdin=link.fileno(), stdout=nowhere, stderr=nowhere, env=environment
    )


async def _read(reader: asyncio.StreamReader, seconds: float) -> wire.Frame | None:
    """Waits in steps, so that a pause of the daemon's own is not taken for the process's."""
    reading = asyncio.ensure_future(wire.read(reader, wire.NEWS))
    try:
        for _ in range(5):
            if (await asyncio.wait([reading], timeout=seconds / 5))[0]:
                return reading.result()
        raise TimeoutError
    finally:
        reading.cancel()


async def _reap(process: asyncio.subprocess.Process) -> None:
    try:
        with suppress(TimeoutError):
            await asyncio.wait_for(process.wait(), EXITS_WITHIN)
    finally:
        with suppress(ProcessLookupError):
            process.kill()
    await process.wait()
