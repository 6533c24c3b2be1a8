"""How an imagined person behaves in one run."""

import math
import random

from config.channels import CHANNELS, Channel
from dispatcher.rehearsal.setup import Assumptions
from policies.exchange.notice import Answer
from policies.people.answers import MAX_ETA_MINUTES

_SPREAD = 0.6  # of the logarithm: nine in ten are between 0.37 and 2.7 times the median


class Character:
    """An imagined person. Their id seeds their behaviour, so that two plans are compared on the same people."""

    def __init__(self, assumptions: Assumptions, run: int, person_id: str) -> None:
        self._chance = random.Random(f"{assumptions.seed} {run} {person_id}")
        self._answer_after = assumptions.answer_after
        self.is_silent = self._chance.uniform(0, 100) < assumptions.silent
        self.answer: Answer = "declined" if self._chance.uniform(0, 100) < assumptions.decline else "coming"
        self.eta_minutes = min(round(self._around(assumptions.eta) / 60), MAX_ETA_MINUTES)

    def reacts_after(self, channel: Channel) -> float | None:
        """Seconds from a message's hand-over, or None if it passes them by."""
        traits = CHANNELS[channel]
        if self.is_silent or self._chance.random() >= traits.noticed:
            return None
        return self._around(self._answer_after * traits.slowness)

    def relays_after(self) -> float:
        """Seconds from their own answer until they have told another role."""
        return self._around(self._answer_after)

    def _around(self, median: float) -> float:
        return median * math.exp(self._chance.gauss(0, _SPREAD))
