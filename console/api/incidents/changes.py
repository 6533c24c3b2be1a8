"""Changing an incident, and ending it."""

from functools import partial

from fastapi import APIRouter, Response

from console.bodies.fields import Body
from console.bodies.incidents import Change
from console.views.change_effects import ChangePreview
from console.views.incident import IncidentView
from console.web.requester import Operator, Viewer
from policies.operations.stand_down import stand_down as end_incident

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Changes"])


class StandDown(Body):
    text: str | None = None


@router.post("/changes", response_model=IncidentView)
async def change_incident(requester: Operator, incident_id: str, body: Change) -> Response:
    """Newly matched roles are called, and everyone already asked gets one update. An upgrade releases nobody."""
    return await requester.apply(incident_id, body.rule())


@router.post("/changes/preview", response_model=ChangePreview)
async def preview_change(requester: Viewer, incident_id: str, body: Change) -> Response:
    """Sends nothing."""
    return await requester.preview(incident_id, body.rule())


@router.post("/stand-down", response_model=IncidentView)
async def stand_down(requester: Operator, incident_id: str, body: StandDown | None = None) -> Response:
    """Cancels what has not left, and tells everyone who may have been reached."""
    return await requester.apply(incident_id, partial(end_incident, text=(body and body.text) or ""), on_tests=True)
