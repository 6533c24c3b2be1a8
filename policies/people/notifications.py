"""News for people who have been called: updates, releases, stand-downs and coordinators' messages."""

from collections.abc import Iterable

from msgspec.structs import replace

from config.channels import (
    CALL_CHANNELS,
    ONE_WAY_CHANNELS,
    OPT_OUT_CHANNELS,
    PERSONAL_CHANNELS,
    TEXT_CHANNELS,
    TEXT_REPLY_CHANNELS,
    WAKING_TEXT_CHANNELS,
    PersonalChannel,
)
from config.handsets import text_route
from config.sentences import Words, sentence
from policies.attention.alarms import raise_alarm
from policies.outgoing.queueing import hang_up, is_open, messages_to, queue_for, withdraw
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, FAREWELLS, LOST, REPORTS, Message, MessageKind, name_of
from policies.state.responder import Responder
from rosters.mentions import named


def was_reached(incident: Incident, responder: Responder) -> bool:
    """Whether the person knows of the incident, or may know."""
    if responder.answer or responder.missed_release:
        return True
    return any(
        message.may_have_arrived for message in messages_to(incident, responder) if message.kind not in FAREWELLS
    )


def channels_used(incident: Incident, moment: Moment, responder: Responder) -> list[PersonalChannel]:
    """Returns the channels to send news on: those that have reached the person, or else one that may.

    A call is left out if a text that wakes a sleeper goes too. A page does not count, as nothing shows that it arrived,
    and someone who was only paged also gets a text on the phone that they answered from.
    """
    used = {message.channel for message in _still_standing(incident, responder) if message.may_have_arrived}
    # Someone who answered by radio may have left their phone behind.
    used |= {text_route(handset)[0] for handset in responder.voices if handset not in responder.phones}
    usable = [one for one in PERSONAL_CHANNELS if one in used and is_open(incident, moment, responder, one)]
    if responder.answered_by_phone and usable and set(usable) <= set(ONE_WAY_CHANNELS):
        sending = (one for one in TEXT_REPLY_CHANNELS if one in moment.channels)
        usable += [one for one in sending if is_open(incident, moment, responder, one)][:1]
    needs_no_call = any(one in usable and one not in ONE_WAY_CHANNELS for one in WAKING_TEXT_CHANNELS)
    needed = [channel for channel in usable if not (needs_no_call and channel in CALL_CHANNELS)]
    return needed or _worth_trying(incident, moment, responder)[:1]


def _still_standing(incident: Incident, responder: Responder) -> list[Message]:
    """Returns a person's messages, with those from before they were asked afresh unless they heard a release since."""
    return incident.outbox.to(responder.number, 0 if responder.missed_release else responder.since_message)


def _worth_trying(incident: Incident, moment: Moment, responder: Responder) -> list[PersonalChannel]:
    """Returns a person's channels. Those that have failed come last, since the fault may have been the provider's."""
    known = [
        channel
        for channel in moment.in_use(PERSONAL_CHANNELS)
        if any(channel not in OPT_OUT_CHANNELS or one not in moment.opted_out for one in responder.addresses(channel))
    ]
    return sorted(known, key=lambda channel: not is_open(incident, moment, responder, channel))


def tell(incident: Incident, moment: Moment, responder: Responder, kind: MessageKind, note: str = "") -> None:
    channels = channels_used(incident, moment, responder)
    for channel in channels:
        queue_for(incident, moment, responder, kind, channel, note=note)
    if not channels:
        _could_not_tell(incident, moment, responder, kind, sentence("every way to reach them has failed"))


def tell_by_text(incident: Incident, moment: Moment, responder: Responder, kind: MessageKind) -> None:
    """Sends one short text, by choice to what they last answered on, or uses any other way if it cannot."""
    answered_on = [text_route(handset)[0] for handset in responder.voices[-1:]]
    channels = moment.in_use((*answered_on, *WAKING_TEXT_CHANNELS))
    if channel := next((one for one in channels if is_open(incident, moment, responder, one)), None):
        queue_for(incident, moment, responder, kind, channel)
        # A post may bring another order or place, so no other device is left with the old one.
        for other in channels_used(incident, moment, responder) if kind == "post" else ():
            if other != channel and other in WAKING_TEXT_CHANNELS:
                queue_for(incident, moment, responder, kind, other)
    else:
        tell(incident, moment, responder, kind)


def taking_part(people: Iterable[Responder]) -> list[Responder]:
    """Returns those who are taking part, or who still may."""
    present = (one for one in people if one.roles and one.state not in ("declined", "unreachable"))
    return [one for one in present if one.attends or not one.committed_to]


