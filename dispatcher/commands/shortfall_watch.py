"""Watching for shortfalls in the plans that name a role to tell.

It looks at intervals, since other processes change the roster and the plans. The search runs outside the engine, and
only after something has changed. What has been told is stored, so neither a restart nor another node repeats it.
"""

import asyncio
from dataclasses import dataclass
from functools import partial

import structlog
from msgspec.structs import replace

from config.channels import PHONE_TEXT
from config.refusals import Unavailable
from dispatcher.commands.site_alarms import holder_for
from dispatcher.engine.clock import sleep
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from policies.attention.waking import enrol_as_listed
from policies.outgoing.queueing import queue_for
from policies.readiness import telling
from policies.readiness.shortfalls import Conditions, role_gaps
from policies.state.told_shortfall import Told

logger = structlog.get_logger()


@dataclass
class _Basis:
    plans: list[StoredPlan]
    conditions: Conditions
    version: object  # differs if anything but the time does


@dataclass
class _Findings:
    basis: _Basis
    gaps: dict[str, telling.Gaps]  # by plan
    good_until: float

    def hold_for(self, basis: _Basis) -> bool:
        is_timely = self.basis.conditions.now <= basis.conditions.now < self.good_until
        return is_timely and basis.version == self.basis.version


class ShortfallWatch:
    look_every = 10.0

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._findings: _Findings | None = None

    async def run(self) -> None:
        while True:
            await sleep(self._engine.clock, self.look_every)
            try:
                await self.look()
            except Unavailable:
                continue
            except Exception:
                logger.exception("shortfall_watch_failed")

    async def look(self) -> None:
        if basis := await self._engine.run(partial(_tell, self._findings)):
            self._findings = await asyncio.to_thread(_search, basis)
            await self._engine.run(partial(_tell, self._findings))


def _search(basis: _Basis) -> _Findings:
    conditions, plans = basis.conditions, [stored.plan for stored in basis.plans]
    gaps: dict[str, telling.Gaps] = {
        plan.id: {
            gap.role: gap if gap.at > conditions.now else replace(gap, at=0.0)
            for gap in role_gaps(plan, conditions)
            if gap.fails
        }
        for plan in plans
    }
    return _Findings(basis, gaps, min(telling.next_change(plan, conditions) for plan in plans))


async def _tell(findings: _Findings | None, work: UnitOfWork) -> _Basis | None:
    """Tells what is owed. If the findings are out of date, it returns what to search instead."""
    state = work.state
    plans = [stored for stored in await state.plans.latest(work.tx) if stored.plan.readiness.tell]
    for plan_id in state.shared.shortfalls_told.keys() - {stored.plan.id for stored in plans}:
        del state.shared.shortfalls_told[plan_id]
    if not plans:
        return None
    # Those who are out on an incident count as available, or every call-out would be reported as a shortfall.
    conditions = Conditions(work.now, state.roster, work.channels, state.untextable, {}, {})
    versions = [(stored.plan.id, stored.version) for stored in plans]
    basis = _Basis(plans, conditions, (state.roster_revision, conditions.opted_out, versions))
    if not (findings and findings.hold_for(basis)):
        return basis
    for stored in plans:
        await _tell_of_plan(work, stored, findings.gaps[stored.plan.id], conditions)
    return None


async def _tell_of_plan(work: UnitOfWork, stored: StoredPlan, gaps: telling.Gaps, conditions: Conditions) -> None:
    """With nobody to tell, the news waits until there is somebody."""
    told = work.state.shared.shortfalls_told.setdefault(stored.plan.id, Told())
    if told.holder and told.roles:  # kept in memory, so that a reply to its text is recognised
        await work.state.find(work.tx, told.holder)
    roles, lines = telling.follow(stored.plan, told.roles, gaps, work.now)
    if not lines:
        told.roles = roles
    elif people := telling.whom_to_tell(stored.plan, conditions):
        holder = await holder_for(work, stored)
        for person in people:
            responder = enrol_as_listed(holder, person)
            queue_for(holder, work.moment, responder, "readiness", PHONE_TEXT, note="\n".join(lines))
        told.roles, told.holder = roles, holder.overview.id
