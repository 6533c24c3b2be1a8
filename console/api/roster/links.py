"""Making and revoking responders' links."""

from fastapi import APIRouter, Response
from pydantic import Field

from console.api.roster.duty import Someone
from console.bodies.fields import Body
from console.views.duty import link_view
from console.web.requester import Admin, ScopedAdmin
from dispatcher.access.links import feed_token, link_token
from dispatcher.commands.link_revocations import revoke_in_incident, revoke_links
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.scoped_edits import own_person

router = APIRouter(tags=["Duty"])


class WhoseLink(Body):
    person: str | None = Field(description="An id; null for the link to the meetings' calendar")


@router.post("/roster/links")
async def make_link(requester: ScopedAdmin, body: Someone) -> Response:
    """The person's standing page and calendar feed. Whoever has the link can mark them away."""

    async def command(work: UnitOfWork) -> object:
        person = own_person(requester.scope, work.state.roster, body.person)
        return link_view(work, person, requester.hub.settings.public_url)

    return await requester.do(command)


@router.post("/roster/links/revoke")
async def revoke_all_links(requester: ScopedAdmin, body: Someone) -> Response:
    """Ends every link that the person has been given. Answers with a new standing link."""

    async def command(work: UnitOfWork) -> object:
        person = await revoke_links(work, own_person(requester.scope, work.state.roster, body.person))
        work.bring_up_to_date()
        return link_view(work, person, requester.hub.settings.public_url)

    return await requester.do(command)


@router.post("/incidents/{incident_id}/links/revoke")
async def revoke_incident_link(requester: Admin, incident_id: str, body: WhoseLink) -> Response:
    """Ends one link to an incident, and answers with the new one."""

    async def command(work: UnitOfWork) -> object:
        incident = work.edit(await work.incident(incident_id))
        await revoke_in_incident(work, incident, body.person)
        responder = incident.muster.find(body.person or "")
        path = link_token(incident, responder) if responder else f"{feed_token(incident)}/meetings.ics"
        return {"link": f"{requester.hub.settings.public_url}/a/{path}"}

    return await requester.do(command)
