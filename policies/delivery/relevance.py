"""Whether a message that was queued is still worth sending."""

from policies.people.callouts import is_busy_elsewhere, is_last_hope
from policies.people.notifications import was_reached
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, FAREWELLS, REPORTS, Message
from policies.state.responder import Responder


def is_wanted(incident: Incident, message: Message) -> bool:
    if message.withdrawn:
        return False
    if message.kind in REPORTS:
        alarms = (incident.alarms.all[int(number)] for number in message.subjects)
        return any(alarm.needs_attention and not (alarm.of_site and alarm.quiet) for alarm in alarms)
    if message.kind == "readiness":
        return True
    for number in message.people:
        if _concerns(incident, message, incident.muster[number]):
            return True
    return not message.people


def _concerns(incident: Incident, message: Message, responder: Responder) -> bool:
    is_current = message.number >= responder.since_message
    if message.kind in FAREWELLS:
        return is_current and was_reached(incident, responder) and not (responder.roles and incident.active)
    if not incident.active or _has_left(responder, message):
        return False
    match message.kind:
        case "status_call":
            return bool(responder.roles) and message.subjects[0] in responder.owes
        case "meeting":
            return incident.sittings.all[int(message.subjects[0])].state != "cancelled"
        case "overdue":
            return responder.overdue
        case "post":
            return responder.attends and bool(responder.roles)
        case "needed":
            is_free = any(not is_busy_elsewhere(incident, responder, role) for role in responder.roles)
            return is_current and responder.is_awaited and is_free
        case "reminder":
            is_silent = is_current and responder.is_awaited
            return is_silent and (_is_chased(incident, responder) or is_last_hope(incident, responder, message))
    return (is_current and bool(responder.roles)) or message.kind not in BRIEFINGS


def _has_left(responder: Responder, message: Message) -> bool:
    """Whether the message's address is no longer this person's."""
    return responder.readdressed is not None and message.address not in responder.addresses(message.channel)


def _is_chased(incident: Incident, responder: Responder) -> bool:
    """Whether one of the person's roles still wants people, and may ask them."""
    calls = (incident.overview.roles[role] for role in responder.roles)
    return any(call.wants_people and not is_busy_elsewhere(incident, responder, call.role) for call in calls)
