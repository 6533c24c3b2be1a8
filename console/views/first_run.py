"""How far a new site has come, for the guide on its front page."""

from dataclasses import dataclass

from config.channels import CHANNELS, PHONE_TEXT
from config.example_sites import example_phones, example_section
from console.views.providers import lane_state, suggested_section
from console.wiring.hub import Hub
from dispatcher.access.links import link_token
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.readiness.channel_uses import channel_uses
from policies.state.incident import Incident
from policies.state.message import Message


@dataclass
class Drill:
    id: str
    ref: str
    active: bool
    counted: bool
    declined: bool
    messages: list[Message]
    link: str


@dataclass
class Guide:
    plans: list[str]
    people: int
    example_people: int
    empty_roles: list[str]
    lanes: list[tuple[str, str, str]]  # channel, provider and state
    lacking: list[str]  # channels that the plans name
    settings_lines: str
    can_send: list[str]  # channels
    drill: Drill | None


async def guide_of(hub: Hub, work: UnitOfWork) -> Guide | None:
    """None once it has been closed, and while any other incident than its own drill is active."""
    shared, roster = work.state.shared, work.state.roster
    if not shared.guided or any(one.overview.id != shared.first_drill for one in work.state.active()):
        return None
    plans = [stored.plan for stored in await work.state.plans.latest(work.tx)]
    roles = {key: role.label for plan in plans for key, role in plan.roles.items() if not role.via}
    named = {channel for plan in plans for channel in channel_uses(plan)} or {PHONE_TEXT}
    lacking = [channel for channel in CHANNELS if channel in named and channel not in work.channels]
    sections = dict.fromkeys(suggested_section(hub.settings, channel) for channel in lacking)
    lanes = [(lane.provider.channel, lane.provider.name, lane_state(lane)) for lane in hub.dispatcher.lanes]
    drill = await work.state.find(work.tx, shared.first_drill) if shared.first_drill else None
    return Guide(
        plans=[plan.title for plan in plans],
        people=len(roster.people),
        example_people=sum(bool(roster.on_handset(phone)) for phone in example_phones()),
        empty_roles=[label for key, label in roles.items() if not roster.members(key)],
        lanes=[(channel, provider, state) for channel, provider, state in lanes if state != "no_provider"],
        lacking=list(lacking),
        settings_lines="\n\n".join(map(example_section, sections)),
        can_send=list(work.channels),
        drill=_drill(drill) if drill else None,
    )


def _drill(incident: Incident) -> Drill:
    overview, own = incident.overview, incident.muster[0]
    messages = [message for message in incident.outbox.messages if message.people]
    counted, declined = overview.promised_at is not None, own.answer == "declined"
    return Drill(overview.id, overview.ref, incident.active, counted, declined, messages, link_token(incident, own))
