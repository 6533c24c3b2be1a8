"""Whether a cue is still in time, on a computer whose own clock may be wrong."""

import time
from collections.abc import Callable

from console.bell.cues import Cue

TOLERANCE = 30  # seconds: half the life of a ring
LATENESS_SHOWN_FOR = 3600


class Timekeeper:
    """Keeps Tocsin's time, learnt from `sent_at`, on the monotonic clock. Until then it uses the computer's."""

    def __init__(self, wall: Callable[[], float] = time.time, monotonic: Callable[[], float] = time.monotonic) -> None:
        self._wall = wall
        self._monotonic = monotonic
        self._offset: float | None = None
        self._late_at: float | None = None

    def hear(self, cue: Cue, may_have_waited: bool) -> None:
        """A cue that waited at the broker shows only that Tocsin's time is no earlier than its `sent_at`."""
        if cue.sent_at and (not may_have_waited or cue.sent_at.timestamp() > self._now()):
            self._offset = cue.sent_at.timestamp() - self._monotonic()
        self._late_at = self._monotonic() if self.has_expired(cue) else None

    def has_expired(self, cue: Cue) -> bool:
        return cue.expires_at is not None and cue.expires_at.timestamp() <= self._now()

    @property
    def trouble(self) -> str | None:
        if abs(error := self._wall() - self._now()) > TOLERANCE:
            return f"The bell's clock is {'ahead of' if error > 0 else 'behind'} Tocsin's"
        if self._late_at is not None and self._monotonic() < self._late_at + LATENESS_SHOWN_FOR:
            return "A message had expired when it came, and was not played. Check the bell's clock"
        return None

    def _now(self) -> float:
        return self._wall() if self._offset is None else self._monotonic() + self._offset
