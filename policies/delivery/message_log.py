"""The log's entries for messages that were sent or that failed."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from config.channels import CHANNELS, Channel
from config.sentences import Sentence, Words, all_of, joined, sentence
from policies.state.incident import Incident, Moment
from policies.state.message import (
    Message,
    MessageKind,
    name_of,
)


def log_sent(incident: Incident, moment: Moment, alike: Sequence[Message]) -> None:
    """Writes one entry for messages that left with the same words through the same provider."""
    first, names = alike[0], [_recipients(incident, one) for one in alike]
    plain = [name for name in names if isinstance(name, str)]  # one string costs far less to store than many
    text = sentence(
        "Sent the {message} through {provider} to {names}",
        message=_describe(first.worded_as or first.kind, first.channel),
        provider=str(first.provider),
        names=", ".join(plain) if len(plain) == len(names) else joined(", ", names),
    )
    incident.log(moment, "message", text, quote=f":\n{first.text}")


@cache
def _describe(kind: MessageKind, channel: Channel) -> Sentence:
    return sentence("{message} by {channel}", message=name_of(kind), channel=CHANNELS[channel].name)


def _recipients(incident: Incident, message: Message) -> Words:
    if len(message.people) == 1:
        return incident.muster[message.people[0]].person.name
    return all_of([incident.muster[number].person.name for number in message.people] or [message.address])


def log_failure(
    incident: Incident, moment: Moment, message: Message, reason: Words, fate: Literal["retried", "failed", "expired"]
) -> None:
    if message.kind in ("state", "hang_up"):
        return
    what, names = _describe(message.worded_as or message.kind, message.channel), _recipients(incident, message)
    match fate:
        case "retried":
            text = sentence(
                "The {message} to {names} will be tried once more: {reason}", message=what, names=names, reason=reason
            )
        case "failed":
            text = sentence("The {message} to {names} failed: {reason}", message=what, names=names, reason=reason)
        case "expired":
            text = sentence("The {message} to {names} expired: {reason}", message=what, names=names, reason=reason)
    incident.log(moment, "message_failed", text)
