"""Whom a role's ladder would call first at each time, and whether they are enough."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from policies.plan.schema import Plan
from policies.readiness.demands import Demands
from policies.readiness.shortfalls import Conditions, ladder_reach, largest_need, woken_roles


class Watch(Struct, frozen=True):
    """A time during which nothing changes for a role."""

    start: float
    end: float
    need: int  # the largest that any activation could have then
    people: tuple[str, ...]  # those in the ladder's first tier whom it can reach
    reserves: int  # in its later tiers

    @property
    def missing(self) -> int:
        return max(self.need - len(self.people), 0)

    @property
    def unfilled(self) -> int:
        """The places left empty even if every reserve says yes."""
        return max(self.missing - self.reserves, 0)


def watches(
    plan: Plan, demands: Demands, conditions: Conditions, role: str, start: float, end: float
) -> Iterator[Watch]:
    roster = conditions.roster
    (first, *later), channels = ladder_reach(plan, role)
    is_woken = role in woken_roles(plan)

    @cache
    def is_reached(person_id: str) -> bool:
        return bool(conditions.routes(roster.people[person_id]) & channels)

    edges = {start, end, *roster.changes(role, start, end), *demands.changes(start, end, role)}
    for begins, ends in pairwise(sorted(edges) if start < end else ()):
        tiers, ways = roster.tiers(role, begins), demands.of_role(role, begins)
        need = largest_need(plan, role, ways, roster, begins) or int(bool(ways) or is_woken)
        people = tuple(one.id for one in tiers.get(first, ()) if is_reached(one.id))
        reserves = sum(is_reached(one.id) for tier in later for one in tiers.get(tier, ()))
        yield Watch(begins, ends, need, people, reserves)


def merged(found: Iterable[Watch]) -> list[Watch]:
    """Joins neighbours with the same people and the same shortfall, and keeps the fewer reserves."""
    kept: list[Watch] = []
    for watch in found:
        if kept and kept[-1].end == watch.start and _outcome(kept[-1]) == _outcome(watch):
            kept[-1] = replace(kept[-1], end=watch.end, reserves=min(kept[-1].reserves, watch.reserves))
        else:
            kept.append(watch)
    return kept


def gaps_opened(before: Sequence[Watch], after: Sequence[Watch]) -> list[Watch]:
    """The parts of `after` that are worse off than `before`. Both cover the same time."""
    opened = []
    for begins, ends in pairwise(sorted({at for one in (*before, *after) for at in (one.start, one.end)})):
        old, new = (some[bisect_right(some, begins, key=lambda one: one.start) - 1] for some in (before, after))
        if new.missing > old.missing or new.unfilled > old.unfilled:
            opened.append(replace(new, start=begins, end=ends))
    return merged(opened)


def _outcome(watch: Watch) -> object:
    return set(watch.people), watch.missing, watch.unfilled
