"""The forecast of a rehearsal, for the API and the pages."""

from config.refusals import Conflict
from config.sentences import sentence
from console.bodies.rehearsal import Rehearsal
from console.wiring.hub import Hub
from console.wiring.rehearsal_terms import terms_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.child_process import forecast_apart
from dispatcher.rehearsal.forecast import Forecast
from dispatcher.rehearsal.terms import Assumptions, Terms
from policies.plan.schema import AXES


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
