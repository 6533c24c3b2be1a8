import math

from tests.site.clock import ManualClock


class Clock(ManualClock):
    @property
    def next_stop(self):
        """The first moment that anything in the daemon is waiting for."""
        return min(self._waiting.values(), default=math.inf)
