import asyncio
import struct

import numpy as np
import pytest
from pydantic import ValidationError
from structlog.testing import capture_logs

from adapters.speech.speaker import REST_SECONDS, Speaker, SpeechFailed
from adapters.speech.wav import BadWav, read_wav
from config.settings import SpeechSettings


def wav(rate=22050, channels=1, kind="<i2", size=None, after=b"", hertz=440, extensible=False):
    """Half a second of a tone."""
    tone = np.repeat(np.sin(2 * np.pi * hertz * np.arange(rate // 2) / rate) / 2, channels)
    width, encoding = int(kind[-1]), 3 if "f" in kind else 1
    if kind == "<i3":
        data = (tone * 2**31).astype("<i4").view("u1").reshape(-1, 4)[:, 1:].tobytes()
    else:
        data = (tone if "f" in kind else tone * 2 ** (8 * width - 1) + 128 * (kind == "u1")).astype(kind).tobytes()
    block = channels * width
    layout = struct.pack("<HHIIHH", 0xFFFE if extensible else encoding, channels, rate, rate * block, block, 8 * width)
    layout += struct.pack("<HHIH14x", 22, 8 * width, 0, encoding) * extensible
    head = b"RIFF\0\0\0\0WAVELIST\3\0\0\0abc\0fmt " + struct.pack("<I", len(layout)) + layout
    return head + b"data" + struct.pack("<I", len(data) if size is None else size) + data + after


def pitch_and_seconds(pcm, rate=8000):
    samples = np.frombuffer(pcm, "<i2")
    return np.abs(np.fft.rfft(samples)).argmax() * rate / len(samples), len(samples) / rate


@pytest.fixture
def program(tmp_path):
    """A site's command, which notes its language and text in `program.runs`, and does `first` before it speaks."""

    def command(first=""):
        return ["sh", "-c", f'cd "$0"; echo "$1 $SPEECH_LANGUAGE $(cat)" >> runs; {first}\ncat tone.wav', *arguments]

    arguments = [str(tmp_path), "{language}"]
    (tmp_path / "tone.wav").write_bytes(wav())
    command.runs = lambda: (tmp_path / "runs").read_text().splitlines()
    return command


@pytest.mark.parametrize(
    "shape",
    [
        {"rate": 8000},
        {"rate": 48000, "channels": 2},
        {"kind": "<f4", "extensible": True},
        *({"kind": kind} for kind in ("u1", "<i3", "<i4", "<f8")),
        *({"size": size} for size in (0, 2000, 0x7FFFF000, 0xFFFFFFFF)),
        {"after": b"LIST\0\4\0\0" + b"x" * 1024},
    ],
    ids=lambda shape: str(shape)[:40],
)
def test_any_wav_keeps_its_pitch_and_length(shape):
    assert pitch_and_seconds(read_wav(wav(**shape)).pcm(8000)) == pytest.approx((440, 0.5), rel=0.01)


def test_a_hiss_that_is_too_high_for_the_line_is_still_heard():
    assert np.abs(np.frombuffer(read_wav(wav(hertz=6000)).pcm(8000), "<i2")[100:-100]).max() > 10_000


@pytest.mark.parametrize(
    ("written", "cause"),
    [(b"", "nothing"), (b"ID3", "not a WAV"), (wav()[:40], "no format"), (wav(hertz=0), "no sound")],
    ids=range(4),
)
def test_a_useless_wav_is_refused(written, cause):
    with pytest.raises(BadWav, match=cause):
        read_wav(written)


def test_a_wav_for_each_sentence_is_heard_whole():
    assert pitch_and_seconds(read_wav(wav() * 3).pcm(8000)) == pytest.approx((440, 1.5), rel=0.01)


async def test_thirty_calls_share_one_run_even_if_the_first_hangs_up(program):
    speaker = Speaker(program())
    first, *others = (asyncio.create_task(speaker.pcm("Eldur", "is", rate)) for rate in (8000, 16000) * 15)
    await asyncio.sleep(0)
    first.cancel()
    assert len(set(await asyncio.gather(*others))) == 2
    await speaker.pcm("Eldur", "is", 8000)
    await speaker.pcm("Eldur", "no", 8000)
    assert program.runs() == ["is is Eldur", "no no Eldur"]


async def test_the_least_recently_used_speech_is_forgotten(program):
    speaker = Speaker(program(), cache_bytes=120_000)  # room for two
    for text in "abacab":
        await speaker.pcm(text, "en", 8000)
    assert [run[-1] for run in program.runs()] == list("abcb")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("exit 3", "ended with status 3"), ("echo Hello", "not a WAV"), ("cat /dev/zero", "more than 32 MB")],
)
async def test_espeak_stands_in_for_a_command_that_fails(program, fault, cause):
    speaker = Speaker(program(fault))
    with capture_logs() as logs:
        assert await speaker.pcm("Fire", "en", 8000) == await Speaker(None).pcm("Fire", "en", 8000)
    assert cause in logs[0]["cause"]
    assert cause in await speaker.probe()


async def test_a_command_that_hangs_delays_one_text_and_is_tried_again_later(program):
    now = [0]
    speaker = Speaker(program("[ -e hung ] || { touch hung; sleep 60; }"), seconds=0.3, monotonic=lambda: now[0])
    stand_in = await speaker.pcm("Fire", "en", 8000)
    await speaker.pcm("Flood", "en", 8000)
    assert len(program.runs()) == 1
    now[0] += REST_SECONDS
    assert stand_in != await speaker.pcm("Fire", "en", 8000) == read_wav(wav()).pcm(8000)


async def test_with_no_program_at_all_the_cause_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SpeechFailed, match="espeak-ng cannot be run"):
        await Speaker(["piper"]).pcm("Fire", "en", 8000)


async def test_the_command_gets_no_markup_and_no_secret(program, monkeypatch):
    monkeypatch.setenv("TOCSIN_SIP__PASSWORD", "secret")
    await Speaker(program("printenv TOCSIN_SIP__PASSWORD >> runs")).pcm("-w <break/> [[a]]\n\x010A <5 m", "en", 8000)
    assert program.runs() == ["en en -w < break/> ((a)) 0A <5 m"]


@pytest.mark.parametrize(
    "text", ["[[ fire on deck", "\x010A fire on deck", "<!-- fire on deck -->", "--help fire on deck"]
)
async def test_no_text_silences_espeak(text):
    async def loud_samples(words):
        return np.sum(np.abs(np.frombuffer(await Speaker(None).pcm(words, "en", 8000), "<i2")) > 1000)

    assert await loud_samples(text) > 0.9 * await loud_samples("fire on deck")


async def test_an_endless_text_keeps_its_start_and_its_keys(program):
    await Speaker(program()).pcm(f"Fire. {'word ' * 5000}Press 1.", "en", 8000)
    (run,) = program.runs()
    assert (run[:11], run[-8:], len(run) < 4100) == ("en en Fire.", "Press 1.", True)


@pytest.mark.parametrize("command", ["say -v 'a b'", '["say", "-v", "a b"]', ["say", "-v", "a b"]])
def test_the_command_is_a_list_or_a_line(command):
    assert SpeechSettings(command=command).command == ("say", "-v", "a b")


@pytest.mark.parametrize(("command", "cause"), [("say 'a", "not closed"), ("say | sox", "shell"), (5, "a program")])
def test_a_command_that_cannot_work_is_refused(command, cause):
    with pytest.raises(ValidationError, match=cause):
        SpeechSettings(command=command)
