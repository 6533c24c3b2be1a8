"""A circuit breaker: whether this node finds a provider fit to be used. Its times come from `Clock.elapsed`."""

import math
from typing import Literal

from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused

# On trial, a provider has answered a probe and gets one message at a time.
State = Literal["up", "down", "trial"]

FAILURES_IN_A_ROW = 3
RECENT_SUCCESS = 2.0  # seconds; without a success this recent, one unknown outcome trips the circuit
FIRST_PROBE, LONGEST_PROBE = 5.0, 60.0
PROBES_TO_RESTORE = 3  # good probes that restore a provider when there is no message to try it with


class Circuit:
    def __init__(self) -> None:
        self.state: State = "up"
        self.reason = ""
        self.succeeded_at = -math.inf
        self.probe_at = -math.inf
        self._failures = self._good_probes = 0
        self._probe_every = FIRST_PROBE
        self._needs_proof = False

    def note(self, outcome: Outcome, now: float) -> None:
        if isinstance(outcome, Accepted):
            self.succeeded_at, self._failures = now, 0
            if self.state == "trial":
                self._restore()
            self._put_on_trial()
            return
        if isinstance(outcome, Refused) and not outcome.provider_fault:
            return  # the address is at fault
        self._failures += 1
        is_alone = not isinstance(outcome, Deferred) and now - self.succeeded_at > RECENT_SUCCESS
        if outcome.provider_fault or is_alone or self._failures >= FAILURES_IN_A_ROW or self.state == "trial":
            # After a refusal only an accepted message restores it, since a probe cannot show that an account works.
            self._needs_proof = isinstance(outcome, Refused)
            self.trip(str(outcome.reason), now)

    def trip(self, reason: str, now: float) -> None:
        if self.state == "trial":  # try it less often, since each failed trial delays someone's call-out
            self._probe_every = min(2 * self._probe_every, LONGEST_PROBE)
        if self.state != "down":
            self.probe_at = now + self._probe_every
        self.state, self.reason, self._good_probes = "down", reason, 0

    def probed(self, trouble: str | None, now: float) -> None:
        if trouble and self.state != "down":
            self.state, self.reason, self._good_probes = "down", trouble, 0
        elif not trouble:
            self._good_probes += 1
            self._put_on_trial()
            if self._good_probes >= PROBES_TO_RESTORE and not self._needs_proof:
                self._restore()
        self.probe_at = now + (LONGEST_PROBE if self.state == "up" else self._probe_every)

    def _put_on_trial(self) -> None:
        if self.state == "down":
            self.state = "trial"

    def _restore(self) -> None:
        self.state, self.reason, self._probe_every, self._needs_proof = "up", "", FIRST_PROBE, False
