"""The pages that are lists: active and past incidents, an incident's whole log, and the incoming texts."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.pages.frame.site_banner import SiteBanner, site_banner_of
from console.views.first_run import Guide, guide_of
from console.views.inbox import find_texts
from console.views.incident import IncidentSummary, incident_summary
from console.views.incident_list import find_incidents
from console.views.log import entry_views
from console.views.paging import Window
from console.views.providers import lane_state
from console.views.zones import Zones, zones_of
from console.web.access import caller_of, hub_of
from console.web.translations import translator_for
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident

PAST_PER_PAGE = 20
ENTRIES_PER_PAGE = 200
TEXTS_PER_PAGE = 100

router = APIRouter()


@dataclass
class Running:
    incident: IncidentSummary
    filled: int  # in a test, the people who have confirmed
    places: int
    alarms: int
    unacknowledged: int


@router.get("/")
async def incidents(request: Request, before: Annotated[int | None, Query(ge=0, le=10**9)] = None) -> Response:
    async def command(work: UnitOfWork) -> tuple[list[Running], Zones, Guide | None]:
        live_first = sorted(work.state.active(), key=lambda one: (one.overview.drill, -one.overview.number))
        guide = await guide_of(hub, work) if request.state.caller.may("admin") else None
        return [_running(incident, site_banner_of(request)) for incident in live_first], await zones_of(work), guide

    hub = hub_of(request)
    active, zones, guide = await hub.engine.run(command)
    past = await find_incidents(hub, Window(PAST_PER_PAGE, before), "stood_down")
    failing = [lane for lane in hub.dispatcher.lanes if lane_state(lane) == "failing"]
    return page(
        request, "incidents.html", active=active, past=past, before=before, zones=zones, failing=failing, guide=guide
    )


@router.get("/site-banner")
async def site_banner(request: Request) -> Response:
    """The banner alone, for pages that do not refresh themselves because they hold a form or are slow to make."""
    caller_of(request, scoped=True)  # it is empty for a limited administrator
    return page(request, "site_banner.html")


@router.get("/incidents/{incident_id}/log")
async def log(request: Request, incident_id: str, skip: Annotated[int, Query(ge=0, le=10**9)] = 0) -> Response:
    async def command(work: UnitOfWork) -> dict[str, object]:
        incident = await work.incident(incident_id)
        return {
            "incident": incident_summary(incident.overview, incident.plan),
            "zone": incident.plan.timezone,
            "entries": await entry_views(
                work.tx, incident.overview.id, ENTRIES_PER_PAGE, skip, translator_for(request)
            ),
            "hash": incident.overview.log_hash,
            "total": incident.overview.log_length,
        }

    return page(request, "log.html", 200, skip=skip, step=ENTRIES_PER_PAGE, **await hub_of(request).engine.run(command))


@router.get("/texts")
async def texts(
    request: Request, cursor: Annotated[str, Query(pattern=r"^([0-9]{1,12}\.[0-9]{1,9}_[ -~]{1,300})?$")] = ""
) -> Response:
    caller_of(request, "coordinator")
    hub = hub_of(request)
    zones, inbox = await hub.engine.run(zones_of), await find_texts(hub, TEXTS_PER_PAGE, cursor)
    return page(request, "texts.html", inbox=inbox, cursor=cursor, zone=zones.site)


def _running(incident: Incident, banner: SiteBanner) -> Running:
    overview, everyone = incident.overview, incident.muster.everyone
    alarms = banner.without_its_own(incident.alarms.open.values())
    filled, places = (
        (sum(bool(one.confirmations) for one in everyone), len(everyone)) if overview.test else overview.places()
    )
    unacknowledged = sum(alarm.acknowledged_at is None for alarm in alarms)
    summary = incident_summary(overview, incident.plan)
    return Running(summary, filled, places, len(alarms), unacknowledged)
