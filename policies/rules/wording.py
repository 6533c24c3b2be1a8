"""What a message has to say at the moment that it leaves."""

from typing import cast

from policies.notice import Notice, NoticeKind, Shortfall
from policies.rules.alarms import needs_attention
from policies.rules.queueing import messages_to
from policies.rules.relays import relays_of
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, Message
from policies.state.responder import Responder


def radio_of(incident: Incident, roles: tuple[str, ...]) -> tuple[str, ...]:
    plan = incident.plan
    return tuple(dict.fromkeys((*plan.radio.initial, *(key for role in roles for key in plan.roles[role].radio))))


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
        radio=radio_of(incident, roles),
        relays=tuple(call.role for call in relays_of(incident, roles) if call.relayed_at is None or kind == "update"),
        wants_answer=any(one.roles and one.answer is None for one in people),
    )


def notice_for(incident: Incident, message: Message) -> Notice:
    people = [incident.muster[number] for number in message.people]
    if message.kind in BRIEFINGS:
        return briefing_for(incident, people, _briefing_kind(incident, message, people))
    kind, head = cast(NoticeKind, message.kind), incident.head
    alarms = [incident.alarms.all[int(number)] for number in message.subjects if kind == "report"]
    calls = [head.roles[alarm.role] for alarm in alarms if alarm.role and needs_attention(alarm)]
    return Notice(
        kind=kind,
        language=people[0].person.language or incident.plan.language,
        ref=head.ref,
        drill=head.drill,
        situation=head.situation,
        roles=people[0].roles or people[0].former_roles,
        relays=tuple(call.role for call in relays_of(incident, people[0].roles) if kind == "stand_down"),
        wants_answer=kind in ("hint", "which"),
        note=_naming_the_released(incident, message, people) if kind == "release" else message.note,
        shortfalls=tuple(Shortfall(call.role, call.have, call.need) for call in calls),
        refs=message.subjects if kind == "which" else (),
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
