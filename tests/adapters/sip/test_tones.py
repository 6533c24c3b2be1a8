import numpy as np
import pytest

from adapters.sip.tones import COLUMNS, KEYS, ROWS, ToneReader
from adapters.speech.speaker import Speaker
from channels.media.voice import word_call
from config.languages import LANGUAGES
from tests.channels.notices import harbour, notice

EVERY_KEY = "".join(KEYS)


def pressed(keys, ms=80, *, pause_ms=80, rate=8000, level=4000, twist_db=0, drift=0):
    time, pause = np.arange(rate * ms // 1000) / rate, np.zeros(rate * pause_ms // 1000 + 7)
    sounds = [pause]
    for key in keys:
        row, column = divmod(EVERY_KEY.index(key), 3)
        low, high = (np.sin(2 * np.pi * hertz * (1 + drift) * time + hertz) for hertz in (ROWS[row], COLUMNS[column]))
        sounds += [level * (low + high * 10 ** (twist_db / 20)), pause]
    return np.concatenate(sounds)


def heard(samples, rate=8000, piece=320):
    reader, pcm = ToneReader(rate), np.clip(samples, -32768, 32767).astype("<i2").tobytes()
    return "".join(reader.feed(pcm[at : at + piece]) for at in range(0, len(pcm), piece))


def through_g711(samples, law):
    """Eight segments of sixteen steps."""
    size = np.abs(samples) + (132 if law == "mu" else 0)
    step = 2 ** (np.floor(np.log2(np.maximum(size, 128 if law == "mu" else 256))) - 4)
    return np.sign(samples) * ((size // step + 0.5) * step - (132 if law == "mu" else 0))


@pytest.mark.parametrize(
    "keypad",
    [
        {"ms": 40, "pause_ms": 40},
        {"level": 200},
        {"level": 16000},
        {"twist_db": -8},
        {"twist_db": 6},
        {"drift": 0.015},
        {"drift": -0.015},
    ],
    ids=str,
)
@pytest.mark.parametrize("law", ["a", "mu"])
def test_every_key_is_heard_from_any_proper_keypad(keypad, law):
    assert heard(through_g711(pressed(EVERY_KEY, **keypad), law)) == EVERY_KEY


@pytest.mark.parametrize("keypad", [{"ms": 20}, {"level": 40}, {"twist_db": -15}, {"drift": 0.035}, {"drift": -0.035}])
def test_what_is_nearly_a_key_is_none(keypad):
    assert heard(pressed(EVERY_KEY, **keypad)) == ""


@pytest.mark.parametrize(("rate", "piece"), [(8000, 77), (16000, 640), (48000, 100_000)])
def test_the_rate_and_the_size_of_the_pieces_do_not_matter(rate, piece):
    assert heard(pressed("1121", rate=rate), rate, piece) == "1121"


def test_a_long_press_is_one_key_even_if_a_packet_is_lost():
    samples = pressed("2", 2000)
    samples[4000:4160] = 0
    assert heard(samples) == "2"


def test_two_keys_at_once_are_none():
    assert heard(pressed("1") + pressed("2")) == ""


@pytest.mark.parametrize("noise_db", [-15, -9, -6, 0, 10])
def test_noise_may_hide_a_key_but_never_changes_it(noise_db):
    noise = np.random.default_rng(noise_db + 100)
    for key in EVERY_KEY:
        samples = pressed(key, 200)
        keys = heard(samples + noise.normal(0, 4000 * 10 ** (noise_db / 20), len(samples)))
        assert keys == key if noise_db <= -15 else set(keys) <= {key}


@pytest.mark.parametrize("language", LANGUAGES)
async def test_speech_is_no_key_and_its_echo_hides_none(language):
    pcm = await Speaker(None).pcm(word_call(harbour(), notice(language=language)), language, 8000)
    speech, keys = np.frombuffer(pcm, "<i2").astype(float), pressed(EVERY_KEY, 120)
    assert heard(through_g711(speech, "a"), piece=8000) == ""
    assert heard(speech, 16000, piece=8000) == ""  # an octave up, like a child
    assert heard(keys + speech[: len(keys)] / 10) == EVERY_KEY
