"""The ids by which providers refer to one attempt at one message."""

import re

from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident
from policies.state.message import Message

_ATTEMPT = re.compile(r"([0-9a-f]{12})-([0-9]{1,9})-([0-9]{1,6})")


def attempt_id(incident: Incident, message: Message) -> str:
    return f"{incident.overview.id}-{message.number}-{message.tries}"


async def attempt_named(work: UnitOfWork, attempt: str) -> tuple[Incident, Message, int] | None:
    match = _ATTEMPT.fullmatch(attempt)
    incident = match and await work.state.find(work.tx, match[1])
    if match and incident and int(match[2]) < len(incident.outbox):
        return incident, incident.outbox[int(match[2])], int(match[3])
    return None
