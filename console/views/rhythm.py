"""Meetings, status calls and the radio plan, as the API and the pages show them."""

from dataclasses import dataclass
from datetime import datetime

from console.views.times import when
from policies.plan.durations import format_duration
from policies.state.incident import Incident
from policies.state.patch import PatchState
from policies.state.sitting import Sitting, SittingState


@dataclass
class MeetingView:
    id: int | None  # null for one that its series has not come to yet
    kind: str
    title: str
    state: SittingState
    at: datetime
    ends_at: datetime
    leader: str | None
    agenda: list[str]
    roles: list[str]
    conference: bool
    attended: list[str]


@dataclass
class BellView:
    """The latest time that the bell sounded."""

    kind: str
    title: str
    sounded_at: datetime


@dataclass
class StatusCallView:
    id: str
    title: str
    every: str
    roles: list[str]
    channel: str
    next_at: datetime | None


@dataclass
class ChannelView:
    id: str
    name: str
    kind: str
    mhz: float | None
    fallback: str | None
    in_use: bool


@dataclass
class PatchView:
    id: str
    join: list[str]
    name: str
    state: PatchState
    wanted: bool


@dataclass
class RadioView:
    channels: list[ChannelView]
    assignments: dict[str, list[str]]
    patches: list[PatchView]


def meeting_view(incident: Incident, sitting: Sitting) -> MeetingView:
    return MeetingView(
        id=sitting.number if sitting.number >= 0 else None,
        kind=sitting.kind,
        title=sitting.title,
        state=sitting.state,
        at=when(sitting.starts_at),
        ends_at=when(sitting.ends_at),
        leader=sitting.leader,
        agenda=list(sitting.agenda),
        roles=list(sitting.roles),
        conference=sitting.conference,
        attended=[incident.muster[number].person.name for number in sitting.attended],
    )


def bell_view(incident: Incident) -> BellView | None:
    sounded = [
        (at, kind, sitting.title)
        for sitting in incident.sittings.all
        for kind, at in (("warning", sitting.announced_at), ("ring", sitting.rang_at))
        if at is not None
    ]
    at, kind, title = max(sounded, default=(0.0, "", ""))
    return BellView(kind, title, when(at)) if sounded else None


def status_call_views(incident: Incident) -> list[StatusCallView]:
    return [
        StatusCallView(one.id, one.title, format_duration(one.every), list(one.roles), one.channel, when(one.next_at))
        for one in incident.overview.checks.values()
        if incident.active and not one.lapsed
    ]


def radio_view(incident: Incident) -> RadioView:
    in_use = incident.channels_in_use()
    return RadioView(
        [
            ChannelView(key, channel.name, channel.kind, channel.mhz, channel.fallback, key in in_use)
            for key, channel in incident.plan.radio.channels.items()
        ],
        {call.role: list(incident.radio_of((call.role,))) for call in incident.calls()},
        [
            PatchView(patch.id, list(patch.join), incident.join_name(patch), patch.state, patch.wanted)
            for patch in incident.overview.patches.values()
        ],
    )
