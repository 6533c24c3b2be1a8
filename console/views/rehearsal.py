"""The forecast of a rehearsal, for the API and the pages."""

from config.refusals import Conflict
from config.sentences import sentence
from console.bodies.rehearsal import Rehearsal
from console.wiring.hub import Hub
from console.wiring.rehearsal_setup import setup_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.child_process import forecast_in_child_process
from dispatcher.rehearsal.forecast import Forecast
from dispatcher.rehearsal.setup import Assumptions, Setup
from policies.plan.schema import AXES


async def rehearse(hub: Hub, given: Rehearsal) -> Forecast:
    assumptions = Assumptions(**given.model_dump(include=set(vars(Assumptions())), exclude_none=True))

    async def command(work: UnitOfWork) -> Setup:
        plan = (await work.state.plans.named(work.tx, given.plan)).plan
        return setup_for(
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
        return await forecast_in_child_process(await hub.engine.run(command))
