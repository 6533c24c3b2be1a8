"""Putting messages in the outbox, and taking them back."""

from collections.abc import Iterable
from typing import TypeVar

from config.channels import CALL_CHANNELS, OPT_OUT_CHANNELS, Channel, PersonalChannel
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, LOST, REPORTS, Message, MessageKind, line_of
from policies.state.responder import Responder

_LONGEST_RING = 600  # seconds, including time in the provider's own queue

_T = TypeVar("_T")


def queue(
    incident: Incident,
    moment: Moment,
    kind: MessageKind,
    channel: Channel,
    address: str,
    *,
    note: str = "",
    subjects: tuple[str, ...] = (),
    due_at: float = 0.0,
    expires_at: float | None = None,
) -> Message:
    """Queue a message that is for no one person."""
    message = Message(
        len(incident.outbox), kind, channel, address, moment.now, (), note, subjects, 0, expires_at, due_at=due_at
    )
    incident.outbox.save(message)
    return message


def queue_for(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    kind: MessageKind,
    channel: Channel,
    *,
    note: str = "",
    subjects: tuple[str, ...] = (),
    holds: tuple[str, ...] = (),
    expires_at: float | None = None,
    only_to: str | None = None,
) -> bool:
    """Queues a message to each of a person's addresses on a channel.

    Returns False if they have none. It is merged into the last message on the same line if that is unsent and can say
    both.
    """
    if not (addresses := (only_to,) if only_to else responder.addresses(channel)):
        return False
    outbox, people, now, serial = incident.outbox, (responder.number,), moment.now, moment.serial
    rank = incident.priority[responder.roles[0]] if responder.roles else 0
    for address in addresses:
        message = Message(
            len(outbox), kind, channel, address, now, people, note, subjects, rank, expires_at, holds, serial
        )
        last = outbox.last_on_line(message.line)
        if last and last.unsent and _can_share(last, message) and last.number >= responder.since_message:
            last.people = _union(last.people, people)
            last.subjects = _union(last.subjects, subjects)
            last.holds = _union(last.holds, holds)
            last.rank = min(last.rank, rank)
            if kind in ("update", "post") and last.kind == "callout":
                last.kind = "update"  # it leaves even if they answer, and reads as a call-out if it is their first
            elif kind in BRIEFINGS:
                last.kind = min(last.kind, kind, key=BRIEFINGS.index)
            message = last
        outbox.save(message)
    return True


def _can_share(waiting: Message, new: Message) -> bool:
    """Whether a new message can be merged into one that is waiting to leave."""
    if waiting.is_for_group:
        return False
    if waiting.tries and (waiting.lost_tries or waiting.revivals):
        return False  # it waits out a failure that the new one need not
    if waiting.kind in BRIEFINGS:
        # Merged as "needed", it would be withdrawn for whoever has answered, who would miss the news of their post.
        return new.kind in BRIEFINGS and {waiting.kind, new.kind} != {"needed", "post"}
    same_subjects = new.kind in REPORTS or waiting.subjects == new.subjects
    return waiting.kind == new.kind and waiting.note == new.note and same_subjects


def _union(first: tuple[_T, ...], second: tuple[_T, ...]) -> tuple[_T, ...]:
    return tuple(dict.fromkeys(first + second))


def messages_to(incident: Incident, responder: Responder) -> list[Message]:
    """Returns a person's messages since they were last called afresh, oldest first."""
    return incident.outbox.to(responder.number, responder.since_message)


def briefings_to(incident: Incident, responder: Responder) -> list[Message]:
    return [message for message in messages_to(incident, responder) if message.kind in BRIEFINGS]


def open_addresses(incident: Incident, moment: Moment, responder: Responder, channel: PersonalChannel) -> Iterable[str]:
    """Yields a person's addresses that have not failed or opted out. A provider's own failure does not count."""
    for address in responder.addresses(channel):
        last = incident.outbox.last_on_line(line_of(channel, address, responder.number))
        has_failed = last and last.state in LOST and not last.provider_failed and last.number >= responder.tries_from
        if not has_failed and not (channel in OPT_OUT_CHANNELS and address in moment.opted_out):
            yield address


def is_open(incident: Incident, moment: Moment, responder: Responder, channel: PersonalChannel) -> bool:
    return any(open_addresses(incident, moment, responder, channel))


def withdraw(incident: Incident, message: Message, responder: Responder | None = None) -> None:
    """Take back a message, or one person's share of it. One in flight may still arrive, but is not tried again."""
    if message.state not in ("queued", "sending"):
        return
    if responder and len(message.people) > 1:
        if not message.unsent:
            return
        message.people = tuple(number for number in message.people if number != responder.number)
    elif message.state == "queued":
        message.state = "cancelled"
    else:
        message.withdrawn = True
    incident.outbox.save(message)


def hang_up(incident: Incident, moment: Moment, message: Message) -> None:
    """End a call that may still be ringing."""
    if message.channel in CALL_CHANNELS and message.state in ("accepted", "sent") and message.provider_id:
        ringing_until = (message.handed_over_at or 0) + _LONGEST_RING
        subjects = (message.provider_id,)
        asked_already = any(other.subjects == subjects for other in incident.outbox.on_line(message.line))
        if message.kind != "hang_up" and moment.now < ringing_until and not asked_already:
            order = queue(
                incident,
                moment,
                "hang_up",
                message.channel,
                message.address,
                subjects=subjects,
                expires_at=ringing_until,
            )
            order.provider = message.provider  # no other knows the call
            incident.outbox.save(order)
