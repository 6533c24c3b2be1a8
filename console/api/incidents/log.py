"""The log: reading it, writing in it, and checking it."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field, StrictInt

from console.bodies.fields import Body
from console.views.audit import search_audit_log
from console.views.log import EntryView, entry_view, entry_views
from console.views.paging import Paged
from console.views.times import moment_written
from console.web.requester import Admin, Coordinator, Viewer, as_response
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import history
from dispatcher.store.verification import Verdict, verify
from policies.record import diary
from policies.state.log import Level

router = APIRouter(tags=["Log"])


@dataclass
class Log:
    entries: list[EntryView]
    next_cursor: str | None


class NewEntry(Body):
    text: str
    why: str = ""
    level: Level = "incident"
    unit: str = ""
    at: str | None = Field(None, description="When it happened, if earlier: HH:MM or an ISO date and time")
    corrects: StrictInt | None = Field(None, description="The `seq` of an entry that was wrong")


@router.get("/incidents/{incident_id}/log", response_model=Log)
async def read_log(requester: Viewer, incident_id: str, window: Paged) -> Response:
    """Oldest first."""
    async with requester.hub.engine.database.reading() as tx:
        log_id = await history.incident_id_for(tx, incident_id)
        fetched = await entry_views(tx, log_id, window.fetch, window.after or 0, requester.translate)
    return as_response(Log(*window.cut(fetched, lambda entry: entry.seq)))


@router.post("/incidents/{incident_id}/log", status_code=201, response_model=EntryView)
async def write_in_log(requester: Coordinator, incident_id: str, body: NewEntry) -> Response:
    """Also after the stand-down. An entry about an earlier time is marked as reconstructed."""

    async def command(work: UnitOfWork) -> EntryView:
        incident = await work.incident(incident_id)
        at = (
            moment_written(body.at, incident.plan.timezone, work.now - 86400 + diary.WRITTEN_AT_ONCE)
            if body.at
            else None
        )
        diary.write(
            incident,
            work.moment,
            body.text,
            why=body.why,
            level=body.level,
            unit=body.unit,
            happened_at=at,
            corrects=body.corrects,
        )
        entry = incident.unsaved_log[-1]
        await work.save()  # which gives the entry its hash
        return entry_view(entry, [], requester.translate)

    return await requester.do(command, 201)


@router.get("/incidents/{incident_id}/log/verify", response_model=Verdict)
async def verify_log(requester: Viewer, incident_id: str) -> Response:
    """`fault` names the first altered or missing entry, and is null if the chain holds."""
    async with requester.hub.engine.database.snapshot() as tx:
        return as_response((await verify(tx, await history.incident_id_for(tx, incident_id)))[0])


@router.get("/audit", response_model=Log)
async def read_audit_log(
    requester: Admin, window: Paged, search: Annotated[str, Query(max_length=100)] = ""
) -> Response:
    """Changes to plans, the roster, duty, users and tokens, oldest first."""
    database = requester.hub.engine.database
    return as_response(Log(*await search_audit_log(database, window, search, requester.translate, newest_first=False)))
