"""The keys of one call. A gateway may send one press both as a signal (RFC 4733 or SIP INFO) and as a tone."""

from adapters.sip.tones import ToneReader
from adapters.sip.wire import RATE

SAME_PRESS_WITHIN = 1.0  # seconds
KEYS = frozenset("0123456789*#")


class Keypad:
    """Each method returns the keys that are newly pressed."""

    def __init__(self) -> None:
        self._tones: ToneReader | None = ToneReader(RATE)
        self._sounded_at: dict[str, float] = {}

    def signalled(self, key: str, now: float) -> str:
        if key not in KEYS:
            return ""
        self._tones = None  # a far end that signals one key signals them all
        sounded_at = self._sounded_at.pop(key, None)
        return "" if sounded_at is not None and now - sounded_at < SAME_PRESS_WITHIN else key

    def sounded(self, pcm: bytes, now: float) -> str:
        keys = self._tones.feed(pcm) if self._tones else ""
        self._sounded_at |= dict.fromkeys(keys, now)
        return keys