def announce(incident: Incident, moment: Moment, people: Iterable[Responder], kind: MessageKind, note: str) -> None:
    """Tells those who are taking part, and those who said no but also hold a role that is only informed."""
    for one in people:
        is_informed = one.state == "declined" and any(
            incident.overview.roles[role].order == "inform" for role in one.roles
        )
        if is_informed or taking_part([one]):
            tell(incident, moment, one, kind, note)


def send_update(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Queues one update for a person, unless a message that is still unsent will carry the news."""
    if not was_reached(incident, responder):
        return
    briefings = [message for message in messages_to(incident, responder) if message.kind in BRIEFINGS]
    if responder.answer is None and briefings and all(message.unsent for message in briefings):
        return
    for channel in channels_used(incident, moment, responder):
        queue_for(incident, moment, responder, "update", channel)
    for message in briefings:
        # Tried again, it would say the old stage after the update has said the new one.
        is_on_its_way = message.state == "sending" or (message.state == "queued" and not message.unsent)
        if is_on_its_way and not message.withdrawn:
            queue_for(incident, moment, responder, "update", message.channel, holds=message.holds)
            withdraw(incident, message)
        elif message.kind == "update" and incident.outbox.last_on_line(message.line) is not message:
            withdraw(incident, message, responder)  # it was waiting out a failure, and would say the same


def bid_farewell(incident: Incident, moment: Moment, responder: Responder, kind: MessageKind, note: str) -> None:
    """Stop calling a person, and tell them so if they may have heard."""
    stop_calling(incident, moment, responder)
    if not was_reached(incident, responder):
        return
    tell(incident, moment, responder, kind, note)
    # A text that called them is not left as the last word, even where one has failed since or the number has changed.
    for message in _still_standing(incident, responder):
        if message.channel in TEXT_CHANNELS and message.kind in BRIEFINGS and message.may_have_arrived:
            last = incident.outbox.last_on_line(message.line)
            is_told = last and last.kind == kind and responder.number in last.people and last.unsent
            if not is_told and message.handset not in moment.opted_out:
                queue_for(incident, moment, responder, kind, message.channel, note=note, only_to=message.address)


def stop_calling(incident: Incident, moment: Moment, responder: Responder) -> None:
    for message in messages_to(incident, responder):
        if message.kind in FAREWELLS or (message.kind in REPORTS and _is_about_open_alarms(incident, message)):
            continue
        withdraw(incident, message, responder)
        sharers = (incident.muster[number] for number in message.people if number != responder.number)
        if not incident.active or not any(one.roles for one in sharers):
            withdraw(incident, message)
            hang_up(incident, moment, message)


def _is_about_open_alarms(incident: Incident, message: Message) -> bool:
    return any(incident.alarms.all[int(number)].needs_attention for number in message.subjects)


def tell_another_way(incident: Incident, moment: Moment, responder: Responder, lost: Message) -> None:
    """Sends a lost message's news on a further channel, unless it is on its way by another already."""
    copies = [
        message
        for message in messages_to(incident, responder)
        if (message.kind, message.note) == (lost.kind, lost.note)
        and message.created_at >= lost.created_at
        and message.address in responder.addresses(message.channel)  # a former number may be another's
    ]
    if any(message.state not in (*LOST, "unanswered") for message in copies):
        return
    # A shortfall is not worth ringing anybody for.
    for channel in () if lost.kind == "readiness" else _worth_trying(incident, moment, responder):
        if all(copy.channel != channel for copy in copies):
            # Dated like the one that it replaces, or two failing channels would hand it back and forth.
            back_then = replace(moment, now=lost.created_at)
            queue_for(incident, back_then, responder, lost.kind, channel, note=lost.note, subjects=lost.subjects)
            return
    if lost.kind in ("callout", "reminder", "needed") and (responder.answered_at or 0) >= lost.created_at:
        return  # they have answered it, so it reached them somehow
    # That a channel has no provider explains less than why one that has failed.
    last = next((copy for copy in reversed(copies) if copy.channel in moment.channels), lost)
    _could_not_tell(incident, moment, responder, lost.kind, last.reason_words or sentence("Nobody picked up"))


def _could_not_tell(incident: Incident, moment: Moment, responder: Responder, kind: MessageKind, reason: Words) -> None:
    quiet = kind in (*REPORTS, "readiness")  # the alarm that a report was about goes on to the next person by itself
    if quiet or responder.attends or responder.answer == "limited":
        text = sentence(
            "{name} did not get the {message}: {reason}",
            name=named(responder.person),
            message=name_of(kind),
            reason=reason,
        )
        subject = f"{responder.number} {kind}"
        raise_alarm(incident, moment, "not_told", subject, text, responder=responder, quiet=quiet)
