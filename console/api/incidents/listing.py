"""Reading incidents."""

from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from console.views.incident import IncidentView, incident_view
from console.views.incident_list import Incidents, find_incidents
from console.views.paging import Paged
from console.views.people import PersonView, asked, person_view
from console.web.requester import Viewer, as_response
from policies.state.incident import Incident, Moment
from policies.state.responder import ResponderState

router = APIRouter(prefix="/incidents", tags=["Incidents"])


@dataclass
class People:
    people: list[PersonView]
    next_cursor: str | None


@router.get("", response_model=Incidents)
async def list_incidents(
    requester: Viewer, window: Paged, status: Literal["active", "stood_down"] | None = None
) -> Response:
    """Newest first, without their people and alarms."""
    return as_response(await find_incidents(requester.hub, window, status))


@router.get("/{incident_id}", response_model=IncidentView)
async def read_incident(requester: Viewer, incident_id: str) -> Response:
    """Wherever an incident's id is asked for, its ref will do."""
    return await requester.show(incident_id, partial(incident_view, translate=requester.translate))


@router.get("/{incident_id}/people", response_model=People)
async def list_people(
    requester: Viewer,
    incident_id: str,
    window: Paged,
    role: str = "",
    state: ResponderState | None = None,
    search: Annotated[str, Query(max_length=100)] = "",
) -> Response:
    def people(incident: Incident, moment: Moment) -> People:
        fetched = list(islice(asked(incident, window.after, role, state or "", search), window.fetch))
        page, cursor = window.cut(fetched, lambda responder: responder.number)
        return People([person_view(incident, moment, responder, requester.translate) for responder in page], cursor)

    return await requester.show(incident_id, people)
