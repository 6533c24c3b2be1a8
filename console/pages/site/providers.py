"""The providers' health."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.views.providers import providers_of
from console.views.zones import zones_of
from console.web.access import hub_of

router = APIRouter()


@router.get("/providers")
async def providers(request: Request) -> Response:
    hub = hub_of(request)
    zones, lanes = await hub.engine.run(zones_of), (await providers_of(hub)).providers
    return page(request, "providers.html", lanes=lanes, zone=zones.site)
