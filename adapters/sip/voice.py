"""Calls through the PBX. A send returns once the PBX has the call, which then goes on in a task of its own."""

import asyncio
import secrets
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from functools import partial
from typing import Self, TypeVar

import structlog

from adapters.sip import outcomes, wire
from adapters.sip.conversation import Conversation
from adapters.sip.dialling import caller_in
from adapters.sip.line import Line
from adapters.sip.pbx import Pbx
from adapters.sip.process import SipProcess
from adapters.sip.ringing import Ringing
from adapters.sip.settings import SipSettings
from adapters.speech.speaker import Speaker, SpeechFailed
from channels.provider import Channel, Outgoing
from config.refusals import Unavailable
from config.sentences import Sentence, Words, sentence
from dispatcher.delivery.inbound import Inbound, Speech
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Receipt

T = TypeVar("T")

START_WAIT = 5.0  # seconds; after that the other channels start without it
STORE_AGAIN_AFTER = 0.5
CALLER_WAITS = 30.0  # for the database, hearing it ring
LAST_WRITES_WITHIN = 2.0

logger = structlog.get_logger()


class SipVoice:
    name = "sip"
    channel: Channel = "voice"
    rate = 0.0
    drain_patience = 15.0  # seconds that a stop waits for live calls; the rest are made again at the next start

    def __init__(self, settings: SipSettings, speaker: Speaker, inbound: Inbound) -> None:
        self.concurrency = settings.concurrency
        self.process = SipProcess(settings, self._on_incoming)
        self._settings, self._speaker, self._inbound = settings, speaker, inbound
        self._pbx = Pbx(settings)
        self.has_bridge = settings.bridge_number is not None
        self.unreported: dict[str, str] = {}
        self._may_give_way: dict[str, Line] = {}  # not picked up yet, oldest first
        self._giving_way: Line | None = None
        self._lines: dict[str, Line] = {}  # live calls, in both directions
        self._attempts: dict[str, str] = {}  # of our own live calls, by the line's name
        self._calls: set[asyncio.Task[None]] = set()
        self._writes: set[asyncio.Task[None]] = set()
        self._is_closing = False

    async def __aenter__(self) -> Self:
        await self.process.__aenter__()
        with suppress(TimeoutError):
            await asyncio.wait_for(self.process.trouble(), START_WAIT)
        return self

    async def __aexit__(self, *_: object) -> None:
        self._is_closing = True
        await _finish(self._calls, self.drain_patience)
        await self.process.__aexit__()
        await _finish(self._writes, LAST_WRITES_WITHIN)

    @property
    def free_lines(self) -> int:
        return self.concurrency - len(self._lines)

    @property
    def live_attempts(self) -> dict[str, str]:
        return dict(self._attempts)

    def hang_up(self, call: str) -> None:
        if self._attempts.pop(call, None):
            self._lines[call].ask_to_hang_up()

    def make_room(self) -> None:
        if self.free_lines <= 0 and self._may_give_way and not self._giving_way:
            name, self._giving_way = self._may_give_way.popitem()
            self._giving_way.put(wire.Ended(name, is_lost=True))

    async def send(self, outgoing: Outgoing) -> Outcome:
        if outgoing.hang_up:
            self.hang_up(outgoing.hang_up)
            return Accepted()
        try:
            pcm = await self._speaker.pcm(outgoing.text, outgoing.language, wire.RATE)
        except SpeechFailed as failure:
            return Deferred(_no_speech(failure), provider_fault=True)
        if trouble := await self.process.trouble():
            return Deferred(trouble, provider_fault=True)
        earlier = next((one for one in reversed(self._lines.values()) if one.number == outgoing.address), None)
        line = self.process.open_line(f"sip-{secrets.token_hex(8)}")
        line.number = outgoing.address
        self._lines[line.name], self._attempts[line.name] = line, outgoing.attempt
        ringing = Ringing(line, self._settings, self._pbx)
        try:
            failure_to_dial = None if earlier else await ringing.dial(outgoing.address)
        except BaseException:
            self._release(line)
            raise
        if failure_to_dial:
            self._release(line)
            if failure_to_dial.interrupted:
                _start(self._writes, self.process.follow_the_network())
            return outcomes.as_outcome(failure_to_dial)
        self.unreported[line.name] = outgoing.attempt
        if not (outgoing.is_for_help or earlier):
            self._may_give_way[line.name] = line
        _start(self._calls, self._call_out(line, ringing, outgoing, pcm, earlier))
        return Accepted(line.name)

    async def probe(self) -> Words | None:
        await self.process.follow_the_network()
        try:
            await self._speaker.pcm("1 2 3.", "en", wire.RATE)
        except SpeechFailed as failure:
            return _no_speech(failure)
        return await self.process.trouble() or await self._pbx.login_trouble()

    async def find(self, outgoing: Outgoing) -> None:
        """A call that is in doubt ended with whatever left it in doubt."""

    async def _call_out(
        self, line: Line, ringing: Ringing, outgoing: Outgoing, pcm: bytes, earlier: Line | None
    ) -> None:
        """It counts as delivered only once it is over or answered, so that one that is cut off is made again."""
        is_settled = False

        def report(news: Receipt) -> None:
            nonlocal is_settled
            if not is_settled:
                is_settled = news.status != "sent"
                _start(self._writes, self._store(line.name, outcomes.about(outgoing.attempt, line.name, news)))

        speech = Speech(outgoing.text, outgoing.language, outgoing.attempt if outgoing.takes_keys else None)
        ending = outcomes.CUT_OFF
        try:
            unconnected = await ringing.dial_after(earlier, outgoing.address) if earlier else None
            unconnected = unconnected or await ringing.until_picked_up(partial(report, outcomes.RINGING))
            self._may_give_way.pop(line.name, None)
            ending = unconnected or await self._conversation(line).hold(speech, pcm, partial(report, outcomes.HEARD))
            ending = ending if is_settled else await ringing.checked(ending)
        finally:
            report(outcomes.GAVE_WAY if line is self._giving_way and ending.interrupted else ending)
            self._release(line)

    async def _store(self, call: str, receipt: Receipt) -> None:
        try:
            await _stored(partial(self._inbound.receipt, receipt))
        finally:
            if receipt.status != "sent":
                del self.unreported[call]

    def _on_incoming(self, line: Line, caller: str) -> None:
        if self._is_closing:
            line.hang_up()
        else:
            self._lines[line.name], line.number = line, caller_in(caller, self._settings)
            _start(self._calls, self._answer(line))

    async def _answer(self, line: Line) -> None:
        try:
            speech = await asyncio.wait_for(_stored(partial(self._inbound.call, line.number)), CALLER_WAITS)
            pcm = await self._speaker.pcm(speech.text, speech.language, wire.RATE)
            line.tell(wire.Answer(line.name))
            await self._conversation(line).hold(speech, pcm)
        finally:
            self._release(line)

    def _conversation(self, line: Line) -> Conversation:
        return Conversation(line, self._settings, self._speaker, self._press_key, self._note_transfer)

    async def _press_key(self, attempt: str, press_id: str, digit: str) -> Speech:
        return await _stored(partial(self._inbound.key, attempt, press_id, digit, transfers=True))

    async def _note_transfer(self, attempt: str, trouble: Sentence | None) -> Speech | None:
        return await _stored(partial(self._inbound.transfer, attempt, trouble))

    def _release(self, line: Line) -> None:
        line.hang_up()
        line.released.set()
        del self._lines[line.name]
        self._attempts.pop(line.name, None)
        self._may_give_way.pop(line.name, None)
        if line is self._giving_way:
            self._giving_way = None
        self._inbound.line_freed()


def _no_speech(failure: SpeechFailed) -> Sentence:
    return sentence("No speech could be made: {cause}", cause=str(failure))


async def _stored(write: Callable[[], Awaitable[T]]) -> T:
    """Nobody else would repeat it, as a cloud provider repeats a webhook."""
    while True:
        with suppress(Unavailable):
            return await write()
        await asyncio.sleep(STORE_AGAIN_AFTER)


def _start(tasks: set[asyncio.Task[None]], work: Coroutine[None, None, None]) -> None:
    def ended(task: asyncio.Task[None]) -> None:
        tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            logger.error("sip_call_failed", exc_info=error)

    tasks.add(task := asyncio.create_task(work))
    task.add_done_callback(ended)


async def _finish(tasks: set[asyncio.Task[None]], patience: float) -> None:
    if tasks and (unfinished := (await asyncio.wait(tasks, timeout=patience))[1]):
        for task in unfinished:
            task.cancel()
        await asyncio.wait(unfinished)
