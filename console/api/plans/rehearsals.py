"""Rehearsing a loaded plan."""

from fastapi import APIRouter, Response

from console.bodies.rehearsal import Rehearsal
from console.views.rehearsal import rehearse
from console.web.requester import Coordinator, as_response
from dispatcher.rehearsal.forecast import Forecast

router = APIRouter(tags=["Plans"])


@router.post("/rehearsals", response_model=Forecast)
async def rehearse_plan(requester: Coordinator, body: Rehearsal) -> Response:
    """Sends and stores nothing. Times are seconds from the activation, and null is never."""
    return as_response(await rehearse(requester.hub, body))
