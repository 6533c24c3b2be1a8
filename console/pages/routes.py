"""The pages, gathered."""

from fastapi import APIRouter

from console.hub import Hub
from console.pages import board, phones, responder


def router_for(hub: Hub) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    for area in (responder, board, *([phones] if hub.sandbox else [])):
        router.include_router(area.router)
    return router
