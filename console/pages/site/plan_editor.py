"""The plan editor. The browser keeps the draft, and posts it for each check, toggle and review."""

import asyncio
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import PlainTextResponse, Response

from config.example_sites import example_names, example_plan
from config.refusals import Refusal
from config.sentences import sentence
from console.pages.frame.rendering import page
from console.views.plan_drafts.checks import draft_matrix, findings_of
from console.views.plan_drafts.review import review_of
from console.web.requester import Admin, Viewer
from console.wiring.hub import Hub
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan, versions_of
from policies.plan.decoding import MAX_BYTES, plan_text
from policies.plan.editing.lines import changed_lines, merged
from policies.plan.editing.toggling import Toggle, toggled
from policies.plan.reading import PlanRefused
from policies.plan.schema import Order
from policies.plan.week import WEEKDAYS, timetable

# No plan's id starts with an underscore.
router = APIRouter(prefix="/plans")


@router.get("/_new")
async def new_plan(request: Request, _: Admin, example: str = "") -> Response:
    source = example_plan(example).decode() if example else ""
    shown = {"source": source, "examples": example_names(), "example": example, "limit": MAX_BYTES}
    return page(request, "plans/editor.html", 200, stored=None, opened=None, running=[], **shown)


@router.get("/{plan_id}/edit")
async def edit_plan(request: Request, requester: Admin, plan_id: str, version: int | None = None) -> Response:
    """Starts from an earlier version's text if one is named."""
    stored, opened = await _stored(requester.hub, plan_id), await _stored(requester.hub, plan_id, version)
    shown = {"source": opened.source, "running": await _running(requester.hub, plan_id), "limit": MAX_BYTES}
    return page(request, "plans/editor.html", 200, stored=stored, opened=opened, **shown)


@router.get("/{plan_id}/versions")
async def plan_versions(request: Request, requester: Viewer, plan_id: str) -> Response:
    async with requester.hub.engine.database.reading() as tx:
        versions = await versions_of(tx, plan_id)
    shown = {"plan": (await _stored(requester.hub, plan_id)).plan, "running": await _running(requester.hub, plan_id)}
    return page(request, "plans/versions.html", 200, versions=versions, **shown)


@router.post("/_draft/text")
async def draft_text(request: Request, requester: Admin) -> Response:
    """An uploaded file, whatever its encoding."""
    return PlainTextResponse(await requester.hub.plan_worker.run(partial(plan_text, await request.body())))


@router.post("/_draft/findings")
async def draft_findings(request: Request, requester: Admin) -> Response:
    errors, warnings = await requester.hub.plan_worker.run(partial(findings_of, await request.body()))
    return page(request, "plans/findings.html", 200, errors=errors, warnings=warnings)


@router.post("/_draft/matrix")
async def matrix(request: Request, requester: Admin) -> Response:
    plan, found = await requester.hub.plan_worker.run(partial(draft_matrix, await request.body()))
    return await asyncio.to_thread(page, request, "plans/toggles.html", plan=plan, matrix=found, timetable=timetable)


@router.post("/_draft/toggle")
async def toggle(
    request: Request,
    requester: Admin,
    role: str,
    stage: str,
    order: Order | None = None,
    colour: str = "",
    location: str = "",
) -> Response:
    job = partial(toggled, await request.body(), Toggle(role, order, stage, colour, location))
    return PlainTextResponse(await requester.hub.plan_worker.run(job))


@router.post("/_draft/merge")
async def merge(request: Request, requester: Admin, plan: str, version: int, theirs: int) -> Response:
    base, other = await _stored(requester.hub, plan, version), await _stored(requester.hub, plan, theirs)
    job = partial(merged, base.source, plan_text(await request.body()), other.source)
    return PlainTextResponse(await requester.hub.plan_worker.run(job))


@router.post("/_draft/review")
async def review(
    request: Request,
    requester: Admin,
    day: Annotated[tuple[str, ...], Query(min_length=7, max_length=7)] = WEEKDAYS,
    plan: str = "",
    version: int = 0,
) -> Response:
    """`plan` and `version` are what the draft started from."""
    hub = requester.hub
    try:
        found = await review_of(hub, await request.body(), day)
    except PlanRefused:
        raise Refusal(sentence("Mend the errors in the text first")) from None
    present, base = found.present, version if plan == found.plan.id else 0
    shown: dict[str, object] = {"base": base, "edited": plan, "running": await _running(hub, found.plan.id)}
    if present:
        shown["lines"] = await hub.plan_worker.run(partial(changed_lines, present.source, found.text))
        async with hub.engine.database.reading() as tx:
            shown["missed"] = [one for one in await versions_of(tx, found.plan.id) if one.version > base]
        if 0 < base < present.version:
            started = await _stored(hub, plan, base)
            shown["their_lines"] = await hub.plan_worker.run(partial(changed_lines, started.source, present.source))
    return await asyncio.to_thread(lambda: page(request, "plans/review.html", 200, **vars(found), **shown))


async def _stored(hub: Hub, plan_id: str, version: int | None = None) -> StoredPlan:
    return await hub.engine.run(lambda work: work.state.plans.existing(work.tx, plan_id, version))


async def _running(hub: Hub, plan_id: str) -> list[tuple[str, int]]:
    """The ref and the plan's version of each active incident."""

    async def command(work: UnitOfWork) -> list[tuple[str, int]]:
        active = (incident.overview for incident in work.state.active())
        return [(one.ref, one.plan_version) for one in active if one.plan == plan_id]

    return await hub.engine.run(command)
