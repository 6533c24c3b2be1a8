"""The providers' health."""

from functools import partial

from fastapi import APIRouter, Request
from starlette.responses import Response

from adapters.settings import Settings, real_carriers
from channels.provider import Channel
from console.pages.frame.rendering import page
from console.views.gateways import GatewayView, gateway_views
from console.views.providers import providers_of, unneeded_channels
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
        section_for=partial(_section_for, hub.settings),
    )


def _section_for(settings: Settings, channel: Channel) -> str:
    """Suggests the provider that would bring the most channels with it."""
    return max(real_carriers(settings.adapters, channel), key=lambda one: len(one.channels)).name
