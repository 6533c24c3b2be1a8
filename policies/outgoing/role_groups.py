"""Messages to a role's own addresses: talk groups, groups of pagers and team rooms.

They are for no one person, so they fill no place and no ladder waits for them.
"""

from collections.abc import Sequence

from config.channels import Channel
from policies.outgoing.queueing import queue, withdraw
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, FAREWELLS, PENDING, Message, MessageKind, line_of
from policies.state.role_call import RoleCall


def tell_groups(incident: Incident, moment: Moment, kind: MessageKind, roles: Sequence[str], note: str) -> None:
    """Queues one message for each address that these roles have, however many of them share it."""
    sharing: dict[tuple[Channel, str], tuple[str, ...]] = {}
    for role in roles:
        for group in incident.plan.roles[role].groups.items():
            sharing[group] = (*sharing.get(group, ()), role)
    for (channel, address), concerned in sharing.items():
        _tell(incident, moment, kind, channel, address, concerned, note)


def calls_at(incident: Incident, channel: Channel, address: str) -> list[RoleCall]:
    """Returns the roles at an address that are wanted now."""
    calls = incident.calls() if incident.active else ()
    return [call for call in calls if incident.plan.roles[call.role].groups.get(channel) == address]


def sent_to(incident: Incident, channel: Channel, address: str) -> list[Message]:
    return [one for one in incident.outbox.on_line(line_of(channel, address, 0)) if one.is_for_group]


def _tell(
    incident: Incident,
    moment: Moment,
    kind: MessageKind,
    channel: Channel,
    address: str,
    roles: tuple[str, ...],
    note: str,
) -> None:
    """The new message says all that stands, so it replaces any that is still waiting."""
    earlier = sent_to(incident, channel, address)
    replaced = [one for one in earlier if one.state in PENDING and not one.withdrawn]
    for message in replaced:
        withdraw(incident, message)
    roles = tuple(dict.fromkeys((*(role for one in replaced for role in one.subjects), *roles)))
    if calls_at(incident, channel, address):
        # While one of its roles is wanted, another's release is an update, lest they all go home.
        is_callout = kind == "callout" or any(one.kind == "callout" and not one.may_have_arrived for one in replaced)
        kind = "callout" if is_callout else "update"
        note = note or next((one.note for one in replaced if one.kind not in FAREWELLS), "")
    elif any(one.kind in BRIEFINGS and one.may_have_arrived for one in earlier):
        kind = "release" if incident.active else "stand_down"
    else:
        return
    message = queue(incident, moment, kind, channel, address, note=note, subjects=roles)
    message.serial = moment.serial  # it keeps its order among other incidents' messages
