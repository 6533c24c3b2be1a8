"""A carrier that also remembers the attempts that went wrong, and at which move of the machine each began."""

from dataclasses import dataclass

from channels.provider import Outgoing
from policies.outcomes import Deferred, Refused, Unknown
from tests.site.carrier import STALL, Carrier

# The outcomes to give, and whether the message reaches the phone all the same.
FAULTS = {
    "deferred": ([Deferred("Busy")] * 2, False),
    "deferred for minutes": ([Deferred("Busy", retry_after=200)], False),
    "refused": ([Refused("No such address")], False),
    "unknown, lost": ([Unknown("Timed out")], False),
    "unknown, delivered": ([Unknown("Timed out")], True),
    "unknown to the end": ([Unknown("Timed out")] * 5, False),
    "stalled": ([STALL], False),
    "stalled, delivered": ([STALL], True),
}
_BANNERS = ("STAND DOWN", "RELEASED", "NOT FILLED", "HANDOVER", "NOT UNDERSTOOD", "WHICH CALL-OUT")
BRIEFING = "a call-out, reminder or update"


@dataclass
class Attempt:
    line: tuple[str, str]
    outgoing: Outgoing
    move: int
    arrived: int | None = None  # its place among all arrivals
    provider_id: str | None = None
    refused: bool = False
    spoilt: bool = False  # in a way that may make the daemon give up on it

    @property
    def words(self):
        return (self.outgoing.subject or self.outgoing.text).upper()

    @property
    def kind(self):
        return next((banner for banner in _BANNERS if banner in self.words), BRIEFING)

    def __repr__(self):
        return f"<move {self.move} {self.line} {self.words[:40]!r} arrived={self.arrived} spoilt={self.spoilt}>"


class Witness(Carrier):
    def __init__(self, clock):
        super().__init__(clock)
        self.move = 0
        self.attempts = {}

    def about(self, incident_id):
        return [attempt for key, attempt in self.attempts.items() if key.startswith(incident_id)]

    def unstall(self):
        self.unstalled.set()
        self.unstalled.clear()

    def mend(self):
        self._faults.clear()
        self.unstall()

    def wrap(self, deliver):
        spoilable = super().wrap(deliver)

        async def witnessed(channel, outgoing):
            attempt = Attempt((channel, outgoing.address), outgoing, self.move)
            if channel != "mqtt" and not outgoing.hang_up:
                self.attempts[outgoing.attempt] = attempt
            outcome = await spoilable(channel, outgoing)
            attempt.refused = isinstance(outcome, Refused)
            attempt.spoilt |= isinstance(outcome, Refused | Unknown)
            return outcome

        return witnessed

    async def _take(self, deliver, channel, outgoing, silently):
        attempt = self.attempts.get(outgoing.attempt)
        if attempt:
            attempt.arrived = len(self.sent)
        outcome = await super()._take(deliver, channel, outgoing, silently)
        if attempt:
            attempt.provider_id = outcome.provider_id
        return outcome
