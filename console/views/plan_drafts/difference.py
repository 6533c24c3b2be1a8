"""What would change if a draft took the place of a plan's present version."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar, get_args

from console.views.plan_drafts.texts import TextChange, text_changes
from policies.plan.call_changes import Call, CallChange, Kind, Scope, call_changes
from policies.plan.grid import TooManyCells
from policies.plan.schema import Plan
from policies.plan.week import timetable

MAX_LISTED = 300  # of each kind of change
MAX_SITUATIONS = 30  # for one change

T = TypeVar("T")


@dataclass
class Where:
    """An axis that is left out has any value. `hours` is empty for any time; `short` makes it mutual aid."""

    axes: dict[str, list[str]]
    hours: str
    short: list[str]


@dataclass
class CallView:
    role: str
    kind: Kind
    before: Call | None
    after: Call | None
    situations: list[Where]
    situations_total: int


@dataclass
class LadderChange:
    roles: list[str]
    before: list[dict[str, object]]
    after: list[dict[str, object]]


@dataclass
class WakingChange:
    """Who is woken, in order, by alarms about `roles`. The empty role stands for alarms about none."""

    roles: list[str]
    before: tuple[str, ...]
    after: tuple[str, ...]


@dataclass
class Members:
    names: list[str]
    total: int


@dataclass
class Difference:
    """`complete` is false if there are more changes than are listed. `other` names the other keys that changed."""

    calls: list[CallView]
    ladders: list[LadderChange]
    waking: list[WakingChange]
    texts: list[TextChange]
    other: list[str]
    complete: bool
    people: dict[str, Members] = field(default_factory=dict)  # of each role in `calls` and `removed_roles`
    unstaffed_roles: list[str] = field(default_factory=list)
    removed_roles: list[str] = field(default_factory=list)
    unreached: dict[str, Members] = field(default_factory=dict)  # by role, which is still called


def compared(before: Plan | None, after: Plan, public_url: str, now: float, days: list[str]) -> Difference:
    changes, complete = list[CallChange](), True
    try:
        changes.extend(call_changes(before, after))
    except TooManyCells:
        complete = False
    changes.sort(key=lambda change: get_args(Kind).index(change.kind))
    calls = [
        CallView(one.role, one.kind, one.before, one.after, _situations(one.scopes, days), len(one.scopes))
        for one in changes[:MAX_LISTED]
    ]
    texts = text_changes(before, after, changes, public_url, now)
    if before is None:
        return Difference(calls, [], [], texts, [], complete and len(changes) <= MAX_LISTED)
    kept = [role for role in after.roles if role in before.roles]
    ladders = [
        LadderChange(roles, *([step.model_dump() for step in steps] for steps in (old, new)))
        for roles, old, new in _changed(before, after, kept, Plan.ladder)
    ]
    waking = [WakingChange(*one) for one in _changed(before, after, ["", *kept], Plan.roles_to_wake)]
    compared_above = {"callouts", "escalations"}
    other = list(_changed_keys(before.model_dump(exclude=compared_above), after.model_dump(exclude=compared_above)))
    complete = complete and max(len(changes), len(ladders), len(waking), len(other)) <= MAX_LISTED
    removed = [role for role in before.roles if role not in after.roles]
    listed = (ladders[:MAX_LISTED], waking[:MAX_LISTED], texts, other[:MAX_LISTED])
    return Difference(calls, *listed, complete, removed_roles=removed)


def _situations(scopes: list[Scope], days: list[str]) -> list[Where]:
    return [
        Where({axis: list(some) for axis, some in one.axes.items()}, timetable(one.stretches, days), list(one.short))
        for one in scopes[:MAX_SITUATIONS]
    ]


def _changed(
    before: Plan, after: Plan, roles: list[str], read: Callable[[Plan, str], T]
) -> list[tuple[list[str], T, T]]:
    alike = defaultdict(list)
    for role in roles:
        alike[read(before, role), read(after, role)].append(role)
    return [(some, old, new) for (old, new), some in alike.items() if old != new]


def _changed_keys(before: object, after: object, path: tuple[str, ...] = ()) -> Iterator[str]:
    if not isinstance(before, dict) or not isinstance(after, dict):
        yield from [" > ".join(path)] if before != after else []
        return
    if [key for key in before if key in after] != [key for key in after if key in before]:
        yield " > ".join(path)  # the order ranks stages, and says whose messages leave first
    for key in before | after:
        yield from _changed_keys(before.get(key), after.get(key), (*path, key))
