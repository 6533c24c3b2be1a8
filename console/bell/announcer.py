"""Makes one announcement with the voice, the output and the relay, and checks them in between."""

import asyncio
from contextlib import nullcontext
from dataclasses import dataclass

from adapters.speech.speaker import Speaker, SpeechFailed
from adapters.speech.wav import Sound
from config.languages import FALLBACK, Language
from console.bell.cues import Cue, tune_of, words_of
from console.bell.outputs import Folder, Player
from console.bell.relay import Relay
from console.bell.troubles import Troubles
from console.bell.tunes import Recording, record

SPEECH_SECONDS = 10
TRIES_TO_PLAY = 3
BETWEEN_TRIES = 1.0  # seconds, for another program to let go of the sound card


@dataclass
class Announcer:
    speaker: Speaker
    output: Player | Folder
    relay: Relay | None
    troubles: Troubles
    language: Language = FALLBACK  # the last one spoken, whose voice is checked

    async def announce(self, cues: list[Cue]) -> bool:
        """Returns whether the sound was played."""
        tune, drill, self.language = tune_of(cues), cues[0].drill, cues[0].language
        recording = record(tune, drill, await self._speech(words_of(cues)))
        relay = self.relay
        async with relay.switched_on() if relay and relay.is_for(tune, drill) else nullcontext():
            return await self._play(recording, "drill-" * drill + tune)

    async def switch_off(self) -> None:
        if self.relay:
            await self.relay.switch_off()

    async def check(self) -> None:
        if "relay off" in self.troubles:
            await self.switch_off()
        self._report_sound(await self.output.check())
        self.troubles.report("speech", await self.speaker.probe([self.language]))

    async def _speech(self, words: str) -> Sound | None:
        if not any(map(str.isalnum, words)):
            return None
        try:
            async with asyncio.timeout(SPEECH_SECONDS):
                return await self.speaker.sound(words, self.language)
        except (SpeechFailed, TimeoutError) as failure:
            self.troubles.report("speech", f"No speech: {str(failure) or 'it took too long'}")
            return None

    async def _play(self, recording: Recording, name: str) -> bool:
        for attempt in range(TRIES_TO_PLAY):
            await asyncio.sleep(BETWEEN_TRIES if attempt else 0)
            self._report_sound(failure := await self.output.play(recording, name))
            if not failure:
                return True
        return False

    def _report_sound(self, failure: str | None) -> None:
        self.troubles.report("sound", failure and f"No sound: {failure}")
