"""A message that has not arrived and will not be tried again: its people have to be reached another way."""

from typing import Literal

from config.channels import CHANNELS
from config.sentences import Words
from policies.delivery.message_log import log_failure, note_group_not_told
from policies.delivery.relevance import is_wanted
from policies.people.callouts import is_last_hope, try_another_way
from policies.people.notifications import tell_another_way, was_reached
from policies.state.incident import Incident, Moment
from policies.state.message import (
    BRIEFINGS,
    QUESTIONS,
    REPORTS,
    Message,
    MessageKind,
)
from policies.state.responder import Responder

# Status calls have a second channel and an alarm of their own, and the rest are soon of no use.
_NOT_REROUTED: tuple[MessageKind, ...] = (
    *QUESTIONS,
    "read_back",
    "status_call",
    "meeting",
    "meeting_off",
    "conference",
)


def lose(
    incident: Incident,
    moment: Moment,
    message: Message,
    state: Literal["failed", "expired"],
    reason: Words,
    provider_fault: bool = False,
) -> None:
    """Gives up on a message, and tries to reach its people another way."""
    matters = _matters(incident, message)
    message.state = state
    message.give_reason(reason)
    is_stranded = _strand(incident, moment, message, matters, provider_fault)
    incident.outbox.save(message)
    log_failure(incident, moment, message, reason, state)
    if matters and message.is_for_group:
        note_group_not_told(incident, moment, message, reason)
    for responder in (incident.muster[number] for number in message.people if matters):
        if _is_news(incident, message, responder):
            tell_another_way(incident, moment, responder, message)
        elif responder.is_sought and (not _was_an_extra(moment, message) or is_last_hope(incident, responder, message)):
            try_another_way(incident, moment, responder, reason, message.holds)
            if is_stranded or (provider_fault and responder.unreachable):
                responder.cut_off = True
                incident.muster.save(responder)
    if message.kind in REPORTS:  # somebody else may have to be woken
        incident.alarms.touched.update(dict.fromkeys(map(int, message.subjects)))


def rang_out(incident: Incident, moment: Moment, message: Message, reason: Words) -> None:
    """News that nobody picked up has to go another way. A ladder or an alarm repeats its own calls."""
    message.give_reason(reason)
    incident.outbox.save(message)
    if _matters(incident, message) and message.kind not in REPORTS:
        for responder in (incident.muster[number] for number in message.people):
            if _is_news(incident, message, responder) and not (message.kind in BRIEFINGS and responder.is_awaited):
                tell_another_way(incident, moment, responder, message)


def blame_provider(incident: Incident, moment: Moment, message: Message) -> None:
    """Strands a message that failed before its provider was known to be at fault."""
    is_stranded = _strand(incident, moment, message, _matters(incident, message), True)
    incident.outbox.save(message)
    for responder in (incident.muster[number] for number in message.people if is_stranded):
        if message.kind in BRIEFINGS and responder.is_sought and not was_reached(incident, responder):
            responder.cut_off = True
            incident.muster.save(responder)


def _was_an_extra(moment: Moment, message: Message) -> bool:
    """A site that has no pagers is not to ring everyone at once because its ladder names them beside SMS."""
    return message.channel not in moment.channels and not CHANNELS[message.channel].is_standard


def _is_news(incident: Incident, message: Message, responder: Responder) -> bool:
    """Whether it tells them something, as against calling them out."""
    if message.kind in ("update", "post"):
        return was_reached(incident, responder)
    return message.kind not in BRIEFINGS or (
        message.kind == "callout" and responder.attends and not responder.is_sought
    )


def _matters(incident: Incident, message: Message) -> bool:
    return is_wanted(incident, message) and message.kind not in _NOT_REROUTED


def _strand(incident: Incident, moment: Moment, message: Message, matters: bool, provider_fault: bool) -> bool:
    message.provider_failed = provider_fault and message.channel in moment.channels
    is_stranded = message.provider_failed and matters and bool(message.people)
    message.stranded_at = moment.now if is_stranded and not incident.overview.test else None
    return is_stranded
