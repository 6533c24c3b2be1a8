"""Status calls, and the radio plan."""

from functools import partial

from fastapi import APIRouter, Response
from pydantic import Field

from config.channels import PHONE_CALL, StatusChannel
from config.sentences import sentence
from console.bodies.fields import Body, Interval
from console.views.incident import IncidentView
from console.web.requester import Coordinator
from policies.rhythm import radio, status_calls
from policies.state.incident import Incident, Moment
from policies.state.responder import Status

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Status calls and radio"])


class NewStatusCall(Body):
    title: str
    every: Interval
    roles: list[str] = Field(min_length=1)
    channel: StatusChannel = PHONE_CALL
    answer_within: Interval = 300


class NewInterval(Body):
    every: Interval


class GivenStatus(Body):
    person: str
    status: Status
    text: str = Field("", max_length=1000)


class ChannelChange(Body):
    from_: str = Field(alias="from")
    to: str | None = Field(None, description="The channel's fallback in the plan, if left out")


class PatchReport(Body):
    state: radio.ReportedState


@router.post("/status-calls", response_model=IncidentView)
async def add_status_call(requester: Coordinator, incident_id: str, body: NewStatusCall) -> Response:
    return await requester.apply(incident_id, partial(status_calls.add_status_call, **dict(body)))


@router.post("/status-calls/{call_id}", response_model=IncidentView)
async def set_interval(requester: Coordinator, incident_id: str, call_id: str, body: NewInterval) -> Response:
    return await requester.apply(incident_id, partial(status_calls.set_interval, key=call_id, every=body.every))


@router.post("/status-calls/{call_id}/stop", response_model=IncidentView)
async def stop_status_call(requester: Coordinator, incident_id: str, call_id: str) -> Response:
    return await requester.apply(incident_id, partial(status_calls.set_interval, key=call_id, every=None))


@router.post("/statuses", response_model=IncidentView)
async def record_status(requester: Coordinator, incident_id: str, body: GivenStatus) -> Response:
    """A status that was given by radio or phone. It answers that person's status call."""

    def rule(incident: Incident, moment: Moment) -> None:
        responder = incident.responder(body.person)
        status_calls.take_status(
            incident, moment, responder, body.status, by=sentence("entered for them"), text=body.text
        )

    return await requester.apply(incident_id, rule)


@router.post("/radio", response_model=IncidentView)
async def change_channel(requester: Coordinator, incident_id: str, body: ChannelChange) -> Response:
    """Everyone on the channel is told, and its patches are requested anew."""
    return await requester.apply(incident_id, partial(radio.change_channel, old=body.from_, new=body.to))


@router.post("/patches/{patch_id}", response_model=IncidentView)
async def report_patch(requester: Coordinator, incident_id: str, patch_id: str, body: PatchReport) -> Response:
    """Confirms by hand what a gateway would report."""
    return await requester.apply(incident_id, partial(radio.report_patch, patch_id=patch_id, state=body.state))
