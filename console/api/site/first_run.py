"""What the guide on a new site's front page does."""

import asyncio

from fastapi import APIRouter, Response

from config.sentences import in_language, sentence
from console.bodies.first_drill import FirstDrill
from console.views.incident import IncidentView, incident_view
from console.web.requester import Admin
from dispatcher.commands.first_drill import start_first_drill
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import audit
from dispatcher.store.plans import role_labels
from rosters.person import Membership, Person
from rosters.sheets.writing import write_roster

router = APIRouter(prefix="/first-run", tags=["First run"])

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@router.get("/roster-template", response_class=Response, responses={200: {"content": {_XLSX: {}}}})
async def download_roster_template(requester: Admin) -> Response:
    """A spreadsheet with the roster's columns, and a row to fill in for each role of the plans."""

    async def command(work: UnitOfWork) -> list[Person]:
        return [Person("", "", (Membership(role),)) for role in role_labels(await work.state.plans.latest(work.tx))]

    sheet = await asyncio.to_thread(write_roster, await requester.hub.engine.run(command), "xlsx")
    return Response(sheet, headers={"Content-Disposition": 'attachment; filename="roster.xlsx"'}, media_type=_XLSX)


@router.post("/drill", status_code=201, response_model=IncidentView)
async def start_drill_to_oneself(requester: Admin, body: FirstDrill) -> Response:
    """A drill to the given addresses and no others. Only while the guide is open and no incident is active."""
    phone, email = body.addresses(requester.hub.settings.region)
    title = in_language(sentence("First drill"), requester.translate)

    async def command(work: UnitOfWork) -> IncidentView:
        return incident_view(await start_first_drill(work, phone, email, title), work.moment, requester.translate)

    return await requester.do(command, 201)


@router.post("/dismissal")
async def close_guide(requester: Admin) -> Response:
    """Closes the guide for every administrator, for good."""

    async def command(work: UnitOfWork) -> dict[str, bool]:
        if work.state.shared.guided:
            await audit(work.tx, work.now, work.actor, "site", sentence("Closed the guide"))
            work.state.shared.guided = False
        return {"guided": False}

    return await requester.do(command)
