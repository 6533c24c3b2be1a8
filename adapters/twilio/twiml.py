"""What a call says, as TwiML."""

import re
import textwrap
from collections.abc import Mapping

from twilio.twiml.voice_response import VoiceResponse

from config.languages import Language
from config.languages.in_use import voice_of

EMPTY_RESPONSE = str(VoiceResponse())
LONGEST_TWIML = 4000  # Twilio counts characters; counting bytes is safe however it does so
LONGEST_SAY = 3000  # characters, with a Polly voice
KEY_WAIT_SECONDS = 8

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def spoken(
    text: str, language: Language, voices: Mapping[Language, str], *, keys_url: str | None = None, twice: bool = False
) -> str:
    """Speak the lines with a pause after each, and post one key press to `keys_url` if there is one.

    To fit, the repeat goes first, then the pauses, then the middle of the text:
    its start names the emergency, and its end says which key to press and whether this is a drill.
    """
    locale, voice = voice_of(language, "twilio", voices.get(language))

    def script(lines: list[str]) -> str:
        response = speaker = VoiceResponse()
        if keys_url:
            # With the default finish key, a stray # would end the call.
            speaker = response.gather(
                action=keys_url, method="POST", num_digits=1, timeout=KEY_WAIT_SECONDS, finish_on_key=""
            )
        for line in lines:
            for part in _sayable(line):
                speaker.say(part, language=locale, voice=voice)
            speaker.pause()
        return str(response)

    lines = [line for raw in text.splitlines() if (line := _NOT_XML.sub(" ", raw).strip())]
    for wording in [lines * 2, lines] if twice else [lines]:
        if _fits(twiml := script(wording)):
            return twiml
    whole = " ".join(line + "." if line[-1].isalnum() else line for line in lines)
    twiml = script([whole])
    kept = min(len(whole), LONGEST_TWIML) // 2
    while kept and not _fits(twiml):
        kept = kept * 19 // 20
        # A word cut in two could turn a number into another number.
        start, end = whole[:kept].rpartition(" ")[0], whole[len(whole) - kept :].partition(" ")[2]
        twiml = script([start or whole[:kept], end])
    return twiml


def into_conference(text: str, language: Language, voices: Mapping[Language, str], room: str) -> str:
    """Speak, then put the caller in a conference."""
    locale, voice = voice_of(language, "twilio", voices.get(language))
    response = VoiceResponse()
    for part in _sayable(_NOT_XML.sub(" ", text)):
        response.say(part, language=locale, voice=voice)
    response.dial().conference(room)
    return str(response)


def _sayable(line: str) -> list[str]:
    return [line] if len(line) <= LONGEST_SAY else textwrap.wrap(line, LONGEST_SAY, break_on_hyphens=False)


def _fits(twiml: str) -> bool:
    return len(twiml.encode()) <= LONGEST_TWIML
