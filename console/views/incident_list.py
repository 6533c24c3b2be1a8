"""The list of incidents, a page at a time."""

from dataclasses import dataclass

from console.views.incident import IncidentSummary, incident_summary
from console.views.paging import Paged
from console.wiring.hub import Hub
from dispatcher.store import history


@dataclass
class Incidents:
    incidents: list[IncidentSummary]
    next_cursor: str | None


async def find_incidents(hub: Hub, window: Paged, status: str | None) -> Incidents:
    plans = hub.engine.state.plans
    async with hub.engine.database.reading() as tx:
        fetched = await history.list_incidents(tx, window.fetch, window.after, status)
        overviews, cursor = window.cut(fetched, lambda overview: overview.number)
        pinned = [(overview, await plans.version(tx, overview.plan, overview.plan_version)) for overview in overviews]
    return Incidents([incident_summary(overview, stored.plan) for overview, stored in pinned], cursor)
