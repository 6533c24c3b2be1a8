"""How many people each role and unit can expect, hour by hour through the coming week."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice

from msgspec import Struct

from policies.plan.schema import Plan
from policies.readiness.demands import Demands
from policies.readiness.matching import fill_places
from policies.readiness.shortfalls import Conditions, available_people, largest_need, needs_by_activation

HOUR = 3600
HOURS = 7 * 24
MOST_SPARES = 20  # counted for one role, so that a large roster costs no more than a small one


class Strength(Struct, frozen=True):
    need: int = 0
    filled: int = 0
    spare: int = 0  # those who fill no place, and could step in

    @property
    def margin(self) -> tuple[int, int]:
        """A sort key: the weakest is first."""
        return self.filled - self.need or self.spare, -self.need


class Week(Struct, frozen=True):
    """Each hour holds the strength at its weakest moment, in the call-out that leaves it weakest."""

    start: float
    roles: dict[str, list[Strength]]
    units: dict[str, list[Strength]]


def expected_week(plan: Plan, conditions: Conditions, start: float) -> Week:
    """`start` is the beginning of the present hour."""
    demands, now, end = Demands(plan), conditions.now, start + HOURS * HOUR
    roles = [role for role in plan.roles if not plan.roles[role].via and any(role in r.roles for r in plan.callouts)]
    crews = {key: crew for key, unit in plan.units.items() if (crew := [one for one in unit.roles if one in roles])}
    changes = {at for role in roles for at in conditions.roster.changes(role, now, end)}
    # Those who are out on an incident are left out of the present hour alone.
    changes.update((now, start + HOUR), demands.changes(now, end))
    hours: list[list[tuple[dict[str, Strength], dict[str, Strength]]]] = [[] for _ in range(HOURS)]
    for at in sorted(changes.union(start + hour * HOUR for hour in range(1, HOURS))):
        if at in changes:
            latest = _at_moment(plan, demands, conditions, roles, crews, at)
        hours[int((at - start) // HOUR)].append(latest)
    return Week(
        start,
        {role: [_weakest(one[role] for one, _ in hour) for hour in hours] for role in roles},
        {unit: [_weakest(one[unit] for _, one in hour) for hour in hours] for unit in crews},
    )


def _at_moment(
    plan: Plan, demands: Demands, conditions: Conditions, roles: list[str], crews: Mapping[str, list[str]], at: float
) -> tuple[dict[str, Strength], dict[str, Strength]]:
    """Each role is also tried alone, which covers mutual aid and the hours in which no rule calls it."""
    alone = [{role: largest_need(plan, role, demands.of_role(role, at), conditions.roster, at)} for role in roles]
    activations = [*needs_by_activation(plan, demands, conditions.roster, at), *alone]
    enough = max((sum(needs.values()) for needs in activations), default=0) + MOST_SPARES
    pools = {role: list(islice(available_people(plan, role, conditions, at), enough)) for role in roles}
    outcomes = [_outcome(needs, pools) for needs in activations]
    by_role = {role: _weakest(one[role] for one in outcomes if role in one) for role in roles}
    by_unit = {}
    for unit, crew in crews.items():
        together = _outcome({role: need for one in alone for role, need in one.items() if role in crew}, pools)
        parts = ([one[role] for role in crew if role in one] for one in (together, *outcomes))
        by_unit[unit] = _weakest(_of_crew(part) for part in parts if part)
    return by_role, by_unit


def _outcome(needs: Mapping[str, int], pools: Mapping[str, list[str]]) -> dict[str, Strength]:
    placed = fill_places(needs, pools)
    filled = Counter(placed.values())
    return {
        role: Strength(need, filled[role], min(sum(one not in placed for one in pools[role]), MOST_SPARES))
        for role, need in needs.items()
    }


def _of_crew(parts: list[Strength]) -> Strength:
    """A unit has only as many to spare as its weakest role."""
    needed = [one for one in parts if one.need] or parts
    return Strength(sum(one.need for one in parts), sum(one.filled for one in parts), min(one.spare for one in needed))


def _weakest(strengths: Iterable[Strength]) -> Strength:
    return min(strengths, key=lambda one: (not one.need, one.margin))
