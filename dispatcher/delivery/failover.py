"""One provider's place among those of its channel, as its lane sees it."""

import math
from collections.abc import Callable

from channels.provider import HoldsCalls, Paced
from dispatcher.engine.live_state import LiveState
from policies.delivery import routing
from policies.state.outage import Outage, lane_of

HANGS_AFTER = 4.0  # seconds without any answer, after which another provider takes over what is in flight


class Route:
    """It reads the node's copy of the state, which is good for deciding when to wake and whether to hold back."""

    def __init__(self, state: LiveState, provider: Paced, channel_routes: list["Route"], wake: Callable[[], None]):
        self.answered_at = -math.inf  # in elapsed time
        self.lacks_bridge = isinstance(provider, HoldsCalls) and not provider.has_bridge
        self._state = state
        self._provider = provider
        self._lane = lane_of(provider.name, provider.channel)
        self._all = channel_routes
        self._wake = wake
        channel_routes.append(self)

    @property
    def is_alone(self) -> bool:
        return len(self._all) == 1

    @property
    def outage(self) -> Outage | None:
        return self._state.shared.outages.get(self._lane)

    @property
    def is_bypassed(self) -> bool:
        return self.outage is not None and self._another_is_fit()

    @property
    def queues(self) -> tuple[str | None, ...]:
        """The queues that it sends from: see `Outbox.next_up`. The first choice reads the channel's own."""
        if self.is_alone:
            return (None,)
        first = routing.first_choice(self._state.moment(0, ()), self._provider.channel)
        return (None, first) if first == self._provider.name else (self._provider.name,)

    def hangs_at(self, oldest_started_at: float) -> float:
        return max(oldest_started_at, self.answered_at) + HANGS_AFTER if self._another_is_fit() else math.inf

    def wake_others(self) -> None:
        for route in self._all:
            if route is not self:
                route._wake()

    def _another_is_fit(self) -> bool:
        return any(route is not self and route.outage is None for route in self._all)
