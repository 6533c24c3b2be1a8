"""Who is called differently by two plans, and in which situations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any, Literal

from policies.plan.directives import directive_of, is_stronger, need_of
from policies.plan.grid import UNLISTED, Allowance
from policies.plan.periods import edges_of, periods_of
from policies.plan.schema import AXES, Axis, Callout, Order, Plan
from policies.plan.values import MAX_NEED

Kind = Literal["dropped", "weakened", "added", "changed"]
_Box = tuple[tuple[Any, ...], ...]  # some values of each axis, and then the numbers of some periods


@dataclass(frozen=True)
class Call:
    order: Order
    need: int | str
    text: str
    go_to: str


@dataclass(frozen=True)
class Scope:
    """Every combination of these values. An axis that is left out has any value, and no stretches is any time."""

    axes: dict[Axis, tuple[str, ...]]
    stretches: tuple[range, ...]
    short: tuple[str, ...]


@dataclass(frozen=True)
class CallChange:
    role: str
    before: Call | None
    after: Call | None
    scopes: list[Scope]

    @property
    def kind(self) -> Kind:
        before, after = self.before, self.after
        if before is None or after is None:
            return "added" if after else "dropped"
        needs_fewer = before.need != after.need and (before.need == "all" or _is_fewer(after.need, before.need))
        return "weakened" if is_stronger(before.order, after.order) or needs_fewer else "changed"


def call_changes(before: Plan | None, after: Plan) -> Iterator[CallChange]:
    """Raises TooManyCells when the plans have too many situations to go on."""
    plans, allowance = (before, after), Allowance()
    values = {axis: list(dict.fromkeys(v for plan in plans if plan for v in _values(plan, axis))) for axis in AXES}
    for role in dict.fromkeys(role for plan in plans if plan for role in plan.roles):
        own = [[rule for rule in plan.callouts if role in rule.roles] if plan else [] for plan in plans]
        found: dict[tuple[Call | None, ...], list[Scope]] = defaultdict(list)
        for short in dict.fromkeys(_short(rule) for rules in own for rule in rules):
            sides = [
                _Side(plan, role, [rule for rule in rules if _short(rule) == short])
                for plan, rules in zip(plans, own, strict=True)
            ]
            for calls, scope in _differing(sides, values, short, allowance):
                found[calls].append(scope)
        yield from (CallChange(role, old, new, scopes) for (old, new), scopes in found.items())


def accepts(plan: Plan, axis: Axis, value: str) -> bool:
    """Whether the plan can be activated with this value, or has no use for the axis."""
    options = plan.options(axis)
    return not options or value in options or (axis == "location" and plan.other_locations)


@dataclass
class _Side:
    """What one of the plans says to one role."""

    plan: Plan | None
    role: str
    rules: list[Callout]

    def matching(self, axis: Axis, value: str) -> frozenset[int]:
        if self.plan is None or not accepts(self.plan, axis, value):
            return frozenset()
        return frozenset(n for n, rule in enumerate(self.rules) if value in (getattr(rule.when, axis) or [value]))

    def call(self, numbers: frozenset[int]) -> Call | None:
        if self.plan is None or not numbers:
            return None
        rules = [self.rules[number] for number in sorted(numbers)]
        directive, need = directive_of(rules), need_of(self.plan, self.role, rules, MAX_NEED + 1)
        return Call(directive.order, "all" if need > MAX_NEED else need, directive.text, directive.go_to)


def _differing(
    sides: Sequence[_Side], values: dict[Axis, list[str]], short: tuple[str, ...], allowance: Allowance
) -> Iterator[tuple[tuple[Call | None, ...], Scope]]:
    whens = [rule.when for side in sides for rule in side.rules]
    allowance.spend(len(whens) * (sum(map(len, values.values())) + 7 * len(edges_of(whens))))
    periods = periods_of(whens)
    # Values that the same rules match are looked at once.
    alike: list[dict[tuple[frozenset[int], ...], list[Any]]] = [defaultdict(list) for _ in range(len(AXES) + 1)]
    for groups, axis in zip(alike, AXES, strict=False):
        for value in values[axis] or [""]:
            groups[tuple(side.matching(axis, value) for side in sides)].append(value)
    for number, period in enumerate(periods):
        held = (frozenset(n for n, rule in enumerate(side.rules) if period.is_in(rule.when)) for side in sides)
        alike[-1][tuple(held)].append(number)
    allowance.spend(prod(map(len, alike)))
    boxes: dict[tuple[Call | None, ...], list[_Box]] = defaultdict(list)
    for cell in product(*(groups.items() for groups in alike)):
        calls = tuple(side.call(frozenset.intersection(*(key[n] for key, _ in cell))) for n, side in enumerate(sides))
        if calls[0] != calls[1]:
            boxes[calls].append(tuple(tuple(group) for _, group in cell))
    for calls, found in boxes.items():
        for *chosen, numbers in _joined(found):
            axes = {
                axis: tuple(sorted(some, key=values[axis].index))
                for axis, some in zip(AXES, chosen, strict=True)
                if len(some) < len(values[axis])
            }
            timed = [periods[number] for number in numbers if len(numbers) < len(periods)]
            yield calls, Scope(axes, tuple(stretch for one in timed for stretch in one.stretches), short)


def _joined(boxes: list[_Box]) -> list[_Box]:
    """Joins the boxes that differ along one axis only."""
    for index in reversed(range(len(AXES) + 1)):
        along: dict[_Box, list[Any]] = defaultdict(list)
        for box in boxes:
            along[box[:index] + box[index + 1 :]] += box[index]
        boxes = [(*rest[:index], tuple(sorted(some)), *rest[index:]) for rest, some in along.items()]
    return boxes


def _values(plan: Plan, axis: Axis) -> list[str]:
    return [*plan.options(axis), *([UNLISTED] if axis == "location" and accepts(plan, axis, UNLISTED) else [])]


def _short(rule: Callout) -> tuple[str, ...]:
    return tuple(sorted(rule.when.short))


def _is_fewer(need: int | str, than: int | str) -> bool:
    return isinstance(need, int) and isinstance(than, int) and need < than
