"""What a responder's own page shows."""

from dataclasses import dataclass
from typing import Literal

from channels.wording.briefing import Briefing, brief
from channels.wording.orders import relayed_order
from console.views.absence import Absence, absence_of
from dispatcher.access.links import link_holder
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery.notices import briefing_for, relay_order
from policies.delivery.remarks import is_sitting_out
from policies.exchange.notice import Answer
from policies.operations.comms_test import linked_by
from policies.people.shifts import shift_ends_at
from policies.plan.schema import Order
from policies.record import duties
from policies.replies.page_answers import Question, question_for
from policies.roles import relays
from policies.state.incident import Incident
from policies.state.responder import NotCounted, Responder
from policies.state.role_call import ReliefState

Heading = Literal[Order, "relief", "on_duty", "if_coming"]


@dataclass
class OwnRelay:
    role: str
    label: str
    told: bool
    order: Order
    words: str  # what to tell them


@dataclass
class OwnDuty:
    id: str
    role: str  # its label
    text: str
    done_at: str | None


@dataclass
class Shift:
    ends_at: str
    relief: ReliefState | None


@dataclass
class OwnPage:
    """Times are as the plan's clocks show them."""

    name: str
    briefing: Briefing
    ended: str  # the phrase that says why they are no longer needed
    heading: Heading | None  # None for someone who has no role here
    question: Question
    shift: Shift | None
    confirmed: bool | None  # None unless this is a communications test
    answer: Answer | None
    eta_minutes: int | None
    asks_eta: bool
    not_counted: NotCounted | None
    left_for: str | None  # a ref
    relays: list[OwnRelay]
    duties: list[OwnDuty]
    absence: Absence | None  # None for someone who is not in the roster


async def own_page(token: str, work: UnitOfWork, by: str = "") -> OwnPage:
    incident, responder = await link_holder(work, token)
    notice, is_test = briefing_for(incident, work.moment, [responder]), incident.overview.test is not None
    roles = () if is_test else responder.roles
    listed = work.state.roster.listed(responder.person)
    answer = None if responder.not_counted in ("elsewhere", "doubt") else responder.answer  # it must be given again
    return OwnPage(
        name=responder.person.name,
        briefing=brief(incident.plan, notice),
        ended=_why_ended(incident, responder),
        heading=_heading(responder) if roles else None,
        question=question_for(incident, responder),
        shift=_shift(incident, responder, work.now),
        confirmed=linked_by(by) in dict(responder.confirmations) if is_test else None,
        answer=answer,
        eta_minutes=responder.eta_minutes if answer and responder.order == "go" else None,
        asks_eta=responder.order == "go" and not (responder.relief and responder.relief.due_at > work.now),
        not_counted=responder.not_counted,
        left_for=responder.left_for,
        relays=[
            OwnRelay(
                role=call.role,
                label=incident.label(call.role),
                told=call.relayed_at is not None,
                order=call.order,
                words=relayed_order(incident.plan, notice, relay_order(incident, call, notice.go_to)),
            )
            for call in relays.relays_of(incident, responder.roles)
        ],
        duties=[
            OwnDuty(one.id, incident.label(one.role), one.text, _done_at(incident, one, work.now))
            for one in duties.duties_of(incident, roles)
        ],
        absence=await absence_of(work, listed) if listed else None,
    )


def _why_ended(incident: Incident, responder: Responder) -> str:
    if not incident.active:
        return "page.stood_down"
    if responder.state != "released":
        return ""
    return "page.relieved" if responder.rests_until else "page.released"


def _heading(responder: Responder) -> Heading:
    """Chooses the page's heading. People who have arrived, or are not expected, must not be told to go now."""
    if responder.relief:
        return "relief"
    if responder.order != "go":
        return responder.order
    if responder.state == "arrived":
        return "on_duty"
    return "if_coming" if is_sitting_out(responder) or responder.committed_to else "go"


def _done_at(incident: Incident, duty: duties.Duty, now: float) -> str | None:
    return incident.clock_time(duty.tick.done_at, now) if duty.tick else None


def _shift(incident: Incident, responder: Responder, now: float) -> Shift | None:
    if (ends_at := shift_ends_at(incident, responder)) is None or responder.post is None:
        return None
    relief = incident.overview.roles[responder.post].relief if responder.outgoing else None
    return Shift(incident.clock_time(ends_at, now), relief)
