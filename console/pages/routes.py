"""Collects the pages' routes into one router."""

from fastapi import APIRouter, Depends

from console.pages.frame.site_banner import read_site_banner
from console.pages.incidents import activation, agency_alerts, board, forms, listing
from console.pages.personal import availability, responder
from console.pages.site import (
    access,
    display,
    duty,
    first_administrator,
    phones,
    plan_editor,
    plans,
    providers,
    readiness,
    roster,
    second_step,
    sign_in,
    single_sign_on,
)
from console.wiring.hub import Hub

# The standing page comes first: the responder's route would take its address for an incident's link.
_AREAS = (
    availability,
    responder,
    sign_in,
    first_administrator,
    single_sign_on,
    second_step,
    activation,
    board,
    listing,
    forms,
    agency_alerts,
    roster,
    duty,
    readiness,
    plan_editor,
    plans,
    providers,
    access,
    display,
)


def router_for(hub: Hub) -> APIRouter:
    router = APIRouter(include_in_schema=False, dependencies=[Depends(read_site_banner)])
    for area in (*_AREAS, *([phones] if hub.settings.simulated else [])):
        router.include_router(area.router)
    return router
