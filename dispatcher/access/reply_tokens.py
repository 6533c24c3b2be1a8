"""The signed token that a mail carries, by which its reply or its bounce is known."""

import hmac
from collections.abc import Iterable

from channels.replies.mail_tokens import TOKEN
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident
from policies.state.message import Message


def reply_token(incident: Incident, number: int) -> str:
    signature = hmac.digest(incident.overview.secret.encode(), f"reply {number}".encode(), "sha256")
    return f"{incident.overview.id}n{number}x{signature[:6].hex()}"


async def message_named(work: UnitOfWork, tokens: Iterable[str]) -> tuple[Incident, Message] | None:
    """Returns the message of the first token that is ours."""
    for match in filter(None, map(TOKEN.fullmatch, tokens)):
        incident, number = await work.state.find(work.tx, match[1]), int(match[2])
        is_kept = incident and not incident.overview.anonymised_at and number < len(incident.outbox)
        if incident and is_kept and hmac.compare_digest(match[0], reply_token(incident, number)):
            return incident, incident.outbox[number]
    return None
