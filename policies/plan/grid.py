"""Groups call-out rules into cells. A cell is one stage, colour, location, phase and period of the week."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from policies.plan.findings import listed
from policies.plan.periods import edges_of, periods_of
from policies.plan.schema import AXES, RANKED_AXES, Callout, Plan
from policies.plan.week import timetable

MAX_CELLS = 2_000_000
UNLISTED = "anywhere unlisted"  # stands for every location that `other_locations` allows; no id has a space
EVERYWHERE = Callout(roles=())


class Cell(NamedTuple):
    """One combination of conditions. An axis that the rules ignore has the empty string as its only value."""

    stage: str
    colour: str
    location: str
    phase: str
    period: int


class TooManyCells(Exception):
    pass


class Allowance:
    """Bounds the work of one check, however many grids it looks at."""

    def __init__(self) -> None:
        self._left = MAX_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise TooManyCells


def locations_of(plan: Plan) -> list[str]:
    return [*plan.locations, UNLISTED] if plan.locations and plan.other_locations else list(plan.locations)


class Grid:
    """The cells of some rules. It omits axes that they ignore, and merges locations that they treat alike."""

    def __init__(self, plan: Plan, rules: Sequence[Callout], allowance: Allowance) -> None:
        self._allowance = allowance
        whens = [rule.when for rule in rules]
        values = {
            axis: list(plan.options(axis)) if any(getattr(when, axis) for when in whens) else [""] for axis in AXES
        }
        allowance.spend(sum(map(len, values.values())) + 7 * len(edges_of(whens)) * len(rules))
        self._alike = _locations_alike(locations_of(plan) or [""], rules)
        values["location"] = list(self._alike)
        self._ranks = {axis: {value: rank for rank, value in enumerate(values[axis])} for axis in AXES}
        self._next = {axis: _next_up(plan, values[axis], axis == "stage") for axis in RANKED_AXES}
        self.periods = periods_of(whens)

    def cells(self, rules: Iterable[Callout]) -> set[Cell]:
        """Returns the cells that any of these rules matches, ignoring their `short` conditions."""
        matched: set[Cell] = set()
        for when in (rule.when for rule in rules):
            choices = [[v for v in getattr(when, axis) or ranks if v in ranks] for axis, ranks in self._ranks.items()]
            periods = [number for number, period in enumerate(self.periods) if period.is_in(when)]
            self._allowance.spend(prod(map(len, choices)) * len(periods))
            matched.update(map(Cell._make, product(*choices, periods)))
        return matched

    def rules_by_cell(self, rules: Iterable[Callout]) -> dict[Cell, list[Callout]]:
        found = defaultdict(list)
        for rule in rules:
            for cell in self.cells([rule]):
                found[cell].append(rule)
        return dict(found)

    def one_step_up(self, cell: Cell) -> Iterator[Cell]:
        for index, axis in enumerate(AXES):
            if axis in RANKED_AXES and (higher := self._next[axis].get(getattr(cell, axis))):
                yield Cell._make((*cell[:index], higher, *cell[index + 1 :]))

    def locations_like(self, cell: Cell) -> list[str]:
        return self._alike[cell.location]

    def by_stage_and_colour(self, cells: Iterable[Cell]) -> list[list[Cell]]:
        groups = defaultdict(list)
        for cell in self._in_order(cells):
            groups[cell.stage, cell.colour].append(cell)
        return list(groups.values())

    def names(self, cells: Iterable[Cell], with_phase: bool = False) -> str:
        """Such as `alert/yellow, distress/green`."""
        parts = ((cell.stage, cell.colour, cell.phase if with_phase else "") for cell in self._in_order(cells))
        return listed(dict.fromkeys("/".join(filter(None, one)) or "any stage" for one in parts))

    def scope(self, cells: Collection[Cell], with_phase: bool = True) -> str:
        """Such as ` (location at-sea; sat, sun)`, when the cells do not span every location, phase and hour."""
        locations, phases = {cell.location for cell in cells}, {cell.phase for cell in cells}
        limits = []
        if len(locations) < len(self._alike):
            named = [name for first, alike in self._alike.items() if first in locations for name in alike]
            limits.append(f"location {listed(named)}")
        if with_phase and len(phases) < len(self._ranks["phase"]):
            limits.append(f"phase {listed([phase for phase in self._ranks['phase'] if phase in phases])}")
        if len(periods := {cell.period for cell in cells}) < len(self.periods):
            limits.append(timetable(stretch for number in periods for stretch in self.periods[number].stretches))
        return f" ({'; '.join(limits)})" if limits else ""

    def _in_order(self, cells: Iterable[Cell]) -> list[Cell]:
        return sorted(cells, key=lambda cell: [self._ranks[axis][getattr(cell, axis)] for axis in AXES])


def _next_up(plan: Plan, values: list[str], by_family: bool) -> dict[str, str]:
    higher: dict[str, str] = {}
    latest: dict[str, str] = {}
    for value in filter(None, values):
        if (family := plan.stages[value].family if by_family else "") in latest:
            higher[latest[family]] = value
        latest[family] = value
    return higher


def _locations_alike(locations: list[str], rules: Sequence[Callout]) -> dict[str, list[str]]:
    """Groups the locations that the same rules name. Each group's key is its first location."""
    named_by = defaultdict(list)
    for number, rule in enumerate(rules):
        for location in rule.when.location:
            named_by[location].append(number)
    alike: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for location in locations if named_by else ():
        alike[tuple(named_by[location])].append(location)
    return {group[0]: group for group in alike.values()} or {"": locations}
