"""Who is on duty, and who is away. People are given by id or by full name."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from console.bodies.fields import Body
from console.views import duty as views
from console.views.times import when
from console.web.requester import Admin, Coordinator, Viewer, as_response
from dispatcher.commands import duty
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.duty import importing
from rosters.duty.directory import Directory
from rosters.duty_periods import Calendar
from rosters.roster import Roster

router = APIRouter(prefix="/roster", tags=["Duty"])

_FILE = {"requestBody": {"required": True, "content": {"text/calendar": {"schema": {"type": "string"}}}}}


class NewRotation(Body):
    turns: list[list[str]] = Field(description="The people of each turn, in order")
    start: str = Field(description="Local start of the first turn, such as 2027-01-04T08:00")
    length: str = Field(description="Of a turn, such as 7d")
    on_for: str | None = Field(None, description="On duty for only this long from the start of each turn")
    timezone: str | None = None


class Rotations(Body):
    rotations: list[NewRotation] = Field(max_length=duty.MAX_ROTATIONS)


class NewOverride(Body):
    person: str
    from_: str | None = Field(None, alias="from", description="Now, if left out")
    to: str
    replaces: str | None = None
    timezone: str | None = None


class Someone(Body):
    person: str


class NewAbsence(Someone):
    until: str | None = Field(description="When they are back; null if they are back now")


@router.get("/duty")
async def show_duty(
    requester: Viewer, days: Annotated[int, Query(ge=1, le=views.MAX_DAYS)] = views.DEFAULT_DAYS
) -> Response:
    async def command(work: UnitOfWork) -> tuple[Roster, float]:
        return work.state.roster, work.now

    roster, now = await requester.hub.engine.run(command)
    return as_response(await asyncio.to_thread(views.duty_view, roster, now, days))


@router.put("/duty/{role}/rotations")
async def set_rotations(requester: Admin, role: str, body: Rotations) -> Response:
    """Replaces all of the role's rotations."""

    async def command(work: UnitOfWork) -> object:
        rotations = [
            await duty.draw_up_rotation(work, role, new.turns, new.start, new.length, new.on_for, new.timezone)
            for new in body.rotations
        ]
        await duty.set_rotations(work, role, rotations)
        return views.role_view(work.state.roster, role, work.now)

    return await requester.do(command)


@router.post("/duty/{role}/overrides", status_code=201)
async def add_override(requester: Coordinator, role: str, body: NewOverride) -> Response:
    async def command(work: UnitOfWork) -> object:
        override = await duty.add_override(work, role, body.person, body.from_, body.to, body.replaces, body.timezone)
        return views.override_view(work.state.roster, override)

    return await requester.do(command, 201)


@router.delete("/duty/{role}/overrides/{override_id}")
async def remove_override(requester: Coordinator, role: str, override_id: str) -> Response:
    async def command(work: UnitOfWork) -> object:
        await duty.remove_override(work, role, override_id)
        return views.role_view(work.state.roster, role, work.now)

    return await requester.do(command)


@router.put("/duty/{role}/calendar", openapi_extra=_FILE)
async def import_calendar(
    requester: Admin, request: Request, role: str, days: int = importing.DEFAULT_DAYS, timezone: str | None = None
) -> Response:
    """Replaces the role's imported shifts with those of an iCalendar file, for `days` ahead."""

    async def roster_zone_and_time(work: UnitOfWork) -> tuple[Roster, str, float]:
        return work.state.roster, await duty.zone_of(work, role, timezone), work.now

    roster, zone, now = await requester.hub.engine.run(roster_zone_and_time)
    # Outside the engine, where reading would hold up a call-out.
    calendar = await asyncio.to_thread(importing.read_calendar, await request.body(), roster, role, zone, now, days)
    return await _set_calendar(requester, role, calendar)


@router.delete("/duty/{role}/calendar")
async def remove_calendar(requester: Admin, role: str) -> Response:
    return await _set_calendar(requester, role, None)


@router.post("/absences")
async def set_absence(requester: Coordinator, body: NewAbsence) -> Response:
    async def command(work: UnitOfWork) -> object:
        person = Directory(work.state.roster).find("person", body.person)
        return {"person": person.id, "until": when(await duty.set_away(work, work.actor, person, body.until))}

    return await requester.do(command)


async def _set_calendar(requester: Admin, role: str, calendar: Calendar | None) -> Response:
    async def command(work: UnitOfWork) -> object:
        await duty.set_calendar(work, role, calendar)
        return views.role_view(work.state.roster, role, work.now)

    return await requester.do(command)
