"""How a lane's sends have gone since this process started. It is for people to read, and decides nothing."""

from dataclasses import dataclass

from policies.delivery.attempts import MAX_DOUBTS
from policies.exchange.outcomes import Accepted, Outcome, Refused, Unknown


@dataclass
class LaneStatistics:
    accepted: int = 0
    deferred: int = 0
    refused: int = 0
    unknown: int = 0
    last_success_at: float | None = None
    last_trouble_at: float | None = None
    last_trouble: str | None = None
    failing_since: float | None = None
    failing_because: str | None = None
    _unknown_in_a_row: int = 0

    @property
    def failing(self) -> bool:
        return self.failing_since is not None

    def note(self, outcome: Outcome, now: float) -> None:
        """Counts an outcome. One bad number, a busy provider or a single timeout does not mark the lane as failing."""
        self._unknown_in_a_row = self._unknown_in_a_row + 1 if isinstance(outcome, Unknown) else 0
        if isinstance(outcome, Accepted):
            self.accepted += 1
            self.last_success_at, self.failing_since, self.failing_because = now, None, None
            return
        self.last_trouble_at, self.last_trouble = now, str(outcome.reason)
        if isinstance(outcome, Unknown):
            self.unknown += 1
        elif isinstance(outcome, Refused):
            self.refused += 1
        else:
            self.deferred += 1
        if outcome.provider_fault or self._unknown_in_a_row >= MAX_DOUBTS:
            self.failing_since, self.failing_because = self.failing_since or now, str(outcome.reason)
