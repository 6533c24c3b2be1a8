"""The roster's people, one at a time."""

import asyncio
from functools import partial

from fastapi import APIRouter, Response
from msgspec.structs import replace

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from console.api.roster import files
from console.bodies.roster import RosterPerson
from console.views.paging import Paged
from console.views.roster import (
    DifferenceView,
    RosterPage,
    RosterPersonView,
    difference_view,
    roster_page,
    roster_person_view,
    roster_within,
)
from console.web.requester import Requester, ScopedAdmin, ScopedCoordinator, as_response
from dispatcher.commands.erasure import Erased, erase_person, find_subject
from dispatcher.commands.personal_export import export_person
from dispatcher.commands.roster_edits import edit_roster, known_roles
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters import editing
from rosters.person import Person
from rosters.scope import Scope
from rosters.scoped_edits import own_person, within

router = APIRouter(prefix="/roster", tags=["Roster"])
router.include_router(files.router)

_PERSON = "/people/{person_id:path}"  # an id may hold a slash


@router.get("/people", response_model=RosterPage)
async def list_roster(
    requester: ScopedCoordinator, window: Paged, search: str = "", role: str = "", organisation: str = ""
) -> Response:
    roster = await roster_within(requester.hub, requester.scope)
    return as_response(await asyncio.to_thread(roster_page, roster, window, search, role, organisation))


@router.post("/people", response_model=RosterPersonView, status_code=201)
async def add_to_roster(requester: ScopedAdmin, body: RosterPerson) -> Response:
    async def command(work: UnitOfWork) -> RosterPersonView:
        person = await _described(work, body, requester)
        return roster_person_view(
            (await edit_roster(work, within(requester.scope, partial(editing.add_person, person)))).added[0]
        )

    return await requester.do(command, 201)


@router.get(_PERSON, response_model=RosterPersonView)
async def show_roster_person(requester: ScopedCoordinator, person_id: str) -> Response:
    return as_response(
        roster_person_view(editing.find_person((await roster_within(requester.hub, requester.scope)).people, person_id))
    )


@router.put(_PERSON, response_model=RosterPersonView)
async def change_roster_person(
    requester: ScopedAdmin, person_id: str, body: RosterPerson, confirm: bool = False
) -> Response:
    """Replaces all their details. Taking a role from its last person needs `confirm`."""
    if body.id not in (None, person_id):
        raise Invalid("id", sentence("An id cannot be changed"))

    async def command(work: UnitOfWork) -> RosterPersonView:
        _check_is_own(work, requester.scope, person_id)
        person = replace(await _described(work, body, requester), id=person_id)
        difference = await edit_roster(
            work, within(requester.scope, partial(editing.change_person, person)), confirmed=confirm
        )
        return roster_person_view(difference.after[person_id])

    return await requester.do(command)


@router.delete(_PERSON, response_model=DifferenceView)
async def remove_from_roster(requester: ScopedAdmin, person_id: str, confirm: bool = False) -> Response:
    """Removing a role's last person needs `confirm`."""

    async def command(work: UnitOfWork) -> DifferenceView:
        _check_is_own(work, requester.scope, person_id)
        difference = await edit_roster(work, partial(editing.remove_person, person_id), confirmed=confirm)
        return difference_view(difference, applied=True)

    return await requester.do(command)


@router.get("/personal-data")
async def export_personal_data(requester: ScopedAdmin, person: str) -> Response:
    """What is held about one person, who is given by id or by name and may have left the roster."""

    async def command(work: UnitOfWork) -> object:
        return await export_person(work, await _own_subject(work, requester.scope, person))

    response = await requester.do(command)
    response.headers["Content-Disposition"] = 'attachment; filename="personal-data.json"'
    return response


@router.delete("/personal-data")
async def erase_personal_data(requester: ScopedAdmin, person: str, confirm: bool = False) -> Response:
    """Removes one person from the roster and from every finished record. It cannot be undone, so it needs `confirm`."""
    if not confirm:
        raise Conflict(sentence("Erasing cannot be undone. Confirm with --yes, or confirm=true in the API"))

    async def command(work: UnitOfWork) -> Erased:
        return await erase_person(work, await _own_subject(work, requester.scope, person))

    engine = requester.hub.engine
    erased = await engine.run(command, requester.caller.name)
    return as_response(replace(erased, file_wiped=await engine.database.wipe()))


async def _described(work: UnitOfWork, body: RosterPerson, requester: Requester) -> Person:
    person = body.person(known_roles(await work.state.plans.latest(work.tx)), requester.hub.settings.region)
    if own := requester.scope.organisation:
        return person.listed_as(one._replace(organisation=one.organisation or own) for one in person.listings)
    return person


def _check_is_own(work: UnitOfWork, scope: Scope, person_id: str) -> None:
    roster = work.state.roster
    editing.find_person(scope.part_of(roster).people, person_id)
    scope.check_people([roster.people[person_id]])


async def _own_subject(work: UnitOfWork, scope: Scope, wanted: str) -> str:
    """A limited administrator reaches only someone on their list, whom no other organisation has had in an incident."""
    if scope.organisation is None:
        return wanted
    person = own_person(scope, work.state.roster, wanted)
    scope.check_people((await find_subject(work, person.id)).versions)
    return person.id
