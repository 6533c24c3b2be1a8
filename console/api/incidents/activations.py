"""Starting an incident."""

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from console.bodies.fields import Body, Position
from console.views.incident import IncidentView, incident_view
from console.views.previews import Preview, preview_of
from console.web.requester import Operator, Viewer
from dispatcher.commands import activations, proposals
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(prefix="/incidents", tags=["Incidents"])


class Activation(Body):
    plan: str
    stage: str
    drill: StrictBool
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str | None = None
    position: Position | None = None
    requested_by: str | None = None
    first_report: dict[str, str] | None = None
    places: dict[str, str] | None = Field(None, description="Those that are not where the plan has them, by key")
    proposal: str | None = Field(None, description="The id of the CAP proposal that this accepts")

    def request(self) -> activations.Activation:
        return activations.Activation(**self.model_dump(exclude_none=True, exclude={"proposal"}))


@router.post("", status_code=201, response_model=IncidentView)
async def activate(desk: Operator, body: Activation) -> Response:
    """Answers once the call-out is stored: from then on it is sent even if the daemon restarts."""

    async def command(work: UnitOfWork) -> IncidentView:
        if body.proposal:
            return incident_view(await proposals.accept(work, body.proposal, body.request()), work.moment)
        return incident_view(await activations.activate(work, body.request()), work.moment)

    return await desk.do(command, 201)


@router.post("/preview", response_model=Preview)
async def preview_activation(desk: Viewer, body: Activation) -> Response:
    """Sends nothing. The ref in the texts is a sample."""

    async def command(work: UnitOfWork) -> Preview:
        return preview_of(await activations.preview(work, body.request()), work.moment, desk.hub.settings.public_url)

    return await desk.do(command)
