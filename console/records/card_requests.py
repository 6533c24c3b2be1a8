"""The action cards that a request may have."""

import asyncio

from starlette.requests import Request

from console.records.action_cards import cards_as_html
from console.web.access import caller_of, hub_of
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from rosters.roster import Roster


async def cards_for(request: Request, plan_id: str, *, standalone: bool) -> str:
    caller = caller_of(request)

    async def command(work: UnitOfWork) -> tuple[StoredPlan, Roster, float]:
        return await work.state.plans.named(work.tx, plan_id), work.state.roster, work.now

    stored, roster, now = await hub_of(request).engine.run(command)
    shown = caller.scope.part_of(roster) if caller.may("coordinator", scoped=True) else None
    return await asyncio.to_thread(cards_as_html, stored, shown, now, standalone=standalone)
