"""How sending is going, lane by lane."""

from fastapi import APIRouter, Response

from console.views.providers import Providers, providers_of
from console.web.requester import Viewer, as_response

router = APIRouter(tags=["Readiness"])


@router.get("/providers", response_model=Providers)
async def list_providers(requester: Viewer) -> Response:
    """`rate` is per second, in segments for SMS, and null if unlimited. `queued` is the whole site's, for the channel.

    The rest is what this node has seen since it started: `idle` until a send is accepted.
    """
    return as_response(await providers_of(requester.hub))
