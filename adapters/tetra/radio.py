"""Our own radio: reaching it, setting it up, and sending through it at its pace."""

import asyncio
import math
import re
from collections.abc import Callable

import structlog

from adapters.tetra import outcomes
from adapters.tetra.lines import ShortData
from adapters.tetra.outcomes import InDoubt, Trouble
from adapters.tetra.port import Port
from adapters.tetra.settings import TetraSettings
from config.sentences import Sentence, sentence
from dispatcher.engine.clock import Clock, sleep

USUAL_BITS, FEWEST_BITS, MOST_BITS = 1184, 160, 2047  # of one message
# These pass statuses, and each kind of text, to the port. A radio that does so unasked may refuse them.
ROUTES = ("AT+CTSP=1,2,20", *(f"AT+CTSP=1,3,{protocol}" for protocol in (2, 9, 130, 137, 138)))

logger = structlog.get_logger()


class Radio:
    def __init__(self, settings: TetraSettings, clock: Clock, hear: Callable[[ShortData], None]) -> None:
        self.longest = USUAL_BITS // 8  # bytes in one message
        self.trouble: Sentence | None = None  # found by the last check
        self.lost = asyncio.Event()  # set when the port closes
        self._settings, self._clock, self._hear = settings, clock, hear
        self._port: Port | None = None
        self._turn = asyncio.Lock()
        self._is_unsettled = False
        self._refused: list[str] = []
        self._free_at = -math.inf

    @property
    def is_connected(self) -> bool:
        return self._port is not None and self._port.is_open

    async def close(self) -> None:
        if self._port:
            await self._port.close()

    async def check(self) -> Sentence | None:
        """Returns why it cannot send. It is set up each time, since a radio that restarts forgets that silently."""
        async with self._turn:
            try:
                port = await self._open_port()
                await self._set_up(port)
                trouble = _network_trouble((await port.command("AT+CREG?")).lines)
            except Trouble as error:
                trouble, self._is_unsettled = error.reason, True
            if trouble and trouble != self.trouble:
                logger.warning("radio_unusable", reason=str(trouble))
            self.trouble = trouble
            return trouble

    async def transmit(self, address: str, pdu: bytes) -> str | None:
        """Returns the radio's error, or None if it took the message."""
        async with self._turn:
            while (wait := self._free_at - self._clock.elapsed()) > 0:
                await sleep(self._clock, wait)
            if not (self._port and self._port.is_open):
                raise Trouble(outcomes.BROKEN)
            if rate := self._settings.parts_per_second:
                self._free_at = self._clock.elapsed() + 1 / rate
            await self._settle(self._port)
            await _choose_short_data(self._port)
            self._is_unsettled = True
            try:
                answer = await self._port.command(f"AT+CMGS={address},{len(pdu) * 8}", pdu)
            except Trouble as error:
                raise InDoubt(error.reason) from None
            self._is_unsettled = bool(answer.error)  # it may have refused the command, and take the data for another
            return answer.error

    async def _open_port(self) -> Port:
        if not (self._port and self._port.is_open):
            self._port = await Port(self._settings.timeout_seconds, self._hear, self.lost.set).open(self._settings)
        await self._settle(self._port)
        return self._port

    async def _settle(self, port: Port) -> None:
        if self._is_unsettled:
            await port.settle()
            self._is_unsettled = False

    async def _set_up(self, port: Port) -> None:
        await port.command("ATE0")
        refused = [command for command in ROUTES if (await port.command(command)).error]
        if refused and refused != self._refused:
            logger.warning("radio_may_keep_replies_to_itself", refused=refused)
        self._refused = refused
        await _choose_short_data(port)
        for line in (await port.command("AT+CMGS=?")).lines:
            if limit := re.search(r"\+CMGS:.*, ?\(?\d+-(\d{1,5})\)?$", line):
                self.longest = min(max(int(limit[1]), FEWEST_BITS), MOST_BITS) // 8


async def _choose_short_data(port: Port) -> None:
    if error := (await port.command("AT+CTSDS=12,0,0,0,1")).error:
        raise Trouble(sentence("The radio refuses to send short data ({error})", error=error))


def _network_trouble(lines: list[str]) -> Sentence | None:
    """A radio that does not say is taken to be registered. Some answer as a GSM modem does, with a mode first."""
    states = [found for line in lines if (found := re.search(r"\+CREG: ?(?:[012], ?(?=\d$))?(\d)", line))]
    return outcomes.unregistered(int(states[-1][1])) if states else None
