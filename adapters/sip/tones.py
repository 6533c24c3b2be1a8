"""Hears keys that arrive as tones in a call's audio (DTMF). A wrong key is worse than a missed one."""

import numpy as np
from numpy.typing import NDArray

ROWS = (697, 770, 852, 941)
COLUMNS = (1209, 1336, 1477, 1633)
KEYS = ("123", "456", "789", "*0#")  # no telephone has the fourth column

_WINDOW_SECONDS = 0.025
_STEP_SECONDS = 0.005
_STEPS_TO_PRESS = 4  # a tone of 40 ms is heard, and one of 23 ms is not
_STEPS_TO_RELEASE = 14  # bridges a lost packet or two
_HERTZ_A_BIN = 8
_LOBE_HERTZ = 56  # how far a window of this length spreads a pure tone
_MOST_DRIFT = 0.025  # keypads are within 1.5 %, and 3.5 % must be refused
_QUIETEST = 100  # each tone's amplitude, of 32767: about -47 dBm0
_LEAST_SHARE = 0.88  # of the power above the mains hum, in the two tones
_HUM_HERTZ = 130
_MOST_TWIST = 10 ** (9.5 / 10)  # between the powers of the two tones


class ToneReader:
    """One for each call."""

    def __init__(self, rate: int) -> None:
        self._step = round(rate * _STEP_SECONDS)
        self._window = np.hamming(round(rate * _WINDOW_SECONDS))
        self._size = rate // _HERTZ_A_BIN
        self._hertz = np.fft.rfftfreq(self._size, 1 / rate)
        self._quietest_power = _QUIETEST**2 / 4 * self._size * float(np.sum(self._window**2))
        self._unread = b""
        self._held = self._candidate = ""
        self._steps_present = self._steps_absent = 0

    def feed(self, pcm: bytes) -> str:
        """Takes 16-bit mono samples, in pieces of any length. Returns the keys newly pressed: a long press is one."""
        self._unread += pcm
        samples = np.frombuffer(self._unread, "<i2", len(self._unread) // 2)
        if len(samples) < len(self._window):
            return ""
        windows = np.lib.stride_tricks.sliding_window_view(samples, len(self._window))[:: self._step]
        self._unread = self._unread[2 * self._step * len(windows) :]
        if max(int(samples.max()), -int(samples.min())) < _QUIETEST:  # most of a call, so it is kept cheap
            return "".join(self._pressed("") for _ in windows)
        spectra = np.abs(np.fft.rfft(windows * self._window, self._size)) ** 2
        return "".join(self._pressed(self._key_in(powers)) for powers in spectra)

    def _pressed(self, key: str) -> str:
        self._steps_present = self._steps_present + 1 if key == self._candidate else 1
        self._steps_absent = 0 if key == self._held else self._steps_absent + 1
        self._candidate = key
        if self._steps_absent >= _STEPS_TO_RELEASE:
            self._held = ""
        if not key or key == self._held or self._steps_present < _STEPS_TO_PRESS:
            return ""
        self._held, self._steps_absent = key, 0
        return key

    def _key_in(self, powers: NDArray[np.float64]) -> str:
        row, low = self._strongest(powers, ROWS)
        if low < self._quietest_power:
            return ""
        column, high = self._strongest(powers, COLUMNS)
        is_balanced = self._quietest_power <= high and 1 / _MOST_TWIST <= high / low <= _MOST_TWIST
        is_pure = low + high >= _LEAST_SHARE * powers[_HUM_HERTZ // _HERTZ_A_BIN :].sum()
        return KEYS[row][column : column + 1] if is_balanced and is_pure else ""

    def _strongest(self, powers: NDArray[np.float64], tones: tuple[int, ...]) -> tuple[int, float]:
        """Which of the tones is the peak of their band, and its power. That is 0 if the peak is none of them."""
        first, last = (tones[0] - _LOBE_HERTZ) // _HERTZ_A_BIN, (tones[-1] + 2 * _LOBE_HERTZ) // _HERTZ_A_BIN
        peak, reach = first + int(powers[first:last].argmax()), _LOBE_HERTZ // _HERTZ_A_BIN
        lobe = slice(peak - reach, peak + reach + 1)
        power = float(powers[lobe].sum())
        hertz = float(powers[lobe] @ self._hertz[lobe]) / power if power else 0
        return next(((at, power) for at, tone in enumerate(tones) if abs(hertz / tone - 1) <= _MOST_DRIFT), (0, 0))
