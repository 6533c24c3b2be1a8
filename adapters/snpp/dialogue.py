"""One connection to a paging terminal: commands, and the codes that answer them."""

import asyncio
import re
from contextlib import suppress
from typing import Literal

Step = Literal["connect", "greeting", "LOGI", "PAGE", "MESS", "SEND"]

GOODBYE_WITHIN = 0.5  # seconds
_REPLY = re.compile(rb"([0-9]{3})(-?)")


class Rejected(Exception):
    def __init__(self, code: int) -> None:
        self.code = code


class Garbled(Exception):
    """The answer is not SNPP."""


class Dialogue:
    def __init__(self) -> None:
        self.step: Step = "connect"  # how far it has come, which decides what a failure means
        self._writer: asyncio.StreamWriter | None = None

    async def open(self, host: str, port: int) -> None:
        self._reader, self._writer = await asyncio.open_connection(host, port)
        self.step = "greeting"
        await self._expect(220)

    async def command(self, step: Step, *arguments: str) -> None:
        assert self._writer
        self.step = step
        self._writer.write(" ".join((step, *arguments)).encode("ascii") + b"\r\n")
        await self._expect(250)

    async def close(self) -> None:
        """The outcome is known by now, so nothing that happens here changes it."""
        if not self._writer:
            return
        try:
            with suppress(OSError, ValueError):
                if not self._writer.is_closing():
                    self._writer.write(b"QUIT\r\n")
                    await asyncio.wait_for(self._reader.readline(), GOODBYE_WITHIN)
        finally:
            self._writer.transport.abort()

    async def _expect(self, wanted: int) -> None:
        reply = await self._line()
        while reply[2]:  # a dash after the code says that more lines follow
            reply = await self._line()
        if (code := int(reply[1])) != wanted:
            raise Rejected(code) if 400 <= code < 600 else Garbled

    async def _line(self) -> re.Match[bytes]:
        try:
            line = await self._reader.readline()
        except ValueError:  # longer than the reader's limit
            raise Garbled from None
        if not line:
            raise ConnectionResetError
        if reply := _REPLY.match(line):
            return reply
        raise Garbled
