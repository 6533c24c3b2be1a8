"""Collects the API's routes into one router."""

from typing import Any

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer
from pydantic import TypeAdapter

from console.api.access import passwords, tokens, users
from console.api.incidents import (
    activations,
    answers,
    changes,
    comms_tests,
    listing,
    log,
    meetings,
    records,
    rhythm,
    staffing,
    units,
)
from console.api.plans import cards, catalogue, readiness, rehearsals, versions
from console.api.roster import absences, duty, links, people
from console.api.site import alarms, cap, events, first_run, gateways, inbox, providers, sandbox, second_step
from console.web.problems import MEDIA_TYPE, Problem
from console.wiring.hub import Hub

_AREAS = (
    activations,
    listing,
    changes,
    staffing,
    answers,
    units,
    alarms,
    meetings,
    rhythm,
    log,
    records,
    cap,
    inbox,
    catalogue,
    versions,
    rehearsals,
    cards,
    people,
    duty,
    absences,
    links,
    readiness,
    comms_tests,
    providers,
    gateways,
    events,
    second_step,
    tokens,
    users,
    passwords,
    first_run,
)


def router_for(hub: Hub) -> APIRouter:
    # The gate has checked the token already; this only puts it in the description.
    bearer = Depends(HTTPBearer(auto_error=False))
    router = APIRouter(prefix="/api/v1", dependencies=[bearer], responses=_problems())
    for area in (*_AREAS, *([sandbox] if hub.settings.simulated else [])):
        router.include_router(area.router)
    return router


def _problems() -> dict[int | str, dict[str, Any]]:
    schema = TypeAdapter(Problem).json_schema()
    schema["properties"]["errors"]["items"] = schema.pop("$defs")["FieldError"]
    content = {"content": {MEDIA_TYPE: {"schema": schema}}}
    return {"4XX": {"description": "Refused"} | content, "503": {"description": "No database"} | content}
