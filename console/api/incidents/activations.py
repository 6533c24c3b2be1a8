"""Starting an incident."""

from fastapi import APIRouter, Response

from console.bodies.incidents import Activation
from console.views.incident import IncidentView, incident_view
from console.views.previews import Preview, preview_of
from console.web.requester import Operator, Viewer
from dispatcher.commands import activations, proposals
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(prefix="/incidents", tags=["Incidents"])


@router.post("", status_code=201, response_model=IncidentView)
async def activate(requester: Operator, body: Activation) -> Response:
    """Answers once the call-out is stored: from then on it is sent even if the daemon restarts."""

    async def command(work: UnitOfWork) -> IncidentView:
        if body.proposal:
            incident = await proposals.accept(work, body.proposal, body.request())
        else:
            incident = await activations.activate(work, body.request())
        return incident_view(incident, work.moment, requester.translate)

    return await requester.do(command, 201)


@router.post("/preview", response_model=Preview)
async def preview_activation(requester: Viewer, body: Activation) -> Response:
    """Sends nothing. The ref in the texts is a sample."""

    async def command(work: UnitOfWork) -> Preview:
        return preview_of(
            await activations.preview(work, body.request()),
            work.moment,
            requester.hub.settings.public_url,
            requester.translate,
        )

    return await requester.do(command)
