"""Rehearsing a loaded plan."""

from fastapi import APIRouter, Response
from pydantic import Field

from config.refusals import Conflict
from config.sentences import sentence
from console.bodies.fields import Body, Interval
from console.web.requester import Coordinator, as_response
from console.wiring.hub import Hub
from console.wiring.rehearsal_terms import terms_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.child_process import forecast_apart
from dispatcher.rehearsal.forecast import Forecast
from dispatcher.rehearsal.terms import Assumptions, Terms
from policies.plan.schema import AXES

router = APIRouter(tags=["Plans"])


class Rehearsal(Body):
    plan: str
    stage: str | None = None
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str = ""
    drill: bool = False
    at: str = Field("", description="`23:00`, `sat 23:00` or an ISO date and time, in the plan's zone. Empty is now")
    silent: float | None = Field(None, description="Per cent of people who answer nothing")
    decline: float | None = Field(None, description="Per cent of the others")
    answer_after: Interval | None = None
    eta: Interval | None = None
    seed: int | None = Field(None, ge=0, le=10**9)
    runs: int | None = None


@router.post("/rehearsals", response_model=Forecast)
async def rehearse_plan(desk: Coordinator, body: Rehearsal) -> Response:
    """Sends and stores nothing. Times are seconds from the activation, and null is never."""
    return as_response(await rehearse(desk.hub, body))


async def rehearse(hub: Hub, given: Rehearsal) -> Forecast:
    assumptions = Assumptions(**given.model_dump(include=set(vars(Assumptions())), exclude_none=True))

    async def command(work: UnitOfWork) -> Terms:
        plan = (await work.state.plans.named(work.tx, given.plan)).plan
        return terms_for(
            work,
            hub.settings,
            plan,
            {axis: getattr(given, axis) for axis in AXES},
            given.text,
            given.drill,
            assumptions,
            given.at,
        )

    if hub.rehearsing.locked():
        raise Conflict(sentence("Another rehearsal is running. Try again in a few seconds"))
    async with hub.rehearsing:
        return await forecast_apart(await hub.engine.run(command))
