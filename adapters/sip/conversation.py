"""A call from the pick-up on, whoever rang: speaking, taking a key, and answering it."""

from collections.abc import Awaitable, Callable
from itertools import count

import structlog

from adapters.sip import outcomes, wire
from adapters.sip.dialling import uri_of
from adapters.sip.line import Line, after
from adapters.sip.settings import SipSettings
from adapters.speech.speaker import Speaker, SpeechFailed
from config.sentences import Sentence
from dispatcher.delivery.inbound import Speech
from policies.exchange.outcomes import Receipt

MOST_KEYS = 4  # wrong ones, after which the call ends
KEY_WAIT = 8.0  # seconds after the speech
REPEATED_UP_TO = 120  # seconds of speech
SLACK = 10.0  # seconds by which playing may overrun
TRANSFER_WAIT = 25.0

PressKey = Callable[[str, str, str], Awaitable[Speech]]  # as `Inbound.key`
NoteTransfer = Callable[[str, Sentence | None], Awaitable[Speech | None]]  # as `Inbound.transfer`

logger = structlog.get_logger()


class Conversation:
    def __init__(
        self, line: Line, settings: SipSettings, speaker: Speaker, press_key: PressKey, note_transfer: NoteTransfer
    ) -> None:
        self._line, self._settings, self._speaker = line, settings, speaker
        self._press_key, self._note_transfer = press_key, note_transfer

    async def hold(self, speech: Speech, pcm: bytes, on_answered: Callable[[], None] = lambda: None) -> Receipt:
        """Returns how it ended. `on_answered` is called once a key that needs no other has been stored."""
        for turn in count(1):
            reply = await self._say(pcm, turn, twice=True, takes_key=bool(speech.keys_for))
            if isinstance(reply, Receipt):
                return reply
            asked_for = speech.keys_for or ""
            speech = await self._press_key(asked_for, f"{self._line.name} {turn}", reply)
            if speech.keys_for != asked_for:
                self._line.forget_keys()  # they cannot be answers to words that have not been said yet
            if is_last := not speech.keys_for or turn >= MOST_KEYS:
                on_answered()
            if speech.conference:
                await self._join(asked_for, speech, turn + 1)
                break
            if (spoken := await self._spoken(speech)) or speech.keys_for != asked_for:
                pcm = spoken  # otherwise they hear the question again
            if is_last or not pcm:
                await self._take_leave(pcm, turn + 1)
                break
        return outcomes.HEARD

    async def _spoken(self, speech: Speech) -> bytes:
        """Empty if no speech could be made."""
        try:
            return await self._speaker.pcm(speech.text, speech.language, wire.RATE)
        except SpeechFailed as failure:
            logger.error("speech_failed", cause=str(failure))
            return b""

    async def _say(
        self, pcm: bytes, turn: int, *, twice: bool, takes_key: bool, may_be_cut: bool = True
    ) -> str | Receipt:
        """Returns the key that was pressed, or how the call ended."""
        seconds = len(pcm) / wire.BYTES_A_SECOND
        times = 2 if twice and seconds <= REPEATED_UP_TO else 1
        self._line.tell(wire.Play(self._line.name, turn, pcm, times))
        until, if_silent = after(seconds * times + SLACK), outcomes.NO_SOUND
        while news := await self._line.next(until):
            match news:
                case wire.Key(digit=digit) if takes_key:
                    return digit
                case wire.Played() if news.turn == turn:
                    until, if_silent = after(KEY_WAIT if takes_key else 0), outcomes.HEARD
                case wire.HangUp() if may_be_cut:
                    return outcomes.HEARD
                case wire.Ended(is_lost=is_lost):
                    self._line.put(news)  # for whoever reads the line next
                    return outcomes.CUT_OFF if is_lost else outcomes.HEARD
        return if_silent

    async def _take_leave(self, pcm: bytes, turn: int) -> None:
        """Their key may itself end the call-out, but they still hear what was made of it."""
        await self._say(pcm, turn, twice=False, takes_key=False, may_be_cut=False)

    async def _join(self, attempt: str, speech: Speech, turn: int) -> None:
        trouble: Sentence | None = outcomes.NO_BRIDGE
        if bridge := self._settings.bridge_number:
            await self._take_leave(await self._spoken(speech), turn)
            trouble = await self._transfer(bridge)
        if apology := await self._note_transfer(attempt, trouble):
            await self._take_leave(await self._spoken(apology), turn + 1)

    async def _transfer(self, bridge: str) -> Sentence | None:
        """Returns why it failed, or None."""
        self._line.tell(wire.Transfer(self._line.name, uri_of(bridge, self._settings)))
        until = after(TRANSFER_WAIT)
        while news := await self._line.next(until):
            match news:
                case wire.Transferred():
                    return None
                case wire.NotTransferred(status=status):
                    return outcomes.not_transferred(status)
                case wire.Ended():
                    self._line.put(news)
                    return outcomes.ENDED_BEFORE_TRANSFER
        return outcomes.NO_ANSWER_FROM_PBX
