"""A draft checked, and compared with the present version and the roster."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from channels.plan_checks import check_wording
from console.views.plan_drafts.difference import Difference, Members, compared
from console.views.plan_drafts.unreached import unreached
from console.views.previews import NAMES_SHOWN
from console.wiring.hub import Hub
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from policies.plan.decoding import plan_text
from policies.plan.reading import Finding, PlanRefused, check_plan
from policies.plan.schema import Plan
from policies.plan.week import WEEKDAYS
from rosters.person import Person
from rosters.roster import Roster


@dataclass
class Review:
    plan: Plan
    text: str
    warnings: list[Finding]
    present: StoredPlan | None
    difference: Difference


async def review_of(hub: Hub, source: bytes, days: Sequence[str] = WEEKDAYS) -> Review:
    """Raises PlanRefused. `days` names the days of the week."""
    report = await hub.plan_worker.run(partial(check_plan, source, check_wording))
    if (plan := report.plan) is None:
        raise PlanRefused(report.errors)

    async def known(work: UnitOfWork) -> tuple[StoredPlan | None, Roster, float]:
        return await work.state.plans.present(work.tx, plan.id), work.state.roster, work.now

    present, roster, now = await hub.engine.run(known)
    job = partial(compared, present.plan if present else None, plan, hub.settings.public_url, now, list(days))
    difference = await hub.plan_worker.run(job)
    for role in (*(call.role for call in difference.calls), *difference.removed_roles):
        difference.people[role] = _named(roster.members(role))
    if present:
        difference.unreached = {role: _named(people) for role, people in unreached(present.plan, plan, roster)}
    messaged = (role for rule in plan.callouts for role in rule.roles if not plan.roles[role].via)
    used = {*plan.roles_to_wake(), *messaged}
    difference.unstaffed_roles = [role for role in plan.roles if role in used and not roster.members(role)]
    return Review(plan, plan_text(source), report.warnings, present, difference)


def _named(people: list[Person]) -> Members:
    return Members([person.name for person in people[:NAMES_SHOWN]], len(people))
