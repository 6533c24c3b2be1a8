"""The loaded plans, each as a call-out matrix, and their rehearsals."""

import asyncio
from functools import lru_cache

from fastapi import APIRouter, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.responses import Response

from config.refusals import Refusal
from console.bodies.rehearsal import Rehearsal
from console.pages.frame.rendering import page
from console.views.matrix import matrix_of
from console.views.rehearsal import rehearse
from console.web.access import caller_of, hub_of
from console.web.problems import problem_of
from console.web.translations import translator_for
from console.wiring.rehearsal_setup import ASSUMED
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.setup import Assumptions
from dispatcher.store.plans import StoredPlan
from policies.plan.durations import format_duration
from policies.plan.reading import Finding, check_plan
from policies.plan.week import timetable

router = APIRouter()


@router.get("/plans")
async def plans(request: Request) -> Response:
    loaded = await hub_of(request).engine.run(_latest)
    checked = [(stored, await asyncio.to_thread(_findings, stored.source)) for stored in loaded]
    return page(request, "plans/list.html", plans=checked)


@router.get("/plans/{plan_id}")
async def plan(request: Request, plan_id: str) -> Response:
    stored = await _stored(request, plan_id)
    warnings = await asyncio.to_thread(_findings, stored.source)
    matrix = await asyncio.to_thread(matrix_of, stored.plan)
    shown = {"stored": stored, "plan": stored.plan, "matrix": matrix, "warnings": warnings, "timetable": timetable}
    return page(request, "plans/page.html", 200, **shown)


@router.get("/plans/{plan_id}/rehearsal")
async def rehearsal(request: Request, plan_id: str) -> Response:
    """A form that is sent by GET, so that a result can be bookmarked and passed on."""
    caller_of(request, "coordinator")
    shown, asked = (await _stored(request, plan_id)).plan, dict(request.query_params)
    found, trouble = None, ""
    try:
        found = await rehearse(hub_of(request), Rehearsal.model_validate(asked | {"plan": shown.id})) if asked else None
    except ValidationError as error:
        invalid = RequestValidationError([one | {"loc": ("query", *one["loc"])} for one in error.errors()])
        trouble = problem_of(invalid, translator_for(request)).local_detail
    except Refusal as refusal:
        trouble = problem_of(refusal, translator_for(request)).local_detail
    common = {"plan": shown, "asked": asked, "usual": Assumptions(), "duration": format_duration, "assumed": ASSUMED}
    return page(request, "plans/rehearsal.html", 422 if trouble else 200, found=found, trouble=trouble, **common)


async def _stored(request: Request, plan_id: str) -> StoredPlan:
    return await hub_of(request).engine.run(lambda work: work.state.plans.existing(work.tx, plan_id))


async def _latest(work: UnitOfWork) -> list[StoredPlan]:
    return await work.state.plans.latest(work.tx)


@lru_cache(maxsize=32)
def _findings(source: str) -> list[Finding]:
    """A stored plan has errors only if the checks have become stricter since it was loaded."""
    report = check_plan(source)
    return report.errors or report.warnings
