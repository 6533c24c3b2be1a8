"""The bell's sounds, and an announcement as one WAV file: tune, speech, tune."""

import io
import wave
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adapters.speech.wav import Sound

RATE = 22050  # when there is no speech to take it from
PAUSE = 0.5  # seconds. One comes first too, since an amplifier that wakes up loses the start
_PEAK = 0.7  # as loud as the speech
_OVERTONES = ((1, 1.0), (2, 0.5), (2.76, 0.3), (4.07, 0.1))  # of a struck bar: multiple of the pitch, and strength


class Tune(StrEnum):
    RING = "ring"
    WARNING = "warning"
    CANCELLED = "cancelled"
    CALLOUT = "callout"
    NOTICE = "notice"
    STAND_DOWN = "stand-down"
    DRILL = "drill"


class Note(NamedTuple):
    hertz: float
    seconds: float
    struck: bool = True  # it dies away


_NOTES = {
    Tune.RING: [Note(880, 0.6), Note(880, 0.6), Note(880, 1.2)],
    Tune.WARNING: [Note(523, 0.5), Note(659, 1.0)],
    Tune.CANCELLED: [Note(349, 1.2)],
    Tune.CALLOUT: [Note(970, 0.25, struck=False), Note(730, 0.25, struck=False)] * 6,
    Tune.NOTICE: [Note(587, 0.3), Note(587, 0.3), Note(784, 0.9)],
    Tune.STAND_DOWN: [Note(659, 0.5), Note(523, 0.5), Note(392, 1.2)],
    Tune.DRILL: [Note(1320, 0.15)] * 5,
}


class Recording(NamedTuple):
    wav: bytes
    seconds: float


def record(tune: Tune, drill: bool, speech: Sound | None) -> Recording:
    """A drill has pips before each tune, so that it is marked even if there is no speech."""
    rate = speech.rate if speech else RATE
    pause = _silence(PAUSE, rate)
    signal = [_played(Tune.DRILL, rate), pause] * drill + [_played(tune, rate)]
    middle = [speech.samples, pause] if speech else []
    return _recording(np.concatenate([pause, *signal, pause, *middle, *signal]), rate)


def record_silence() -> Recording:
    return _recording(_silence(0.1, RATE), RATE)


def _silence(seconds: float, rate: int) -> NDArray[np.float32]:
    return np.zeros(int(seconds * rate), np.float32)


def _played(tune: Tune, rate: int) -> NDArray[np.float32]:
    return np.concatenate([_sounded(note, rate) for note in _NOTES[tune]])


def _sounded(note: Note, rate: int) -> NDArray[np.float32]:
    time = np.arange(int(note.seconds * rate)) / rate
    samples = np.zeros(len(time))
    for multiple, strength in _OVERTONES:
        if note.hertz * multiple < rate / 2:
            samples += strength * np.sin(2 * np.pi * note.hertz * multiple * time)
    samples *= np.minimum(1, np.minimum(time, note.seconds - time) / 0.005)  # a sudden edge would click
    if note.struck:
        samples *= np.exp(-3 * time / note.seconds)
    return np.asarray(samples * _PEAK / np.abs(samples).max(), np.float32)


def _recording(samples: NDArray[np.float32], rate: int) -> Recording:
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, rate, 0, "NONE", ""))
        writer.writeframes(Sound(samples, rate).pcm(rate))
    return Recording(file.getvalue(), len(samples) / rate)
