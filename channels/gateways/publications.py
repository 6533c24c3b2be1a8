"""The JSON that goes to MQTT."""

import math
from datetime import UTC, datetime
from typing import Any

from channels.gateways.spoken import spoken_alert, spoken_bell
from channels.wording.phrasebook import mark_drill, phrase
from policies.outgoing.broadcast import topics_are_cleared
from policies.plan.directives import destination
from policies.plan.schema import AXES
from policies.record import first_report
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, Message

Payload = dict[str, Any]

_NO_ORDER: Payload = {"order": None, "order_text": "", "go_to": ""}


def timestamp(unix_time: float) -> str:
    return datetime.fromtimestamp(unix_time, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def topic_of(incident: Incident, message: Message) -> str:
    """A drill has topics of its own, so that it cannot sound a siren."""
    return f"drill/{message.address}" if incident.overview.drill else message.address


def payload_of(incident: Incident, message: Message, now: float) -> Payload | None:
    """Returns None to clear a retained topic."""
    overview, family = incident.overview, message.address.partition("/")[0]
    identity = {"incident": overview.id, "ref": overview.ref, "plan": overview.plan, "drill": overview.drill}
    if message.kind == "state":
        return (
            None
            if topics_are_cleared(incident, now)
            else identity | (_radio if family == "radio" else _state)(incident)
        )
    action = {
        "id": f"{overview.id}-{message.number}",
        "kind": message.kind,
        "sent_at": timestamp(now),
        "expires_at": timestamp(message.expires_at or 0),
    }
    return identity | action | (_bell(incident, message, now) if family == "bell" else _alert(incident, message))


def _axes(incident: Incident) -> Payload:
    return {axis: incident.overview.situation.on(axis) for axis in AXES}


def _with_drill_marks(incident: Incident, text: str) -> str:
    return " ".join(filter(None, mark_drill(text, incident.plan.language, incident.overview.drill, "\0").split("\0")))


def _order(incident: Incident, role: str) -> Payload:
    """A role that is no longer wanted has no order, so that no display goes on showing "go"."""
    call = incident.call(role) if incident.active else None
    if call is None:
        return _NO_ORDER
    go_to = destination(incident.plan, incident.overview.situation, call.directive)
    return {"order": call.order, "order_text": call.directive.text, "go_to": go_to}


def _first_report(incident: Incident) -> Payload:
    return {"first_report": dict(first_report.as_sent(incident) if incident.active else ())}


def _state(incident: Incident) -> Payload:
    roles = [
        {"role": call.role, "need": call.need, "have": call.have, "state": call.standing} | _order(incident, call.role)
        for call in incident.overview.roles.values()
    ]
    return _axes(incident) | _first_report(incident) | {"status": incident.overview.status, "roles": roles}


def _radio(incident: Incident) -> Payload:
    calls = incident.calls() if incident.active else ()
    return {
        "status": incident.overview.status,
        "channels": {key: channel.model_dump() for key, channel in incident.plan.radio.channels.items()},
        "assignments": {call.role: incident.radio_of((call.role,)) for call in calls},
        "patches": [
            {"id": patch.id, "join": patch.join, "wanted": patch.wanted or patch.shared, "state": patch.state}
            for patch in incident.overview.patches.values()
        ],
    }


def _alert(incident: Incident, message: Message) -> Payload:
    situation, (role,) = incident.overview.situation, message.subjects
    words: Payload = _axes(incident) | {
        "at": timestamp(message.created_at),
        "role": role,
        "text": _with_drill_marks(incident, situation.text if message.kind in BRIEFINGS else message.note),
        "position": situation.position,
        "radio": incident.radio_of((role,)),
    }
    if message.kind in BRIEFINGS:
        words |= _order(incident, role) | _first_report(incident)
    elif message.kind == "stand_down":
        words |= _NO_ORDER | {"first_report": {}}
    else:
        return words
    return words | {
        "language": incident.plan.language,
        "role_label": incident.plan.roles[role].label,
        "spoken": spoken_alert(incident, message, words["order"], words["order_text"], words["go_to"]),
    }


def _bell(incident: Incident, message: Message, now: float) -> Payload:
    sitting = incident.sittings.all[int(message.subjects[0])]
    seconds = max(round(sitting.starts_at - now), 0)
    minutes = math.ceil(seconds / 60)
    words = phrase(incident.plan.language, f"bell.{message.kind}", title=sitting.title, minutes=minutes)
    return {
        "meeting": sitting.number,
        "title": sitting.title,
        "at": timestamp(sitting.starts_at),
        "in_seconds": seconds,
        "text": _with_drill_marks(incident, words),
        "language": incident.plan.language,
        "spoken": spoken_bell(incident, words, minutes),
        "leader": sitting.leader and incident.label(sitting.leader),
        "agenda": sitting.agenda,
    }
