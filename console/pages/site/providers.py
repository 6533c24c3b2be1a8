"""The providers' health."""

from functools import partial

from fastapi import APIRouter, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.views.gateways import GatewayView, gateway_views
from console.views.providers import providers_of, suggested_section, unneeded_channels
from console.views.zones import zones_of
from console.web.access import hub_of
from console.web.translations import translator_for
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter()


@router.get("/providers")
async def providers(request: Request) -> Response:
    async def gateways_of(work: UnitOfWork) -> list[GatewayView]:
        return gateway_views(work.state.shared.gateways, translator_for(request))

    hub = hub_of(request)
    zones, lanes = await hub.engine.run(zones_of), (await providers_of(hub, translator_for(request))).providers
    return page(
        request,
        "providers.html",
        lanes=lanes,
        gateways=await hub.engine.run(gateways_of),
        unneeded=await hub.engine.run(unneeded_channels),
        zone=zones.site,
        section_for=partial(suggested_section, hub.settings),
    )
