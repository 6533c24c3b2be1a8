"""Who is on duty. People are given by id or by full name."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from config.refusals import Invalid
from config.sentences import sentence
from console.bodies.duty import Edit, NewOverride, NewRotation
from console.bodies.fields import Body
from console.views import duty as views
from console.views.duty_edits import draft_of, foresee, gaps_view, people_of_cover
from console.web.requester import ScopedAdmin, ScopedCoordinator, ScopedViewer, as_response
from dispatcher.commands import duty
from dispatcher.commands.duty_drafts import check_revision, revision_of
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.duty import importing
from rosters.duty_periods import Calendar
from rosters.roster import Roster

router = APIRouter(prefix="/roster", tags=["Duty"])

_MEDIA_TYPES = ("text/calendar", "text/csv", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
_FILE = {"requestBody": {"required": True, "content": {kind: {"schema": {"type": "string"}} for kind in _MEDIA_TYPES}}}


class Rotations(Body):
    rotations: list[NewRotation] = Field(max_length=duty.MAX_ROTATIONS)


class Someone(Body):
    person: str


@router.get("/duty")
async def show_duty(
    requester: ScopedViewer, days: Annotated[int, Query(ge=1, le=views.MAX_DAYS)] = views.DEFAULT_DAYS
) -> Response:
    async def command(work: UnitOfWork) -> tuple[Roster, float]:
        return work.state.roster, work.now

    roster, now = await requester.hub.engine.run(command)
    return as_response(await asyncio.to_thread(views.duty_view, roster, now, days, requester.scope))


@router.put("/duty/{role}/rotations")
async def set_rotations(requester: ScopedAdmin, role: str, body: Rotations) -> Response:
    """Replaces all of the role's rotations."""

    async def command(work: UnitOfWork) -> object:
        requester.scope.check_role(work.state.roster, role)
        rotations = [
            await duty.draw_up_rotation(work, role, new.turns, new.start, new.length, new.on_for, new.timezone)
            for new in body.rotations
        ]
        await duty.set_rotations(work, role, rotations)
        return views.role_view(work.state.roster, role, work.now, requester.scope)

    return await requester.do(command)


@router.post("/duty/{role}/overrides", status_code=201)
async def add_override(requester: ScopedCoordinator, role: str, body: NewOverride) -> Response:
    async def command(work: UnitOfWork) -> object:
        requester.scope.check_role(work.state.roster, role)
        person, replaces = people_of_cover(work, requester.scope, body.person, body.replaces)
        override = await duty.add_override(work, role, person, body.from_, body.to, replaces, body.timezone)
        return views.override_view(work.state.roster, override, requester.scope)

    return await requester.do(command, 201)


@router.delete("/duty/{role}/overrides/{override_id}")
async def remove_override(requester: ScopedCoordinator, role: str, override_id: str) -> Response:
    async def command(work: UnitOfWork) -> object:
        requester.scope.check_role(work.state.roster, role)
        await duty.remove_override(work, role, override_id)
        return views.role_view(work.state.roster, role, work.now, requester.scope)

    return await requester.do(command)


@router.post("/duty/{role}/edits")
async def edit_duty(requester: ScopedCoordinator, role: str, edit: Edit) -> Response:
    """Adds, changes or removes one rotation, cover, exchange or absence. Rotations and uploaded shifts need `admin`."""

    async def command(work: UnitOfWork) -> object:
        await (await draft_of(work, requester.caller, role, edit)).save(work)
        return {"role": role, "revision": revision_of(work.state.roster, role)}

    return await requester.do(command)


@router.post("/duty/{role}/edits/preview")
async def preview_edit(requester: ScopedCoordinator, role: str, edit: Edit) -> Response:
    """The gaps that an edit would open. Changes nothing."""
    return as_response(gaps_view((await foresee(requester.hub, requester.caller, role, edit))[1]))


@router.put("/duty/{role}/calendar", openapi_extra=_FILE)
async def import_calendar(
    requester: ScopedAdmin,
    request: Request,
    role: str,
    days: int = importing.DEFAULT_DAYS,
    timezone: str | None = None,
    code: Annotated[list[str] | None, Query(description="What a code means, such as D=07-19 or L=off")] = None,
    encoding: str | None = None,
    dry_run: bool = False,
    revision: Annotated[str | None, Query(description="The role's, as last read")] = None,
) -> Response:
    """Replaces the role's imported shifts with those of an iCalendar file or a CSV or XLSX grid, for `days` ahead."""
    # A misspelt `dry_run` would replace the shifts.
    if unknown := [name for name in request.query_params if name != "dry_run" and name.casefold().startswith("dry")]:
        raise Invalid("query", sentence("No such option: {option}", option=repr(unknown[0][:80])), ["dry_run"])

    async def roster_zone_and_time(work: UnitOfWork) -> tuple[Roster, str, float]:
        requester.scope.check_role(work.state.roster, role)
        return work.state.roster, await duty.zone_of(work, role, timezone), work.now

    roster, zone, now = await requester.hub.engine.run(roster_zone_and_time)
    # Outside the engine, where reading would hold up a call-out.
    source = await request.body()
    rota = await asyncio.to_thread(importing.read_rota, source, roster, role, zone, now, days, code or (), encoding)
    preview = views.rota_view(roster, rota) | {"applied": not dry_run}
    if dry_run:
        return as_response({"role": role} | preview)
    return await _set_calendar(requester, role, rota.calendar, preview, revision)


@router.delete("/duty/{role}/calendar")
async def remove_calendar(requester: ScopedAdmin, role: str) -> Response:
    return await _set_calendar(requester, role, None, {})


async def _set_calendar(
    requester: ScopedAdmin, role: str, calendar: Calendar | None, preview: views.View, revision: str | None = None
) -> Response:
    async def command(work: UnitOfWork) -> object:
        requester.scope.check_role(work.state.roster, role)
        check_revision(work.state.roster, role, revision)
        await duty.set_calendar(work, role, calendar)
        return views.role_view(work.state.roster, role, work.now, requester.scope) | preview

    return await requester.do(command)
