"""An incident's board, and the wall."""

from functools import partial
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import RedirectResponse, Response

from console.bodies.incidents import AddedRole, Change, Rule
from console.pages.frame.rendering import page
from console.views.board import Board, board_of
from console.views.change_effects import change_preview
from console.views.log import entry_view
from console.views.people import asked, person_view
from console.views.shown_states import person_shown_as
from console.views.wall import wall_part
from console.web.access import caller_of, hub_of
from console.web.requester import Operator, Requester
from console.web.translations import translator_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.history import read_log

PEOPLE_PER_PAGE = 100
LOG_SHOWN = 30

router = APIRouter()


@router.get("/incidents/{incident_id}")
async def board(
    request: Request,
    incident_id: str,
    search: str = "",
    role: str = "",
    state: str = "",
    skip: Annotated[int, Query(ge=0, le=10**6)] = 0,
) -> Response:
    translate = translator_for(request)

    async def command(work: UnitOfWork) -> tuple[Board, dict[str, object]]:
        incident, moment = await work.incident(incident_id), work.moment
        people = asked(incident, role=role, search=search)
        matching = (one for one in people if not state or person_shown_as(incident, one) == state)
        found = list(islice(matching, skip, skip + PEOPLE_PER_PAGE + 1))
        after_seq = max(incident.overview.log_length - LOG_SHOWN, 0)
        latest = await read_log(work.tx, incident.overview.id, LOG_SHOWN, after_seq)
        return board_of(incident, moment, translate), {
            "people": [person_view(incident, moment, responder, translate) for responder in found[:PEOPLE_PER_PAGE]],
            "more": len(found) > PEOPLE_PER_PAGE,
            "log": [entry_view(entry, [], translate) for entry in reversed(latest)],
        }

    shown, lists = await hub_of(request).engine.run(command)
    if shown.incident.test:
        return RedirectResponse(f"/tests/{shown.incident.id}", 303)
    wanted = {"search": search, "role": role, "state": state}
    return page(request, "board/page.html", 200, board=shown, wanted=wanted, skip=skip, step=PEOPLE_PER_PAGE, **lists)


@router.post("/incidents/{incident_id}/change-preview")
async def preview_change(request: Request, requester: Operator, incident_id: str, body: Change) -> Response:
    return await _previewed(request, requester, incident_id, body.rule(), reads_back=body.position is not None)


@router.post("/incidents/{incident_id}/role-preview")
async def preview_role(request: Request, requester: Operator, incident_id: str, body: AddedRole) -> Response:
    return await _previewed(request, requester, incident_id, body.rule(), reads_back=False)


@router.get("/incidents/{incident_id}/person-options")
async def person_options(request: Request, incident_id: str, search: str = "") -> Response:
    """Lists the people, from the incident and the roster, who match a search in a dialog."""
    caller_of(request, "operator")
    options = await hub_of(request).engine.run(partial(_people_matching, incident_id, search.casefold().split()))
    return page(request, "board/person_options.html", people=options)


@router.get("/wall")
async def wall(request: Request, incident: str = "") -> Response:
    """Shows one incident, or else whichever are active, so that a wall display can be set up once and left."""

    async def command(work: UnitOfWork) -> dict[str, object]:
        shown = (
            [await work.incident(incident)]
            if incident
            else [one for one in work.state.active() if not one.overview.test]
        )
        shown.sort(key=lambda one: (one.overview.drill, -one.overview.number))
        return {"shown": [wall_part(one, work.moment, translator_for(request)) for one in shown]}

    return page(request, "wall.html", 200, **await hub_of(request).engine.run(command))


async def _previewed(
    request: Request, requester: Requester, incident_id: str, rule: Rule, *, reads_back: bool
) -> Response:
    """`reads_back` shows the position as it was understood."""

    async def command(work: UnitOfWork) -> dict[str, object]:
        incident = await work.incident(incident_id)
        preview = change_preview(rule, requester.hub.settings.public_url, requester.translate, incident, work.moment)
        return {"preview": preview, "plan": incident.plan, "drill": incident.overview.drill, "reads_back": reads_back}

    return page(request, "board/change_preview.html", 200, **await requester.hub.engine.run(command))


async def _people_matching(incident_id: str, words: list[str], work: UnitOfWork) -> list[object]:
    incident = await work.incident(incident_id)
    everyone = {one.person.id: one.person for one in incident.muster.everyone} | work.state.roster.people
    return list(islice((person for person in everyone.values() if person.matches(words)), 30))
