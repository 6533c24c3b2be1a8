"""Communications tests, and their reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from fastapi import APIRouter, Response
from pydantic import Field

from config.refusals import NotFound
from config.sentences import sentence
from console.bodies.fields import Body, Interval
from console.views.times import when
from console.web.requester import Operator, Viewer
from dispatcher.commands.comms_tests import start_test
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.outgoing.queueing import PERSONAL_CHANNELS, messages_to
from policies.plan.schema import PersonalChannel, TestScope
from policies.state.incident import Incident, Moment
from policies.state.message import MessageState
from policies.state.responder import Responder

router = APIRouter(prefix="/tests", tags=["Readiness"])


class NewTest(Body):
    plan: str
    roles: list[str] = Field([], description="Every role, if empty")
    channels: list[PersonalChannel] = Field(list(PERSONAL_CHANNELS), min_length=1)
    answer_within: Interval = 1800


@dataclass
class Try:
    """Seconds count from the start of the test."""

    channel: str
    state: MessageState
    reason: str
    delivered_after: float | None
    confirmed_after: float | None


@dataclass
class TestedPerson:
    id: str
    name: str
    roles: list[str]
    confirmed: bool
    channels: list[Try]


@dataclass
class ChannelResult:
    channel: str
    tried: int
    delivered: int
    confirmed: int
    median_seconds: float | None


@dataclass
class TestReport:
    id: str
    ref: str
    running: bool
    started_at: datetime
    ends_at: datetime
    confirmed: int
    channels: list[ChannelResult]
    people: list[TestedPerson]


@router.post("", status_code=201, response_model=TestReport)
async def start_communications_test(desk: Operator, body: NewTest) -> Response:
    """A marked drill that asks every tier of the roles only to confirm. Refused while an incident is live."""
    channels = tuple(dict.fromkeys(body.channels))
    scope = TestScope.model_construct(roles=tuple(body.roles), channels=channels, answer_within=body.answer_within)

    async def command(work: UnitOfWork) -> TestReport:
        return report_of(await start_test(work, await work.state.plans.named(work.tx, body.plan), scope), work.moment)

    return await desk.do(command, 201)


@router.get("/{incident_id}", response_model=TestReport)
async def read_test_report(desk: Viewer, incident_id: str) -> Response:
    """Who was reached on which channel, and how fast. Those who did not confirm come first."""
    return await desk.show(incident_id, report_of)


def report_of(incident: Incident, _moment: Moment) -> TestReport:
    overview = incident.overview
    if overview.test is None:
        raise NotFound(sentence("Incident {ref} is not a communications test", ref=overview.ref))
    people = sorted((_person(incident, one) for one in incident.muster.everyone), key=lambda one: one.confirmed)
    results = (_result(channel, (one for person in people for one in person.channels)) for channel in PERSONAL_CHANNELS)
    return TestReport(
        id=overview.id,
        ref=overview.ref,
        running=incident.active,
        started_at=when(overview.activated_at),
        ends_at=when(overview.stood_down_at or overview.test.ends_at),
        confirmed=sum(person.confirmed for person in people),
        channels=[result for result in results if result.tried],
        people=people,
    )


def _person(incident: Incident, responder: Responder) -> TestedPerson:
    def after(moment: float | None) -> float | None:
        return None if moment is None else round(max(moment - incident.overview.activated_at, 0), 1)

    confirmed: dict[str, float] = dict(responder.confirmations)
    best = {m.channel: m for m in sorted(messages_to(incident, responder), key=lambda m: m.state == "delivered")}
    tries = [Try(c, m.state, m.reason, after(m.delivered_at), after(confirmed.get(c))) for c, m in best.items()]
    return TestedPerson(responder.person.id, responder.person.name, list(responder.roles), bool(confirmed), tries)


def _result(channel: str, everything: Iterable[Try]) -> ChannelResult:
    tries = [one for one in everything if one.channel == channel]
    times = [one.confirmed_after for one in tries if one.confirmed_after is not None]
    delivered = sum(one.state == "delivered" or one.confirmed_after is not None for one in tries)
    return ChannelResult(channel, len(tries), delivered, len(times), median(times) if times else None)
