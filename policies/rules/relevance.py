"""Whether a message that was queued is still worth sending."""

from policies.rules.asking import is_busy_elsewhere, is_last_hope
from policies.rules.telling import was_reached
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, FAREWELLS, REPORTS, Message
from policies.state.responder import Responder


def is_wanted(incident: Incident, message: Message) -> bool:
    if message.withdrawn:
        return False
    if not message.people:
        return True
    if message.kind == "callout" and len(message.people) == 1:  # thousands of these are checked in a fan-out
        one = incident.muster[message.people[0]]
        return incident.active and _is_called(one, message) and not _has_left(one, message)
    people = [incident.muster[number] for number in message.people]
    if message.kind in FAREWELLS:
        dismissed = (one for one in people if message.number >= one.since_message)
        return any(was_reached(incident, one) and not (one.roles and incident.active) for one in dismissed)
    if message.kind in REPORTS:
        alarms = (incident.alarms.all[int(number)] for number in message.subjects)
        return any(alarm.needs_attention and not (alarm.of_site and alarm.quiet) for alarm in alarms)
    if not incident.active or all(_has_left(one, message) for one in people):
        return False
    match message.kind:
        case "status_call":
            return any(one.roles and message.subjects[0] in one.owes for one in people)
        case "meeting":
            return incident.sittings.all[int(message.subjects[0])].state != "cancelled"
        case "overdue":
            return any(one.overdue for one in people)
        case "post":
            return any(one.attends and one.roles for one in people)
        case "needed":
            silent = [one for one in people if one.is_awaited and message.number >= one.since_message]
            return any(not is_busy_elsewhere(incident, one, role) for one in silent for role in one.roles)
        case "reminder":
            silent = [one for one in people if one.is_awaited and message.number >= one.since_message]
            return any(_is_chased(incident, one) or is_last_hope(incident, one, message) for one in silent)
    return message.kind not in BRIEFINGS or any(_is_called(one, message) for one in people)


def _is_called(responder: Responder, message: Message) -> bool:
    return bool(responder.roles) and message.number >= responder.since_message


def _has_left(responder: Responder, message: Message) -> bool:
    """Whether its address is no longer theirs."""
    return responder.readdressed is not None and message.address not in responder.addresses(message.channel)


def _is_chased(incident: Incident, responder: Responder) -> bool:
    calls = (incident.head.roles[role] for role in responder.roles)
    return any(call.wants_people and not is_busy_elsewhere(incident, responder, call.role) for call in calls)
