"""Answers, check-outs, relays and acknowledgements that a coordinator records for other people."""

from functools import partial

from fastapi import APIRouter, Response

from console.bodies.fields import Body, Minutes
from console.views.incident import IncidentView
from console.web.requester import Coordinator
from policies.attention import alarms
from policies.exchange.notice import Answer
from policies.people import answers, punctuality
from policies.roles import relays

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Answers"])


class GivenAnswer(Body):
    person: str
    answer: Answer
    eta_minutes: Minutes | None = None


class CheckOut(Body):
    person: str


class LateArrival(Body):
    person: str


@router.post("/answers", response_model=IncidentView)
async def answer_for_someone(requester: Coordinator, incident_id: str, body: GivenAnswer) -> Response:
    """An answer taken by phone or radio. It also settles that person's unclear reply."""
    rule = partial(answers.answer_for, person_id=body.person, given=body.answer, eta_minutes=body.eta_minutes)
    return await requester.apply(incident_id, rule)


@router.post("/accept-eta", response_model=IncidentView)
async def accept_eta(requester: Coordinator, incident_id: str, body: LateArrival) -> Response:
    """Counts someone whose arrival is later than their role allows."""
    return await requester.apply(incident_id, partial(punctuality.accept_eta, person_id=body.person))


@router.post("/check-outs", response_model=IncidentView)
async def check_out(requester: Coordinator, incident_id: str, body: CheckOut) -> Response:
    """Someone who had arrived has left. It may be recorded after the stand-down too."""
    return await requester.apply(incident_id, partial(answers.check_out, person_id=body.person))


@router.post("/relays/{role}", response_model=IncidentView)
async def confirm_relay(requester: Coordinator, incident_id: str, role: str) -> Response:
    """A `via` role has been told."""
    return await requester.apply(incident_id, partial(relays.confirm_relay, role=role))


@router.post("/alarms/{alarm_id}/acknowledge", response_model=IncidentView)
async def acknowledge_alarm(requester: Coordinator, incident_id: str, alarm_id: int) -> Response:
    return await requester.apply(incident_id, partial(alarms.acknowledge, number=alarm_id))
