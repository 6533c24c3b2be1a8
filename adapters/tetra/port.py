"""An open PEI port: one AT command at a time, and whatever the radio says unasked."""

import asyncio
import re
import termios
from collections.abc import Callable
from typing import NamedTuple, Self
from urllib.parse import urlsplit

from serial_asyncio_fast import create_serial_connection

from adapters.tetra import outcomes
from adapters.tetra.lines import Lines, ShortData
from adapters.tetra.outcomes import Trouble
from adapters.tetra.settings import TetraSettings

SETTLES_IN = 0.1  # seconds
LINES_KEPT = 50
_FINAL = re.compile(r"(?:^|[^A-Za-z])(?:OK|(ERROR))$|(\+CM[ES] ERROR): ?(\d{1,3}\b)?")


class Answer(NamedTuple):
    lines: list[str]
    error: str | None  # such as ERROR or +CME ERROR 30


class Port(asyncio.Protocol):
    def __init__(self, timeout: float, hear: Callable[[ShortData], None], on_close: Callable[[], None]) -> None:
        self.is_open = True
        self._timeout, self._hear, self._on_close = timeout, hear, on_close
        self._lines = Lines()
        self._said: list[str] = []
        self._answer: asyncio.Future[Answer | None] | None = None
        self._closed = asyncio.Event()

    async def open(self, settings: TetraSettings) -> Self:
        loop, address = asyncio.get_running_loop(), urlsplit(settings.device)
        transport: asyncio.Transport
        try:
            if address.scheme:  # the serial library's own socket:// does not work on uvloop
                async with asyncio.timeout(self._timeout):
                    transport, _ = await loop.create_connection(lambda: self, address.hostname or "", address.port or 0)
            else:
                transport, _ = await create_serial_connection(
                    loop, lambda: self, settings.device, baudrate=settings.baud, rtscts=settings.rtscts, exclusive=True
                )
        except (OSError, ValueError, termios.error) as error:
            raise Trouble(outcomes.not_opened(error)) from None
        self._transport = transport
        return self

    async def close(self) -> None:
        if not self._transport.is_closing():
            self._transport.abort()
        await self._closed.wait()

    async def command(self, command: str, data: bytes | None = None) -> Answer:
        """Closes the port if no answer comes, since a late one would be taken for the next command's."""
        if not self.is_open:
            raise Trouble(outcomes.BROKEN)
        self._said, self._answer = [], asyncio.get_running_loop().create_future()
        ending = "\r" if data is None else f"\r\n{data.hex().upper()}\x1a"
        self._transport.write(f"{command}{ending}".encode())
        try:
            async with asyncio.timeout(self._timeout):
                answer = await self._answer
        except TimeoutError:
            await self.close()
            raise Trouble(outcomes.silent(self._timeout)) from None
        if answer is None:
            raise Trouble(outcomes.BROKEN)
        return answer

    async def settle(self) -> None:
        """Cancels a message that the radio may still be waiting for, and lets stray answers pass."""
        if self.is_open:
            self._transport.write(b"\x1b\r")
            await asyncio.sleep(SETTLES_IN)

    def data_received(self, data: bytes) -> None:
        for line in self._lines.feed(data):
            if isinstance(line, ShortData):
                self._hear(line)
            elif final := _FINAL.search(line):
                self._finish(Answer(self._said, " ".join(filter(None, final.groups())) or None))
            elif len(self._said) < LINES_KEPT:
                self._said.append(line)

    def connection_lost(self, exc: Exception | None) -> None:
        self.is_open = False
        for cut_off in self._lines.end():
            self._hear(cut_off)
        self._finish(None)
        self._closed.set()
        self._on_close()

    def _finish(self, answer: Answer | None) -> None:
        if self._answer and not self._answer.done():
            self._answer.set_result(answer)
