"""How sending is going, lane by lane."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from fastapi import APIRouter, Response

from console.views.times import when
from console.web.requester import Viewer, as_response
from console.wiring.hub import Hub
from dispatcher.delivery.dispatcher import NoProvider
from dispatcher.delivery.lane import Lane
from dispatcher.engine.unit_of_work import UnitOfWork

LaneState = Literal["idle", "working", "failing", "no_provider"]

router = APIRouter(tags=["Readiness"])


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


@router.get("/providers", response_model=Providers)
async def list_providers(desk: Viewer) -> Response:
    """`rate` is per second, in segments for SMS, and null if unlimited. `queued` is the whole site's, for the channel.

    The rest is what this node has seen since it started: `idle` until a send is accepted.
    """
    return as_response(await providers_of(desk.hub))


async def providers_of(hub: Hub) -> Providers:
    async def queues(work: UnitOfWork) -> Counter[str]:
        outboxes = (incident.outbox for incident in work.state.incidents.values())
        return Counter(one.channel for outbox in outboxes for one in outbox.messages if one.state == "queued")

    queued = await hub.engine.run(queues)
    return Providers([_lane_view(lane, queued[lane.provider.channel]) for lane in hub.dispatcher.lanes])


def state_of(lane: Lane) -> LaneState:
    if isinstance(lane.provider, NoProvider):
        return "no_provider"
    failing = lane.statistics.failing if lane.route.is_alone else lane.route.circuit.state != "up"
    return "failing" if failing else "working" if lane.statistics.accepted else "idle"


def _lane_view(lane: Lane, queued: int) -> LaneView:
    provider, health, state = lane.provider, lane.statistics, state_of(lane)
    return LaneView(
        channel=provider.channel,
        provider=None if state == "no_provider" else provider.name,
        state=state,
        rate=provider.rate or None,
        queued=queued,
        in_flight=lane.in_flight,
        accepted=health.accepted,
        deferred=health.deferred,
        refused=health.refused,
        unknown=health.unknown,
        last_success_at=when(health.last_success_at),
        last_trouble_at=when(health.last_trouble_at),
        last_trouble=health.last_trouble,
        failing_since=when(health.failing_since),
        failing_because=health.failing_because if lane.route.is_alone else lane.route.circuit.reason or None,
    )
