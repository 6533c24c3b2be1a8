"""The log's entries for messages that were sent or that failed."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from config.channels import CHANNELS, Channel
from config.sentences import Sentence, Words, all_of, joined, sentence
from policies.attention import alarms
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


def note_group_not_told(incident: Incident, moment: Moment, message: Message, reason: Words) -> None:
    """Raises an alarm that wakes nobody, since the ladder reaches each of the group's people by itself."""
    name, what = group_name(incident, message), _describe(message.kind, message.channel)
    text = sentence("{name} did not get the {message}: {reason}", name=name, message=what, reason=reason)
    alarms.raise_alarm(incident, moment, "not_told", _group_subject(incident, message), text, renew=True, quiet=True)


def note_group_told(incident: Incident, moment: Moment, message: Message) -> None:
    alarms.clear(incident, moment, "not_told", _group_subject(incident, message))


def _group_subject(incident: Incident, message: Message) -> str:
    return f"group {incident.outbox.on_line(message.line)[0].number}"


@cache
def _describe(kind: MessageKind, channel: Channel) -> Sentence:
    return sentence("{message} by {channel}", message=name_of(kind), channel=CHANNELS[channel].name)


def group_name(incident: Incident, message: Message) -> Sentence:
    """A group is named by its roles, since a room's address may be all that it takes to read it."""
    return sentence("{roles} (group)", roles=", ".join(map(incident.label, message.subjects)))


def _recipients(incident: Incident, message: Message) -> Words:
    if message.is_for_group:
        return group_name(incident, message)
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
