"""What would go wrong in a call-out, and the communications tests that find out more."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.views.comms_tests import report_of
from console.views.readiness import conditions_of, readiness_of
from console.views.strength_chart import strength_chart
from console.views.zones import zones_of
from console.web.access import hub_of
from console.web.translations import translator_for
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.schema import Plan
from policies.readiness.channel_uses import channel_uses
from policies.readiness.shortfalls import Conditions
from policies.readiness.telling import whom_to_tell

PEOPLE_PER_PAGE = 100

router = APIRouter()


@router.get("/readiness")
async def readiness(request: Request) -> Response:
    async def command(work: UnitOfWork) -> tuple[list[Plan], Conditions, dict[str, object]]:
        state, overviews = work.state, [incident.overview for incident in work.state.active()]
        plans = [stored.plan for stored in await state.plans.latest(work.tx)]
        conditions = conditions_of(state, work.channels, work.now)
        return (
            plans,
            conditions,
            {
                "plans": {plan.id: plan for plan in plans},
                "told": {plan.id: whom_to_tell(plan, conditions) for plan in plans},
                "zone": (await zones_of(work)).site,
                "tests": [overview.ref for overview in overviews if overview.test],
                "live": [overview.ref for overview in overviews if not overview.drill],
            },
        )

    hub = hub_of(request)
    found = await readiness_of(hub)
    async with hub.forecasts.turn:
        plans, conditions, shown = await hub.engine.run(command)
        charts = {plan.id: await hub.forecasts.of(strength_chart, plan, conditions) for plan in plans}
    return page(request, "readiness.html", 200, readiness=found, channel_uses=channel_uses, charts=charts, **shown)


@router.get("/tests/{incident_id}")
async def report(request: Request, incident_id: str, skip: Annotated[int, Query(ge=0, le=10**6)] = 0) -> Response:
    async def command(work: UnitOfWork) -> dict[str, object]:
        incident = await work.incident(incident_id)
        return {"report": report_of(incident, work.moment, translator_for(request)), "plan": incident.plan}

    shown = await hub_of(request).engine.run(command)
    return page(request, "test_report.html", 200, skip=skip, step=PEOPLE_PER_PAGE, **shown)
