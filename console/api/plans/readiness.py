"""Readiness: what would go wrong if a plan were activated."""

from fastapi import APIRouter, Response

from console.views.readiness import (
    Readiness,
    readiness_of,
)
from console.web.requester import Viewer, as_response

router = APIRouter(tags=["Readiness"])


@router.get("/readiness", response_model=Readiness)
async def read_readiness(requester: Viewer) -> Response:
    """`ready` is false if no plan is loaded, or if a role cannot meet its need now or within seven days.

    People who are out on a live incident count only for `concurrent` roles.
    """
    return as_response(await readiness_of(requester.hub))
