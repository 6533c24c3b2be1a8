"""The people of an incident, as the API and the pages show them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from config.channels import Channel
from config.sentences import Translate, in_language, stored_in_language
from console.views.shown_states import PersonShownAs, person_shown_as, state_of
from console.views.times import when
from policies.exchange.notice import Answer
from policies.outgoing.queueing import messages_to
from policies.people.shifts import shift_ends_at
from policies.plan.free_text import folded
from policies.plan.schema import Order
from policies.plan.situation import option_named
from policies.state.incident import Incident, Moment
from policies.state.message import MessageState
from policies.state.responder import NotCounted, Responder, ResponderState, Status


@dataclass
class Named:
    id: str
    name: str


@dataclass
class Delivery:
    """The latest message on one channel."""

    channel: Channel
    kind: str
    state: MessageState
    reason: str
    local_reason: str  # in the reader's language
    at: datetime


@dataclass
class DoubtView:
    """An unclear reply that its sender has not confirmed. `counts_until` is set while their yes still counts."""

    text: str
    since: datetime
    counts_until: datetime | None


@dataclass
class PersonView:
    id: str
    name: str
    organisation: str | None
    call_sign: str | None
    phone: str | None
    roles: list[str]
    order: Order
    post: str | None
    relieves_at: datetime | None
    shift_ends_at: datetime | None
    state: ResponderState
    shown_as: PersonShownAs
    counts: bool
    not_counted: NotCounted | None
    committed_to: str | None
    taken_from: str | None
    doubt: DoubtView | None
    heading_to: str | None
    note: str | None
    answer: Answer | None
    answered_at: datetime | None
    eta_minutes: int | None
    expected_at: datetime | None
    checked_in_at: datetime | None
    checked_out_at: datetime | None
    status: Status | None
    status_at: datetime | None
    unreachable: str | None
    local_unreachable: str | None  # in the reader's language
    opted_out: bool
    deliveries: list[Delivery]


def named(responder: Responder) -> Named:
    return Named(responder.person.id, responder.person.name)


def asked(
    incident: Incident, after: int | None = None, role: str = "", state: str = "", search: str = ""
) -> Iterator[Responder]:
    """Yields the matching people who have been asked, in the order of their first contact, which never changes."""
    role, words = role and option_named("role", incident.plan.roles, role), folded(search).split()
    everyone = incident.muster.everyone
    for number in range(0 if after is None else after + 1, len(everyone)):
        responder = everyone[number]
        if responder.asked_at is None or (state and state_of(incident, responder) != state):
            continue
        if (not role or role in (responder.roles or responder.former_roles)) and responder.person.matches(words):
            yield responder


def _doubt_view(responder: Responder) -> DoubtView | None:
    if not (responder.roles and (doubt := responder.doubt)):
        return None
    return DoubtView("\n".join(doubt.texts), when(doubt.began_at), when(doubt.counts_until) if responder.post else None)


def person_view(incident: Incident, moment: Moment, responder: Responder, translate: Translate) -> PersonView:
    person = responder.person
    latest = {message.channel: message for message in messages_to(incident, responder)}
    return PersonView(
        id=person.id,
        name=person.name,
        organisation=person.organisation,
        call_sign=person.call_sign,
        phone=next(iter(responder.phones), None),
        roles=list(responder.roles or responder.former_roles),
        post=responder.post,
        order=responder.order,
        relieves_at=when(responder.relief.due_at) if responder.relief else None,
        shift_ends_at=when(shift_ends_at(incident, responder)),
        state=state_of(incident, responder),
        shown_as=person_shown_as(incident, responder),
        counts=responder.post is not None and not responder.relief,
        not_counted=responder.not_counted,
        committed_to=responder.committed_to,
        taken_from=responder.taken_from,
        doubt=_doubt_view(responder) if incident.active else None,
        heading_to=responder.heading_to or None,
        note=responder.note or None,
        answer=responder.answer,
        answered_at=when(responder.answered_at),
        eta_minutes=responder.eta_minutes,
        expected_at=when(responder.expected_at),
        checked_in_at=when(responder.checked_in_at),
        checked_out_at=when(responder.checked_out_at),
        status=responder.status,
        status_at=when(responder.status_at),
        unreachable=responder.unreachable,
        local_unreachable=responder.unreachable
        and stored_in_language(responder.unreachable, responder.unreachable_said, translate),
        opted_out=any(phone in moment.opted_out for phone in responder.mobiles),
        deliveries=[
            Delivery(
                one.channel,
                one.kind,
                one.state,
                one.reason,
                in_language(one.reason_words, translate),
                when(one.handed_over_at or one.created_at),
            )
            for one in latest.values()
        ],
    )
