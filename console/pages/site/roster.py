"""The roster: finding people, editing one, and the preview of an upload."""

import asyncio
import re
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.views.duty import duty_view
from console.views.roster import current_roster, difference_view, prepare_import
from console.views.zones import zones_of
from console.web.access import caller_of, hub_of
from console.web.requester import ScopedAdmin
from console.web.translations import language_names, language_of
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.editing import find_person
from rosters.person import Person
from rosters.roster import Roster
from rosters.scope import Scope
from rosters.sheets.columns import MEANINGS
from rosters.sheets.reading import RosterRefused
from rosters.upload import Upload

PEOPLE_PER_PAGE = 50
DUTY_DAYS = 14
_OPTION = re.compile(r"--column \w+=(\w+)")

router = APIRouter()


@router.get("/roster")
async def people(
    request: Request,
    search: str = "",
    role: str = "",
    organisation: str = "",
    skip: Annotated[int, Query(ge=0, le=10**6)] = 0,
) -> Response:
    scope = caller_of(request, "coordinator", scoped=True).scope
    hub, wanted = hub_of(request), {"search": search, "role": role, "organisation": organisation}
    roster, choices = await _roster_and_choices(request, scope)
    found = await asyncio.to_thread(_found, roster, search, role, organisation, skip)
    whole = await current_roster(hub)
    return page(
        request,
        "roster/page.html",
        200,
        people=found[:PEOPLE_PER_PAGE],
        shared={one.id for one in found if not scope.owns(whole.people.get(one.id, one))},
        more=len(found) > PEOPLE_PER_PAGE,
        total=len(roster.people),
        duty=await asyncio.to_thread(duty_view, whole, hub.engine.clock.now(), DUTY_DAYS, scope),
        wanted=wanted,
        skip=skip,
        step=PEOPLE_PER_PAGE,
        **choices,
    )


@router.get("/roster/person")
async def person_form(request: Request, person_id: Annotated[str, Query(alias="id")] = "") -> Response:
    """The form that edits a person, or without an id adds one."""
    scope = caller_of(request, "admin", scoped=True).scope
    part, choices = await _roster_and_choices(request, scope)
    person = find_person(part.people, person_id) if person_id else Person("", "")
    roster = await current_roster(hub_of(request))
    scope.check_people([find_person(roster.people, person_id)] if person_id else [])
    alone_in = [held.role for held in person.roles if len(roster.members(held.role)) == 1]
    spoken = language_names(language_of(request))
    return page(request, "roster/person.html", 200, person=person, alone_in=alone_in, spoken=spoken, **choices)


# The gate allows a roster file's size by the form of the address.
@router.post("/api/previews/roster/imports")
async def preview_upload(
    request: Request,
    requester: ScopedAdmin,
    organisation: str | None = None,
    region: str | None = None,
    role: str | None = None,
    column: Annotated[list[str] | None, Query()] = None,
    forget_columns: bool = False,
) -> Response:
    organisation = requester.scope.chosen(organisation)
    upload = Upload(
        await request.body(), organisation, region, role=role, columns=column or (), forget_columns=forget_columns
    )
    choices = {"meanings": MEANINGS, "forget_columns": forget_columns, "split_at_options": _OPTION.split}
    try:
        _, difference = await prepare_import(requester.hub, upload, requester.scope)
    except RosterRefused as refusal:
        return page(request, "roster/problems.html", 200, problems=refusal.problems, columns=refusal.columns, **choices)
    view = await asyncio.to_thread(difference_view, difference, applied=False)
    return page(
        request,
        "roster/difference.html",
        200,
        difference=view,
        reasons=difference.drastic,
        warnings=difference.warnings,
        organisation=organisation,
        columns=difference.columns,
        **choices,
    )


async def _roster_and_choices(request: Request, scope: Scope) -> tuple[Roster, dict[str, object]]:
    async def command(work: UnitOfWork) -> tuple[Roster, dict[str, object]]:
        plans, roster = await work.state.plans.latest(work.tx), work.state.roster
        return roster, {
            "roles": {key: role.label for stored in plans for key, role in stored.plan.roles.items()},
            "organisations": sorted(
                (name for name in roster.reviewed if name and scope.is_own(name)), key=str.casefold
            ),
            "zone": (await zones_of(work)).site,
        }

    roster, choices = await hub_of(request).engine.run(command)
    return await asyncio.to_thread(scope.part_of, roster), choices


def _found(roster: Roster, search: str, role: str, organisation: str, skip: int) -> list[Person]:
    """Returns a page of matching people, and one more person if there is a next page."""
    words = search.casefold().split()
    wanted = (
        person
        for person in roster.people.values()
        if person.matches(words)
        and any(role in ("", one.role) and organisation in ("", one.organisation) for one in person.listings)
    )
    return list(islice(wanted, skip, skip + PEOPLE_PER_PAGE + 1))
