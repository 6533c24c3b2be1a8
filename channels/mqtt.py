"""The JSON that goes to MQTT."""

from datetime import UTC, datetime
from typing import Any

from channels.phrases import drill_mark
from policies.plan.schema import AXES
from policies.rules.broadcast import topics_are_cleared
from policies.rules.wording import radio_of
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, Message


def timestamp(unix_time: float) -> str:
    return datetime.fromtimestamp(unix_time, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def topic_of(incident: Incident, message: Message) -> str:
    """A drill has topics of its own, so that it cannot sound a siren."""
    return f"drill/{message.address}" if incident.head.drill else message.address


def payload_of(incident: Incident, message: Message, now: float) -> dict[str, Any] | None:
    """`None` clears a retained topic."""
    if message.kind == "state":
        return None if topics_are_cleared(incident, now) else _state(incident)
    return _alert(incident, message)


def _identity(incident: Incident) -> dict[str, Any]:
    head = incident.head
    axes = {axis: head.situation.on(axis) for axis in AXES}
    return {"incident": head.id, "ref": head.ref, "plan": head.plan, "drill": head.drill} | axes


def _state(incident: Incident) -> dict[str, Any]:
    roles = [
        {"role": call.role, "need": call.need, "have": call.have, "state": call.state}
        for call in incident.head.roles.values()
    ]
    return _identity(incident) | {"status": incident.head.status, "roles": roles}


def _alert(incident: Incident, message: Message) -> dict[str, Any]:
    head, (role,) = incident.head, message.subjects
    text = head.situation.text if message.kind in BRIEFINGS else message.note
    if head.drill:
        mark = drill_mark(incident.plan.language)
        text = " ".join(filter(None, (mark, text, mark)))
    return _identity(incident) | {
        "id": f"{head.id}-{message.number}",
        "kind": message.kind,
        "at": timestamp(message.created_at),
        "expires_at": timestamp(message.expires_at or message.created_at),
        "role": role,
        "text": text,
        "position": head.situation.position,
        "radio": radio_of(incident, (role,)),
    }
