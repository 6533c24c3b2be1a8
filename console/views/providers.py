"""How sending is going, lane by lane."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from console.views.times import when
from console.wiring.hub import Hub
from dispatcher.delivery.lane import Lane
from dispatcher.delivery.no_provider import NoProvider
from dispatcher.engine.unit_of_work import UnitOfWork

LaneState = Literal["idle", "working", "failing", "no_provider"]


@dataclass
class LaneView:
    channel: str
    provider: str | None
    state: LaneState
    rate: float | None
    queued: int
    in_flight: int
    accepted: int
    deferred: int
    refused: int
    unknown: int
    last_success_at: datetime | None
    last_trouble_at: datetime | None
    last_trouble: str | None
    failing_since: datetime | None
    failing_because: str | None


@dataclass
class Providers:
    providers: list[LaneView]


async def providers_of(hub: Hub) -> Providers:
    async def queues(work: UnitOfWork) -> Counter[str]:
        outboxes = (incident.outbox for incident in work.state.incidents.values())
        return Counter(one.channel for outbox in outboxes for one in outbox.messages if one.state == "queued")

    queued = await hub.engine.run(queues)
    return Providers([_lane_view(lane, queued[lane.provider.channel]) for lane in hub.dispatcher.lanes])


def lane_state(lane: Lane) -> LaneState:
    if isinstance(lane.provider, NoProvider):
        return "no_provider"
    failing = lane.statistics.failing if lane.route.is_alone else lane.route.circuit.state != "up"
    return "failing" if failing else "working" if lane.statistics.accepted else "idle"


def _lane_view(lane: Lane, queued: int) -> LaneView:
    provider, statistics, state = lane.provider, lane.statistics, lane_state(lane)
    return LaneView(
        channel=provider.channel,
        provider=None if state == "no_provider" else provider.name,
        state=state,
        rate=provider.rate or None,
        queued=queued,
        in_flight=lane.in_flight,
        accepted=statistics.accepted,
        deferred=statistics.deferred,
        refused=statistics.refused,
        unknown=statistics.unknown,
        last_success_at=when(statistics.last_success_at),
        last_trouble_at=when(statistics.last_trouble_at),
        last_trouble=statistics.last_trouble,
        failing_since=when(statistics.failing_since),
        failing_because=statistics.failing_because if lane.route.is_alone else lane.route.circuit.reason or None,
    )
