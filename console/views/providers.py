"""How sending is going, lane by lane."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from adapters.settings import Settings, real_carriers
from config.channels import PERSONAL_CHANNELS, Channel
from config.sentences import Translate, in_language
from console.views.times import when
from console.wiring.hub import Hub
from dispatcher.delivery.lane import Lane
from dispatcher.delivery.no_provider import NoProvider
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.readiness.channel_uses import channel_uses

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


async def providers_of(hub: Hub, translate: Translate = str) -> Providers:
    async def command(work: UnitOfWork) -> Providers:
        outboxes = (incident.outbox for incident in work.state.incidents.values())
        queued = Counter(one.channel for outbox in outboxes for one in outbox.messages if one.state == "queued")
        return Providers([_lane_view(lane, queued[lane.provider.channel], translate) for lane in hub.dispatcher.lanes])

    return await hub.engine.run(command)


async def unneeded_channels(work: UnitOfWork) -> list[str]:
    """The channels to people that have no provider, and that no plan names."""
    named = {channel for stored in await work.state.plans.latest(work.tx) for channel in channel_uses(stored.plan)}
    return [channel for channel in PERSONAL_CHANNELS if channel not in work.channels and channel not in named]


def suggested_section(settings: Settings, channel: Channel) -> str:
    """The provider that would bring the most channels with it."""
    return max(real_carriers(settings.adapters, channel), key=lambda one: len(one.channels)).name


def lane_state(lane: Lane) -> LaneState:
    if isinstance(lane.provider, NoProvider):
        return "no_provider"
    return "failing" if lane.route.outage else "working" if lane.statistics.accepted else "idle"


def _lane_view(lane: Lane, queued: int, translate: Translate) -> LaneView:
    outage = lane.route.outage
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
        last_trouble=in_language(statistics.last_trouble, translate) if statistics.last_trouble else None,
        failing_since=when(outage.raised_at if outage else None),
        failing_because=in_language(outage.words, translate) if outage else None,
    )
