"""Runs a speech program once: text on its standard input, a WAV file on its standard output."""

import asyncio
import os
import re
import signal
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath
from subprocess import DEVNULL, PIPE

from adapters.speech.wav import BadWav, Sound, read_wav

MOST_MEGABYTES = 32


class SpeechFailed(Exception):
    """Says why, and never quotes the text."""


async def run_speech_program(command: Sequence[str], text: str, language: str, seconds: float) -> Sound:
    name = PurePath(command[0]).name
    try:
        async with asyncio.timeout(seconds):
            wav = await _output_of(name, command, without_markup(text), language)
        return await asyncio.to_thread(read_wav, wav)
    except TimeoutError:
        raise SpeechFailed(f"{name} took more than {seconds:g} seconds") from None
    except OSError as error:
        raise SpeechFailed(f"{name} cannot be run: {error.strerror}") from None
    except BadWav as error:
        raise SpeechFailed(f"{name} wrote {error}") from None


def without_markup(text: str) -> str:
    """One line, with nothing that a speech program obeys: control characters, [[phonemes]] or <tags>."""
    kinds = ((character, unicodedata.category(character)) for character in text)
    text = "".join(" " if kind in ("Cc", "Cs") else character for character, kind in kinds if kind != "Cf")
    text = re.sub(r"<(?=[^\s\d])", "< ", text.replace("[", "(").replace("]", ")"))
    return " ".join(text.split()) + "\n"


def environment_without_secrets() -> dict[str, str]:
    """For another program. Tocsin's own variables hold passwords."""
    return {key: value for key, value in os.environ.items() if not key.upper().startswith("TOCSIN_")}


async def _output_of(name: str, command: Sequence[str], text: str, language: str) -> bytes:
    # What the program complains of is dropped, since it may quote the text.
    environment = environment_without_secrets() | {"SPEECH_LANGUAGE": language}
    process = await asyncio.create_subprocess_exec(
        *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment, start_new_session=True
    )
    assert process.stdin
    assert process.stdout
    wav = bytearray()
    try:
        with suppress(OSError, RuntimeError):  # it has ended already, and its status will say why
            process.stdin.write(text.encode())
            process.stdin.close()
        while piece := await process.stdout.read(1 << 16):
            wav += piece
            if len(wav) > MOST_MEGABYTES << 20:
                raise SpeechFailed(f"{name} wrote more than {MOST_MEGABYTES} MB")
        status = await process.wait()
    except BaseException:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # a script's children too
        with suppress(TimeoutError):
            await asyncio.wait_for(asyncio.gather(process.stdout.read(), process.wait()), 1)
        raise
    if status:
        raise SpeechFailed(f"{name} ended with status {status}")
    return bytes(wav)
