"""The log's entries for messages that were sent or that failed."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Literal

from config.channels import CHANNELS, Channel
from config.sentences import Sentence, Words, all_of, joined, sentence
from policies.attention import alarms
from policies.state.incident import Incident, Moment
from policies.state.message import (
    REPORTS,
    Message,
    MessageKind,
    name_of,
)
from rosters.mentions import named


def log_sent(incident: Incident, moment: Moment, alike: Sequence[Message]) -> None:
    """Writes one entry for messages that left with the same words through the same provider."""
    first, names = alike[0], _each(incident, alike)
    reported = [incident.alarms.all[int(number)] for number in first.subjects] if first.kind in REPORTS else ()
    text = sentence(
        "Sent the {message} through {provider} to {names}",
        message=_describe(first.worded_as or first.kind, first.channel),
        provider=str(first.provider),
        names=names,
    )
    incident.log(moment, "message", text, details=incident.quoting(*reported), quote=f":\n{first.text}")


def _each(incident: Incident, messages: Sequence[Message]) -> Sentence:
    """Lists runs of single recipients together, which costs far less to store than each by itself."""
    parts: list[Words] = []
    for is_single, run in groupby(messages, key=lambda one: len(one.people) == 1):
        if is_single:
            parts.append(named(*(incident.muster[one.people[0]].person for one in run)))
        else:
            parts += (_recipients(incident, one) for one in run)
    return joined(", ", parts)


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
    return all_of([named(incident.muster[number].person) for number in message.people] or [message.address])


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
