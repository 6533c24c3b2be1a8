"""When people are away. They are given by id or by full name, and times are local to their plan."""

import asyncio

from fastapi import APIRouter, Response
from pydantic import Field

from config.refusals import Invalid
from config.sentences import sentence
from console.api.roster.duty import Someone
from console.views import duty as views
from console.views.times import when
from console.web.requester import ScopedCoordinator, ScopedViewer, as_response
from dispatcher.commands import absences
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.roster import Roster
from rosters.scoped_edits import own_person

router = APIRouter(prefix="/roster", tags=["Duty"])


class NewAbsence(Someone):
    until: str | None = Field(description="When they are back; null if they are back now")
    from_: str | None = Field(None, alias="from", description="If left out: now, in place of any that has begun")


class NewWeeklyAbsence(Someone):
    days: list[str] = Field(max_length=7, description="On which it starts: mon, tue, wed, thu, fri, sat or sun")
    from_: str = Field(alias="from", description="Such as 22:00")
    to: str = Field(description="On the next day, unless it is later than `from`")


@router.get("/absences")
async def list_absences(requester: ScopedViewer) -> Response:
    """Everyone's present, coming and weekly absences."""

    async def command(work: UnitOfWork) -> tuple[Roster, float]:
        return requester.scope.part_of(work.state.roster), work.now

    return as_response(await asyncio.to_thread(views.absences_view, *await requester.hub.engine.run(command)))


@router.post("/absences")
async def set_absence(requester: ScopedCoordinator, body: NewAbsence) -> Response:
    """Coming back ends the absence that has begun, and pauses weekly hours until they would have ended."""

    async def command(work: UnitOfWork) -> object:
        person = own_person(requester.scope, work.state.roster, body.person)
        if body.until is not None:
            spell = await absences.add_spell(work, work.actor, person, body.from_, body.until)
            return {"person": person.id} | views.spell_view(spell)
        if body.from_:
            raise Invalid("until", sentence("An absence must end after it starts"))
        return {"person": person.id, "until": when(await absences.set_away(work, work.actor, person, None))}

    return await requester.do(command)


@router.post("/absences/weekly", status_code=201)
async def add_weekly_absence(requester: ScopedCoordinator, body: NewWeeklyAbsence) -> Response:
    async def command(work: UnitOfWork) -> object:
        person = own_person(requester.scope, work.state.roster, body.person)
        weekly = await absences.add_weekly(work, work.actor, person, body.days, body.from_, body.to)
        return {"person": person.id} | views.weekly_view(weekly, work.now)

    return await requester.do(command, 201)


@router.delete("/absences/{absence_id}")
async def remove_absence(requester: ScopedCoordinator, absence_id: str) -> Response:
    async def command(work: UnitOfWork) -> object:
        person = absences.owner_of(work, absence_id)
        requester.scope.check_people([person])
        await absences.remove_absence(work, work.actor, person, absence_id)
        return {"person": person.id, "id": absence_id}

    return await requester.do(command)
