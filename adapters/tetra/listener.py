"""Passing what the radio hears to the engine, in order, and only then telling its sender that it arrived."""

import asyncio
import math
import secrets
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

import structlog

from adapters.tetra.arrivals import Arrival, Arrivals
from adapters.tetra.lines import ShortData
from adapters.tetra.outcomes import Trouble
from adapters.tetra.pdus import Report, Status, read_pdu
from adapters.tetra.radio import Radio
from adapters.tetra.reports import Reports
from adapters.tetra.sender import is_address
from adapters.tetra.settings import TetraSettings
from channels.provider import Incoming
from config.refusals import Unavailable
from dispatcher.delivery.inbound import Inbound
from dispatcher.engine.clock import sleep
from dispatcher.engine.unit_of_work import UnitOfWork

MOST_WAITING = 10_000
PAUSE_AFTER_FAILURE = 0.5  # seconds

logger = structlog.get_logger()


class Listener:
    def __init__(self, settings: TetraSettings, inbound: Inbound, reports: Reports, arrivals: Arrivals) -> None:
        self._inbound, self._clock, self._reports, self._arrivals = inbound, inbound.engine.clock, reports, arrivals
        self._own_issi, self._meanings = settings.issi, settings.statuses.meanings()
        self._reported_to: set[str] = set()  # our real ISSI, where the setting is wrong
        self._waiting: deque[Callable[[], Awaitable[None]]] = deque()
        self._replies: asyncio.Queue[tuple[str, bytes]] = asyncio.Queue(MOST_WAITING)
        self._wake = asyncio.Event()

    def hear(self, heard: ShortData) -> None:
        if len(self._waiting) >= MOST_WAITING:
            logger.error("radio_message_dropped", waiting=len(self._waiting))
        elif isinstance(pdu := read_pdu(heard), Report):
            self._waiting.append(partial(self._store_report, heard.sender, heard.to, pdu))
        elif pdu is not None:
            self._queue(self._arrivals.take(heard.sender, heard.to, pdu, self._clock.elapsed()))
        self._wake.set()

    async def keep_storing(self) -> None:
        while True:
            self._wake.clear()
            self._queue(self._arrivals.overdue(self._clock.elapsed()))
            if not self._waiting:
                await self._clock.wait(self._wake, until_elapsed=self._arrivals.due_at)
            elif not await self._store_next():
                await sleep(self._clock, PAUSE_AFTER_FAILURE)

    async def keep_replying(self, radio: Radio) -> None:
        """A reply that fails is not tried again: its radio repeats the text, and is answered then."""
        while True:
            address, pdu = await self._replies.get()
            with suppress(Trouble):
                await radio.transmit(address, pdu)

    async def finish(self) -> None:
        """Stores what is left as the daemon stops."""
        self._queue(self._arrivals.overdue(math.inf))
        while self._waiting and await self._store_next():
            pass
        if self._waiting:
            logger.error("radio_messages_lost", count=len(self._waiting))

    def _queue(self, arrivals: list[Arrival]) -> None:
        self._waiting += (partial(self._store, one, secrets.token_hex(12)) for one in arrivals)

    async def _store_next(self) -> bool:
        try:
            await self._waiting[0]()
        except Unavailable:
            return False
        except Exception:  # one message must not block all those behind it
            logger.exception("radio_message_not_stored")
        self._waiting.popleft()
        return True

    async def _store(self, arrival: Arrival, input_id: str) -> None:
        overheard, said = await self._is_for_a_group(arrival.to), arrival.said
        heard_at = self._clock.now() - (self._clock.elapsed() - arrival.heard_at)
        incoming = partial(Incoming, input_id, arrival.sender or "unknown", sent_at=heard_at)
        if isinstance(said, Status):
            meaning = self._meanings.get(said.code)
            await self._inbound.status(incoming(str(said.code)), "radio", meaning, overheard=overheard)
        elif said is not None:
            await self._inbound.text(incoming(said), "radio", overheard=overheard)
        if not overheard:
            self._reply(arrival.sender, arrival.replies)

    async def _store_report(self, sender: str, to: str, report: Report) -> None:
        await self._recall(sender)
        if receipt := self._reports.receipt(sender, report):
            await self._check_own_issi(to)
            await self._inbound.receipt(receipt)
        self._reports.note_stored(sender, report)
        self._reply(sender, report.replies)

    async def _check_own_issi(self, to: str) -> None:
        """A report about a text of ours is addressed to our radio, whatever the setting says."""
        if self._own_issi and is_address(to) and await self._is_for_a_group(to):
            logger.error("radio_issi_is_wrong", setting="tetra.issi")
            await self._inbound.wrong_address("tetra.issi", to)
            self._reported_to.add(to)

    async def _is_for_a_group(self, to: str) -> bool:
        """Without our own ISSI, only an address that we have sent to is known not to be ours."""
        if self._own_issi:
            return to not in ("", str(self._own_issi), *self._reported_to)
        await self._recall(to)
        return self._reports.has_sent_to(to)

    async def _recall(self, address: str) -> None:
        async def recall(work: UnitOfWork) -> None:
            self._reports.recall(work.state, address)

        if not self._reports.has_sent_to(address):
            await self._inbound.engine.run(recall)

    def _reply(self, address: str, replies: tuple[bytes, ...]) -> None:
        with suppress(asyncio.QueueFull):
            for pdu in replies if is_address(address) else ():
                self._replies.put_nowait((address, pdu))
