"""The assignment list (ICS 203) and the contact list (ICS 205A): who is on them, and their numbered issues."""

import hashlib
from collections.abc import Iterable
from typing import Literal, get_args

from config.channels import CALL_CHANNELS, CHANNELS, TEXT_CHANNELS
from config.refusals import Conflict
from config.sentences import sentence
from policies.outgoing.queueing import is_open, queue_for
from policies.people.notifications import channels_used, taking_part
from policies.state.incident import Incident, Moment
from policies.state.message import MessageKind
from policies.state.overview import ListIssue
from policies.state.responder import Responder

ListName = Literal["203", "205a"]
LIST_NAMES: tuple[ListName, ...] = get_args(ListName)

# Everyone's copy is stored, so the cost grows with the square of the number taking part.
MAX_CHARACTERS_SENT = 10_000_000

_KINDS: dict[ListName, MessageKind] = {"203": "assignment_list", "205a": "contact_list"}


def holders(incident: Incident, role: str) -> list[Responder]:
    return [one for one in incident.muster.members(role) if one.post == role and not one.relief]


def contacts(incident: Incident) -> list[tuple[str, Responder]]:
    """Everyone who has said that they come, or will if needed, with their role, in the plan's order."""
    willing = (one for one in incident.muster.everyone if one.state in ("coming", "arrived", "limited"))
    return sorted(((one.post or one.roles[0], one) for one in willing), key=lambda pair: incident.priority[pair[0]])


def content(incident: Incident, name: ListName) -> str:
    """Returns a list's text. It holds only names, labels and numbers, which need no translation."""
    if name == "203":
        return "\n".join(_assignment(incident, call.role) for call in incident.calls())
    return "\n".join(_contact(incident, role, responder) for role, responder in contacts(incident))


def is_as_issued(incident: Incident, name: ListName) -> bool:
    issue = incident.overview.lists.get(name)
    return issue is not None and issue.digest == _digest(content(incident, name))


def reissue(incident: Incident, moment: Moment, names: Iterable[ListName]) -> None:
    """Gives each list its next number, and sends it to everyone who is taking part or still may."""
    incident.require_active()
    readers = taking_part(incident.muster.everyone)
    contents = {name: content(incident, name) for name in names}
    for name, text in contents.items():
        if not text:
            raise Conflict(
                sentence("ICS {form} is empty, since nobody is coming yet; nothing was sent", form=name.upper())
            )
        if len(text) * len(readers) > MAX_CHARACTERS_SENT:
            raise Conflict(
                sentence(
                    "ICS {form} is too long to send to {count} people: the limit is "
                    "{most} characters in all. Nothing was sent; export the form instead",
                    form=name.upper(),
                    count=f"{len(readers):,}",
                    most=f"{MAX_CHARACTERS_SENT:,}",
                )
            )
    for name, text in contents.items():
        last = incident.overview.lists.get(name)
        issue = ListIssue(last.number + 1 if last else 1, moment.now, _digest(text))
        incident.overview.lists[name] = issue
        heading = f"ICS {name.upper()} #{issue.number}, {incident.clock_time(moment.now, moment.now)}"
        note = f"{heading}\n{text}"
        incident.log(moment, "list", sentence("Issued to {count}", count=len(readers)), moment.actor, quote=f": {note}")
        for responder in readers:
            _send(incident, moment, responder, _KINDS[name], heading, note)


def _send(incident: Incident, moment: Moment, reader: Responder, kind: MessageKind, heading: str, note: str) -> None:
    """Mail has room for all of it. An SMS is cut to the plan's limit, and a call says only that there is a new list."""
    if texts := [channel for channel in moment.in_use(TEXT_CHANNELS) if is_open(incident, moment, reader, channel)]:
        roomiest = max(texts, key=lambda channel: CHANNELS[channel].has_room)
        queue_for(incident, moment, reader, kind, roomiest, note=note)
    else:
        for channel in channels_used(incident, moment, reader):
            queue_for(incident, moment, reader, kind, channel, note=heading if channel in CALL_CHANNELS else note)


def _assignment(incident: Incident, role: str) -> str:
    via = incident.plan.roles[role].via
    names = f"({incident.label(via)})" if via else ", ".join(one.person.name for one in holders(incident, role))
    return f"{incident.label(role)}: {names or '-'}"


def _contact(incident: Incident, role: str, responder: Responder) -> str:
    person = responder.readdressed or responder.person
    ways = (*person.phones, person.call_sign, person.email)
    return f"{incident.label(role)}: {', '.join(filter(None, (person.name, *ways)))}"


def _digest(text: str) -> str:
    return hashlib.blake2s(text.encode(), digest_size=8).hexdigest()
