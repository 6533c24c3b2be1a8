"""Speech, made on this machine by the site's own command or by espeak-ng."""

import asyncio
import time
from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import structlog

from adapters.speech.program import SpeechFailed, run_speech_program
from adapters.speech.wav import Sound
from config.languages import FALLBACK, Language, pack_of
from config.languages.in_use import voice_of

__all__ = ["Speaker", "SpeechFailed"]

log = structlog.get_logger()

ESPEAK = "espeak-ng"
WORDS_A_MINUTE = 150
MOST_CHARACTERS = 4000  # about five minutes
SECONDS = 20
ESPEAK_SECONDS = 90  # nothing stands in for it, so on an overloaded machine late is better than never
PROGRAMS_AT_ONCE = 2
REST_SECONDS = 60  # for a command that failed, so that one that hangs does not delay every call


@dataclass
class _Speech:
    sound: Sound
    stood_in: bool
    by_rate: dict[int, asyncio.Future[bytes]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        samples = self.sound.samples
        return samples.nbytes + 2 * len(samples) * sum(self.by_rate) // self.sound.rate


class Speaker:
    """Each distinct text is made once, however many calls ask for it."""

    def __init__(
        self,
        command: Sequence[str] | None,
        *,
        seconds: float = SECONDS,
        cache_bytes: int = 96 << 20,
        monotonic: Callable[[], float] = time.monotonic,
    ) -> None:
        self._command = command
        self._seconds = seconds
        self._cache_bytes = cache_bytes
        self._monotonic = monotonic
        self._made: OrderedDict[tuple[str, Language], _Speech] = OrderedDict()  # the least recently used first
        self._making: dict[tuple[str, Language], asyncio.Task[_Speech]] = {}
        self._turns = asyncio.Semaphore(PROGRAMS_AT_ONCE)
        self._resting_until: dict[Language, float] = {}

    async def pcm(self, text: str, language: Language, rate: int) -> bytes:
        """16-bit mono samples. Raises `SpeechFailed` only if espeak-ng cannot speak either."""
        speech = await self._speech(_shortened(text), pack_of(language).code)
        if rate not in speech.by_rate:
            speech.by_rate[rate] = asyncio.ensure_future(asyncio.to_thread(speech.sound.pcm, rate))
            self._trim_cache()
        return await asyncio.shield(speech.by_rate[rate])

    async def sound(self, text: str, language: Language) -> Sound:
        """Like `pcm`, at the voice's own rate."""
        speech = await self._speech(_shortened(text), pack_of(language).code)
        self._trim_cache()
        return speech.sound

    async def probe(self, languages: Sequence[Language] = (FALLBACK,)) -> str | None:
        """What is wrong with the speech, or None. Calls can still be made for as long as `pcm` works."""
        for language in languages:
            problems = []
            for command in filter(None, (self._site_command(language), _espeak(language))):
                try:
                    await run_speech_program(command, "1 2 3.", language, self._seconds)
                except SpeechFailed as failure:
                    problems.append(str(failure) if command == _espeak(language) else f"speech.command: {failure}")
            if problems:
                return f"speech in {pack_of(language).name}: {'; '.join(problems)}"
        return None

    def _trim_cache(self) -> None:
        while sum(one.size for one in self._made.values()) > self._cache_bytes:
            self._made.popitem(last=False)

    async def _speech(self, text: str, language: Language) -> _Speech:
        key = text, language
        if (made := self._made.get(key)) and (not made.stood_in or self._is_resting(language)):
            self._made.move_to_end(key)
            return made
        if key not in self._making:
            self._making[key] = asyncio.create_task(self._make_and_keep(text, language))
            self._making[key].add_done_callback(lambda task: task.cancelled() or task.exception())  # all may have left
        return await asyncio.shield(self._making[key])  # a call that ends must not take the speech from the others

    async def _make_and_keep(self, text: str, language: Language) -> _Speech:
        try:
            async with self._turns:
                speech = self._made[text, language] = await self._make(text, language)
            self._made.move_to_end((text, language))
            return speech
        finally:
            del self._making[text, language]

    async def _make(self, text: str, language: Language) -> _Speech:
        command = self._site_command(language)
        if command and not self._is_resting(language):
            try:
                return _Speech(await run_speech_program(command, text, language, self._seconds), stood_in=False)
            except SpeechFailed as failure:
                self._resting_until[language] = self._monotonic() + REST_SECONDS
                log.warning("speech.command failed, so espeak-ng speaks", cause=str(failure), language=language)
        sound = await run_speech_program(_espeak(language), text, language, ESPEAK_SECONDS)
        return _Speech(sound, stood_in=bool(command))

    def _is_resting(self, language: Language) -> bool:
        return language in self._resting_until and self._monotonic() < self._resting_until[language]

    def _site_command(self, language: Language) -> list[str]:
        return [word.replace("{language}", language) for word in self._command or ()]


def _espeak(language: Language) -> list[str]:
    _, voice = voice_of(language, ESPEAK)
    return [ESPEAK, "-v", voice, "-s", str(WORDS_A_MINUTE), "-b", "1", "--stdin", "--stdout"]


def _shortened(text: str) -> str:
    """The middle goes, since a call ends with the keys to press."""
    if len(text) <= MOST_CHARACTERS:
        return text
    return f"{text[: MOST_CHARACTERS * 3 // 4].rpartition(' ')[0]}. {text[-MOST_CHARACTERS // 4 :].partition(' ')[2]}"
