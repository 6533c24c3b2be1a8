"""Checking units in, recording their statuses, and ticking duties off."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BeforeValidator, Field

from console.bodies.fields import Body
from console.views.incident import IncidentView
from console.web.requester import Coordinator
from policies.record import duties
from policies.state.unit import UnitStatus, status_spelt
from policies.units import unit_reports

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Units and duties"])

Size = Annotated[int, Field(ge=0, le=unit_reports.MAX_SIZE, strict=True, description="People aboard")]


class UnitCheckIn(Body):
    call_sign: str
    kind: str = Field("", description="Needed for a unit that the plan lacks")
    label: str = ""
    size: Size | None = None


class UnitStatusEntry(Body):
    unit: str = Field(description="Its id, call sign or label")
    status: Annotated[UnitStatus, BeforeValidator(status_spelt)]
    size: Size | None = None


class DutyTick(Body):
    role: str
    duty: str = Field(description="Its id or its words")
    done: bool = True


@router.post("/units", response_model=IncidentView)
async def check_unit_in(requester: Coordinator, incident_id: str, body: UnitCheckIn) -> Response:
    """Checks in the unit with this call sign, and adds it if the plan lacks it."""
    return await requester.apply(incident_id, partial(unit_reports.check_in, **body.model_dump()))


@router.post("/unit-statuses", response_model=IncidentView)
async def enter_unit_status(requester: Coordinator, incident_id: str, body: UnitStatusEntry) -> Response:
    return await requester.apply(incident_id, partial(unit_reports.enter_status, **body.model_dump()))


@router.post("/duties", response_model=IncidentView)
async def tick_duty(requester: Coordinator, incident_id: str, body: DutyTick) -> Response:
    """Marks one of a role's duties at the present stage as done, or as not done after all."""
    return await requester.apply(incident_id, partial(duties.tick_for, **body.model_dump()))
