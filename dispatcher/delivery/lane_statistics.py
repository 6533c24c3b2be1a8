"""How a lane's sends have gone since this process started. It is for people to read, and decides nothing."""

from dataclasses import dataclass

from config.sentences import Words
from policies.exchange.outcomes import Accepted, Outcome, Refused, Unknown


@dataclass
class LaneStatistics:
    accepted: int = 0
    deferred: int = 0
    refused: int = 0
    unknown: int = 0
    last_success_at: float | None = None
    last_trouble_at: float | None = None
    last_trouble: Words | None = None

    def note(self, outcome: Outcome, now: float) -> None:
        if isinstance(outcome, Accepted):
            self.accepted += 1
            self.last_success_at = now
            return
        self.last_trouble_at, self.last_trouble = now, outcome.reason
        if isinstance(outcome, Unknown):
            self.unknown += 1
        elif isinstance(outcome, Refused):
            self.refused += 1
        else:
            self.deferred += 1
