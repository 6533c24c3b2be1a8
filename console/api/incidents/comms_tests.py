"""Communications tests, and their reports."""

from functools import partial

from fastapi import APIRouter, Response
from pydantic import Field

from config.channels import PERSONAL_CHANNELS, STANDARD_CHANNELS, PersonalChannel
from console.bodies.fields import Body, Interval
from console.views.comms_tests import TestReport, report_of
from console.web.requester import Operator, Viewer
from dispatcher.commands.comms_tests import start_test
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.schema import TestScope

router = APIRouter(prefix="/tests", tags=["Readiness"])


class NewTest(Body):
    plan: str
    roles: list[str] = Field([], description="Every role, if empty")
    channels: list[PersonalChannel] = Field(
        list(STANDARD_CHANNELS), min_length=1, description="If left out, other channels with a provider are added"
    )
    answer_within: Interval = 1800


@router.post("", status_code=201, response_model=TestReport)
async def start_communications_test(requester: Operator, body: NewTest) -> Response:
    """A marked drill that asks every tier of the roles only to confirm. Refused while an incident is live."""
    channels = tuple(dict.fromkeys(body.channels)) if "channels" in body.model_fields_set else PERSONAL_CHANNELS
    scope = TestScope.model_construct(roles=tuple(body.roles), channels=channels, answer_within=body.answer_within)

    async def command(work: UnitOfWork) -> TestReport:
        test = await start_test(work, await work.state.plans.named(work.tx, body.plan), scope)
        return report_of(test, work.moment, requester.translate)

    return await requester.do(command, 201)


@router.get("/{incident_id}", response_model=TestReport)
async def read_test_report(requester: Viewer, incident_id: str) -> Response:
    """Who was reached on which channel, and how fast. Those who did not confirm come first."""
    return await requester.show(incident_id, partial(report_of, translate=requester.translate))
