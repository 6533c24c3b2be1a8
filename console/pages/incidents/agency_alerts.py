"""Other agencies' alerts: those that wait for an operator, and all that have come in."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import Response

from config.sentences import stored_in_language
from console.pages.frame.rendering import page
from console.views.agency_alerts import alert_view
from console.views.paging import Window
from console.views.times import when
from console.views.zones import zones_of
from console.web.access import hub_of
from console.web.translations import translator_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.agency_alerts import list_received

ALERTS_PER_PAGE = 50

router = APIRouter()


@router.get("/alerts")
async def alerts(request: Request, before: Annotated[int | None, Query(ge=0, le=10**9)] = None) -> Response:
    translate = translator_for(request)

    async def command(work: UnitOfWork) -> dict[str, object]:
        window = Window(ALERTS_PER_PAGE, before)
        received, older = window.cut(await list_received(work.tx, window.fetch, before), lambda one: one.number)
        return {
            "alerts": [alert_view(one, translate) for one in received],
            "older": older,
            "feeds": [
                (one, when(one.read_at), stored_in_language(one.trouble or one.skipped or "", one.said, translate))
                for one in work.state.shared.feeds.values()
            ],
            "zone": (await zones_of(work)).site,
        }

    return page(request, "alerts.html", 200, before=before, **await hub_of(request).engine.run(command))
