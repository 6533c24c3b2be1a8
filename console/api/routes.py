"""The API's routes, gathered."""

from typing import Any

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer
from pydantic import TypeAdapter

from console.api import (
    activations,
    alarms,
    answers,
    cap,
    changes,
    comms_tests,
    duty,
    events,
    inbox,
    incidents,
    log,
    meetings,
    plans,
    providers,
    readiness,
    records,
    rehearsals,
    rhythm,
    roster,
    sandbox,
    staffing,
    tokens,
    units,
)
from console.hub import Hub
from console.web.problems import MEDIA_TYPE, Problem

_AREAS = (
    activations,
    incidents,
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
    plans,
    rehearsals,
    roster,
    duty,
    readiness,
    comms_tests,
    providers,
    events,
    tokens,
)


def router_for(hub: Hub) -> APIRouter:
    # The gate has checked the token already; this only puts it in the description.
    bearer = Depends(HTTPBearer(auto_error=False))
    router = APIRouter(prefix="/api/v1", dependencies=[bearer], responses=_problems())
    for area in (*_AREAS, *([sandbox] if hub.sandbox else [])):
        router.include_router(area.router)
    return router


def _problems() -> dict[int | str, dict[str, Any]]:
    schema = TypeAdapter(Problem).json_schema()
    schema["properties"]["errors"]["items"] = schema.pop("$defs")["FieldError"]
    content = {"content": {MEDIA_TYPE: {"schema": schema}}}
    return {"4XX": {"description": "Refused"} | content, "503": {"description": "No database"} | content}
