"""The activation page, and its last step: exactly what would be sent."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from console.bodies.incidents import Activation
from console.pages.frame.rendering import page
from console.views.incident import incident_summary
from console.views.previews import preview_of
from console.views.readiness import readiness_of
from console.web.access import caller_of, hub_of
from console.web.requester import Operator
from dispatcher.commands import activations, proposals
from dispatcher.engine.unit_of_work import UnitOfWork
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
    readiness = await readiness_of(requester.hub, people=False)

    async def command(work: UnitOfWork) -> dict[str, object]:
        incident = await activations.preview(work, body.request())
        overview, gaps = (
            incident.overview,
            (gap for plan in readiness.plans if plan.id == incident.plan.id for gap in plan.gaps),
        )
        return {
            "preview": preview_of(incident, work.moment, requester.hub.settings.public_url, requester.translate),
            "plan": incident.plan,
            "drill": overview.drill,
            "gaps": [gap for gap in gaps if gap.now and gap.role in overview.roles],
            "similar": [
                incident_summary(one.overview, one.plan)
                for one in work.state.active()
                if _alike(one.overview, overview)
            ],
        }

    shown = await requester.hub.engine.run(command)
    return page(request, "activate_preview.html", 200, channels=readiness.channels, **shown)


def _alike(running: Overview, new: Overview) -> bool:
    """Whether both may be the same accident. The location is ignored, since two operators may place it differently."""
    return (running.plan, running.drill) == (new.plan, new.drill) and not running.test
