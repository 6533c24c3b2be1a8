"""The loaded plans, each as a call-out matrix."""

import asyncio
from functools import lru_cache

from fastapi import APIRouter, Request
from starlette.responses import Response

from config.refusals import NotFound
from console.pages.matrix import matrix_of
from console.pages.rendering import page
from console.web.access import hub_of
from dispatcher.store.plans import StoredPlan
from dispatcher.work import Work
from policies.plan.reading import Finding, check_plan

router = APIRouter()


@router.get("/plans")
async def plans(request: Request) -> Response:
    loaded = await hub_of(request).engine.run(_latest)
    checked = [(stored, await asyncio.to_thread(_findings, stored.source)) for stored in loaded]
    return page(request, "plans/list.html", plans=checked)


@router.get("/plans/{plan_id}")
async def plan(request: Request, plan_id: str) -> Response:
    stored = next((one for one in await hub_of(request).engine.run(_latest) if one.plan.id == plan_id), None)
    if stored is None:
        raise NotFound(f"There is no plan {plan_id[:80]!r}")
    warnings = await asyncio.to_thread(_findings, stored.source)
    matrix = await asyncio.to_thread(matrix_of, stored.plan)
    return page(request, "plans/page.html", stored=stored, plan=stored.plan, matrix=matrix, warnings=warnings)


async def _latest(work: Work) -> list[StoredPlan]:
    return await work.site.plans.latest(work.tx)


@lru_cache(maxsize=32)
def _findings(source: str) -> list[Finding]:
    """A stored plan has errors only if the checks have become stricter since it was loaded."""
    report = check_plan(source)
    return report.errors or report.warnings
