"""The pages, gathered."""

from fastapi import APIRouter

from console.hub import Hub
from console.pages import availability, board, phones, responder


def router_for(hub: Hub) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    # The standing page comes first: the responder's route would take its address for an incident's link.
    for area in (availability, responder, board, *([phones] if hub.sandbox else [])):
        router.include_router(area.router)
    return router
