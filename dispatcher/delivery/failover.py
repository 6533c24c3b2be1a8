"""Which of a channel's providers sends: the first, in order of preference, that is fit to."""

import asyncio
import math
from collections.abc import Callable

from channels.provider import Provider
from dispatcher.delivery.circuit import Circuit
from dispatcher.engine.clock import Clock
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused, Unknown

HANGS_AFTER = 4.0  # seconds without any answer, after which another provider takes over what is in flight


class Route:
    """One provider's place in its channel's order of preference. A channel's only provider always sends."""

    def __init__(self, provider: Provider, channel_routes: list["Route"], on_change: Callable[[], None]) -> None:
        self.circuit = Circuit()
        self._provider = provider
        self._preferred = list(channel_routes)
        self._all = channel_routes
        self._on_change = on_change
        channel_routes.append(self)

    @property
    def is_alone(self) -> bool:
        return len(self._all) == 1

    @property
    def is_standing_by(self) -> bool:
        return any(route.circuit.state == "up" for route in self._preferred)

    def allowance(self, window: int) -> int:
        """Returns how many messages the provider may hold. When all of a channel's are down, all keep trying."""
        if self.is_standing_by or self.is_bypassed:
            return 0
        return 1 if self.circuit.state == "trial" and self._others_are("up") else window

    @property
    def is_bypassed(self) -> bool:
        return self.circuit.state == "down" and self._others_are("up", "trial")

    def hangs_at(self, oldest_started_at: float) -> float:
        if not self._others_are("up", "trial"):
            return math.inf
        return max(oldest_started_at, self.circuit.succeeded_at) + HANGS_AFTER

    def judge(self, outcome: Outcome, now: float) -> Outcome:
        """Notes the outcome in the circuit. If another provider can take over, returns it as one to be tried again."""
        if self.is_alone:
            return outcome
        before = self.circuit.state
        self.circuit.note(outcome, now)
        if self.circuit.state != before:
            self._tell_all()
        if isinstance(outcome, Accepted) or not self.is_bypassed:
            return outcome
        if isinstance(outcome, Unknown):
            return Unknown(outcome.reason, provider_fault=True)
        is_final = isinstance(outcome, Refused) and not outcome.provider_fault
        return outcome if is_final else Deferred(outcome.reason, provider_fault=True)

    def hung(self, now: float) -> Unknown:
        outcome = Unknown(f"{self._provider.name.capitalize()} did not answer within {HANGS_AFTER:g} s", True)
        self.circuit.trip(str(outcome.reason), now)
        self._tell_all()
        return outcome

    async def keep_probing(self, clock: Clock, wake: asyncio.Event) -> None:
        """Probes the provider, also while it is up, so that a dead route is known before a call-out needs it."""
        while not self.is_alone:
            wake.clear()
            if self.circuit.probe_at > clock.elapsed():
                await clock.wait(wake, until_elapsed=self.circuit.probe_at)
                continue
            trouble = await self._provider.probe()
            self.circuit.probed(str(trouble) if trouble else None, clock.elapsed())
            self._tell_all()

    def _others_are(self, *states: str) -> bool:
        return any(route is not self and route.circuit.state in states for route in self._all)

    def _tell_all(self) -> None:
        for route in self._all:
            route._on_change()
