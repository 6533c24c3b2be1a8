"""The activation page, and its last step: exactly what would be sent."""

import asyncio

from fastapi import APIRouter, Request
from starlette.responses import Response

from config.sentences import in_language, sentence
from console.bodies.first_drill import FirstDrill
from console.bodies.incidents import Activation
from console.pages.frame.rendering import page
from console.views.incident import incident_summary
from console.views.previews import Preview, preview_of
from console.views.readiness import conditions_of, present_gaps
from console.web.access import caller_of, hub_of
from console.web.requester import Admin, Operator
from dispatcher.commands import activations, proposals
from dispatcher.commands.first_drill import preview_first_drill
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.readiness.shortfalls import Conditions
from policies.state.incident import Incident
from policies.state.overview import Overview

router = APIRouter()


@router.get("/activate")
async def activate(request: Request, plan: str = "", proposal: str = "") -> Response:
    caller_of(request, "operator")

    async def command(work: UnitOfWork) -> dict[str, object]:
        plans = [stored.plan for stored in await work.state.plans.latest(work.tx)]
        case = await proposals.open_case(work, proposal) if proposal else None
        name = case.plan if case else plan
        chosen = (await work.state.plans.named(work.tx, name)).plan if name else plans[0] if len(plans) == 1 else None
        return {"plans": plans, "plan": chosen, "case": case}

    return page(request, "activate.html", 200, **await hub_of(request).engine.run(command))


@router.post("/activate/preview")
async def preview(request: Request, requester: Operator, body: Activation) -> Response:
    async def command(work: UnitOfWork) -> tuple[Incident, Conditions, dict[str, object]]:
        incident = await activations.preview(work, body.request())
        overview = incident.overview
        shown: dict[str, object] = {
            "preview": preview_of(incident, work.moment, requester.hub.settings.public_url, requester.translate),
            "plan": incident.plan,
            "drill": overview.drill,
            "similar": [
                incident_summary(one.overview, one.plan)
                for one in work.state.active()
                if _alike(one.overview, overview)
            ],
        }
        return incident, conditions_of(work.state, requester.hub.settings.channels, work.now), shown

    incident, conditions, shown = await requester.hub.engine.run(command)
    # Not among the forecasts, where an operator would wait behind other pages.
    found = await asyncio.to_thread(present_gaps, incident.plan, conditions)
    gaps = [gap for gap in found if gap.role in incident.overview.roles]
    return page(request, "activate_preview.html", 200, channels=conditions.channels, gaps=gaps, **shown)


@router.post("/activate/first-drill/preview")
async def preview_drill_to_oneself(request: Request, requester: Admin, body: FirstDrill) -> Response:
    settings = requester.hub.settings
    phone, email = body.addresses(settings.region)
    title = in_language(sentence("First drill"), requester.translate)

    async def command(work: UnitOfWork) -> Preview:
        incident = await preview_first_drill(work, phone, email, title)
        return preview_of(incident, work.moment, settings.public_url, requester.translate)

    shown = await requester.hub.engine.run(command)
    return page(request, "first_drill_preview.html", 200, preview=shown, address=phone or email)


def _alike(running: Overview, new: Overview) -> bool:
    """Whether both may be the same accident. The location is ignored, since two operators may place it differently."""
    return (running.plan, running.drill) == (new.plan, new.drill) and not running.test
