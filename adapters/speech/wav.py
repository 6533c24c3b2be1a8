"""Reads the WAV that a speech program writes, and fits it to a call."""

import struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_INTEGER, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_QUIETEST_PEAK = 0.003
_PEAK = 0.7  # of full scale: loud, with room for the overshoot of resampling and of the line's codec


class BadWav(Exception):
    """Its text completes "the program wrote ..."."""


class Sound(NamedTuple):
    samples: NDArray[np.float32]  # mono
    rate: int

    def pcm(self, rate: int) -> bytes:
        """16-bit little-endian samples.

        The hiss of an s or an f lies above what a telephone line carries. A filter would remove it, and "six" would
        sound like "big", so going down in rate uses none: the hiss then folds into the line's range.
        """
        samples = self.samples
        if rate != self.rate:
            import samplerate  # it comes with the sip extra, and only calls change the rate

            samples = samplerate.resample(samples, rate / self.rate, "linear" if rate < self.rate else "sinc_fastest")
        return (np.clip(samples, -1, 1) * 32767).round().astype("<i2").tobytes()


def read_wav(wav: bytes) -> Sound:
    """The standard library's reader refuses floats, and trusts lengths that a program writing to a pipe cannot know."""
    if wav[:4] not in (b"RIFF", b"RF64") or wav[8:12] != b"WAVE":
        raise BadWav("something that is not a WAV file" if wav else "nothing to standard output")
    layout, data = _layout_and_data(wav)
    encoding, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", layout)
    if encoding == _EXTENSIBLE:
        encoding = int.from_bytes(layout[24:26], "little")
    if not (1 <= channels <= 8 and 4000 <= rate <= 192_000):
        raise BadWav(f"a WAV file with {channels} channels at {rate} Hz")
    samples = _decoded(data, encoding, bits)
    mono = samples[: len(samples) // channels * channels].reshape(-1, channels).mean(axis=1)
    peak = float(np.abs(mono).max(initial=0))
    if peak < _QUIETEST_PEAK or len(mono) < rate // 20:
        raise BadWav("a WAV file with no sound in it")
    return Sound((mono * (_PEAK / peak)).astype(np.float32), rate)


def _layout_and_data(wav: bytes) -> tuple[bytes, bytes]:
    layout, at = b"", 12
    while at + 8 <= len(wav):
        name, size = struct.unpack_from("<4sI", wav, at)
        at += 8
        if name == b"fmt ":
            layout = wav[at : at + size]
        elif name == b"data" and len(layout) >= 16:
            return layout, _samples_from(wav, at, size)
        at += size + size % 2
    raise BadWav("a WAV file with no format or no samples")


def _samples_from(wav: bytes, start: int, stated_size: int) -> bytes:
    """A stream's header states no length, the largest one, or only that of its first sentence."""
    end = start + stated_size
    name, size = wav[end + stated_size % 2 :][:4], wav[end + stated_size % 2 + 4 :][:4]
    if name == b"RIFF":  # a file for each sentence
        return wav[start:end] + _layout_and_data(wav[end + stated_size % 2 :])[1]
    is_chunk = name.replace(b" ", b"").isalnum() and end + 8 + int.from_bytes(size, "little") <= len(wav)
    return wav[start:end] if is_chunk else wav[start:]


def _decoded(data: bytes, encoding: int, bits: int) -> NDArray[np.float32]:
    width = bits // 8
    if encoding == _FLOAT and bits in (32, 64):
        floats = np.frombuffer(data, f"<f{width}", len(data) // width)
        return np.asarray(np.nan_to_num(floats, posinf=0, neginf=0), np.float32)
    if encoding != _INTEGER or bits not in (8, 16, 24, 32):
        raise BadWav(f"a WAV file that is neither PCM nor floating point (format {encoding}, {bits} bits)")
    octets = np.frombuffer(data, np.uint8, len(data) // width * width).reshape(-1, width)
    if width == 1:
        return (octets[:, 0].astype(np.float32) - 128) / np.float32(128)
    upper_16_bits = np.ascontiguousarray(octets[:, -2:]).view("<i2")[:, 0]
    return np.asarray(upper_16_bits / 32768, np.float32)
