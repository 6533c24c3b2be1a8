"""What a message has to say at the moment that it leaves."""

from collections.abc import Hashable
from typing import cast

from policies.notice import Notice, NoticeKind, Shortfall
from policies.rules.alarms import needs_attention
from policies.rules.queueing import messages_to
from policies.rules.relays import relays_of
from policies.state.alarm import Alarm
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, REPORTS, Message
from policies.state.responder import Responder


def briefing_for(incident: Incident, people: list[Responder], kind: NoticeKind = "callout") -> Notice:
    """The situation as it concerns one person, or those who share a phone."""
    head = incident.head
    if head.test:
        return Notice("test", people[0].person.language or incident.plan.language, head.ref, True, head.situation)
    roles = tuple(dict.fromkeys(role for one in people for role in one.roles))
    return Notice(
        kind=kind,
        language=people[0].person.language or incident.plan.language,
        ref=head.ref,
        drill=head.drill,
        situation=head.situation,
        roles=roles or people[0].former_roles,
        radio=incident.radio_of(roles),
        relays=tuple(call.role for call in relays_of(incident, roles) if call.relayed_at is None or kind == "update"),
        wants_answer=any(one.roles and one.answer is None for one in people),
    )


def alike_key(incident: Incident, message: Message) -> Hashable | None:
    """For the messages that go to thousands: all that their notice takes from the message and its one recipient."""
    if message.kind not in ("callout", "stand_down") or len(message.people) != 1:
        return None
    one = incident.muster[message.people[0]]
    person = (one.person.language, one.roles, one.former_roles, one.answer is None)
    return incident, message.kind, message.channel, message.note, person


def notice_for(incident: Incident, message: Message) -> Notice:
    people = [incident.muster[number] for number in message.people]
    if message.kind in BRIEFINGS:
        return briefing_for(incident, people, _briefing_kind(incident, message, people))
    kind, head = cast(NoticeKind, message.kind), incident.head
    alarms = [incident.alarms.all[int(number)] for number in message.subjects if kind in REPORTS]
    alarms = [alarm for alarm in alarms if needs_attention(alarm)]
    calls = [head.roles[alarm.role] for alarm in alarms if alarm.role and kind == "report"]
    return Notice(
        kind=kind,
        language=people[0].person.language or incident.plan.language,
        ref=head.ref,
        drill=head.drill,
        situation=head.situation,
        roles=people[0].roles or people[0].former_roles,
        relays=tuple(call.role for call in relays_of(incident, people[0].roles) if kind == "stand_down"),
        wants_answer=kind in ("hint", "which"),
        note=_note(incident, message, people, alarms),
        shortfalls=tuple(Shortfall(call.role, call.have, call.need) for call in calls),
        refs=message.subjects if kind == "which" else (),
    )


def _note(incident: Incident, message: Message, people: list[Responder], alarms: list[Alarm]) -> str:
    """Made of names, labels and times alone, so that it reads the same in every language."""
    match message.kind:
        case "release":
            return _naming_the_released(incident, message, people)
        case "patch":
            return "\n".join(incident.join_name(incident.head.patches[alarm.subject]) for alarm in alarms)
        case "help":
            return "\n".join(_asking_for_help(incident, alarm) for alarm in alarms)
        case "meeting" | "meeting_off" | "conference":
            sitting = incident.sittings.all[int(message.subjects[0])]
            leader = f" ({incident.label(sitting.leader)})" if sitting.leader else ""
            heading = f"{incident.clock_time(sitting.starts_at, message.created_at)} {sitting.title}{leader}"
            return "\n- ".join((heading, *(sitting.agenda if message.kind == "meeting" else ())))
        case _:
            return message.note


def _asking_for_help(incident: Incident, alarm: Alarm) -> str:
    person = incident.muster[alarm.responder or 0].person
    return ", ".join(
        filter(None, (person.name, alarm.role and incident.label(alarm.role), person.phone, *alarm.quotes[-1:]))
    )


def _naming_the_released(incident: Incident, message: Message, people: list[Responder]) -> str:
    """On a shared phone, someone who is still needed must not take it for their own."""
    if not any(one.roles for one in incident.muster.on_phone(message.address)):
        return message.note
    return f"({', '.join(one.person.name for one in people)}) {message.note}".strip()


def _briefing_kind(incident: Incident, message: Message, people: list[Responder]) -> NoticeKind:
    """The first thing that anyone hears is a call-out, even if the one queued for them never left."""
    if message.kind != "callout":
        for one in people:
            heard = (other.may_have_arrived and other.kind in BRIEFINGS for other in messages_to(incident, one))
            if one.answer is None and not any(heard):
                return "callout"
    return cast(NoticeKind, message.kind)
