"""Changing an incident, and ending it."""

from functools import partial

from fastapi import APIRouter, Response
from pydantic import Field

from console.bodies.fields import Body, Position
from console.views.change_effects import ChangePreview, Rule, change_preview
from console.views.incident import IncidentView
from console.web.requester import Operator, Viewer
from policies.operations import changes
from policies.operations.stand_down import stand_down as end_incident
from policies.plan.schema import AXES

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Changes"])


class Change(Body):
    stage: str | None = None
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str | None = None
    position: Position | None = None
    places: dict[str, str] | None = Field(None, description="Merged into those that stand; an empty one is put back")
    first_report: dict[str, str] | None = Field(None, description="Merged likewise; an empty field is taken back")

    def rule(self) -> Rule:
        axes: dict[str, str | None] = {axis: getattr(self, axis) for axis in AXES}
        given = changes.Change(axes, self.text, self.position, self.places or {}, self.first_report or {})
        return partial(changes.change, given=given)


class StandDown(Body):
    text: str | None = None


@router.post("/changes", response_model=IncidentView)
async def change_incident(desk: Operator, incident_id: str, body: Change) -> Response:
    """Newly matched roles are called, and everyone already asked gets one update. An upgrade releases nobody."""
    return await desk.apply(incident_id, body.rule())


@router.post("/changes/preview", response_model=ChangePreview)
async def preview_change(desk: Viewer, incident_id: str, body: Change) -> Response:
    """Sends nothing."""
    return await desk.show(incident_id, partial(change_preview, body.rule(), desk.hub.settings.public_url))


@router.post("/stand-down", response_model=IncidentView)
async def stand_down(desk: Operator, incident_id: str, body: StandDown | None = None) -> Response:
    """Cancels what has not left, and tells everyone who may have been reached."""
    return await desk.apply(incident_id, partial(end_incident, text=(body and body.text) or ""), on_tests=True)
