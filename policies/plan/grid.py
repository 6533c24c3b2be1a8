"""The situations that some call-out rules tell apart. A cell is one stage, colour, location and phase."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from math import prod

from policies.plan.findings import listed
from policies.plan.schema import AXES, RANKED_AXES, Axis, Plan, When

# In the order of AXES. An axis that the rules ignore has the one value "".
Cell = tuple[str, ...]
STAGE, COLOUR, LOCATION, PHASE = range(4)

MAX_CELLS = 2_000_000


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


class Grid:
    """Leaves out the axes that its rules ignore, and lets one location stand for all that they treat alike."""

    def __init__(self, plan: Plan, rules: Sequence[When], allowance: Allowance) -> None:
        self._allowance = allowance
        self._values: dict[Axis, list[str]] = {
            axis: list(plan.options(axis)) if any(getattr(rule, axis) for rule in rules) else [""] for axis in AXES
        }
        allowance.spend(sum(map(len, self._values.values())))
        self._alike = _locations_alike(self._values["location"], rules)
        self._values["location"] = list(self._alike)
        self._ranks = {axis: {value: rank for rank, value in enumerate(self._values[axis])} for axis in AXES}

    def cells(self, rules: Iterable[When]) -> set[Cell]:
        """Where any of these rules matches."""
        matched: set[Cell] = set()
        for rule in rules:
            choices = [[v for v in getattr(rule, axis) or ranks if v in ranks] for axis, ranks in self._ranks.items()]
            self._allowance.spend(prod(map(len, choices)))
            matched.update(product(*choices))
        return matched

    def one_step_up(self, cell: Cell) -> Iterator[Cell]:
        for index, axis in enumerate(AXES):
            rank = self._ranks[axis][cell[index]] + 1
            if axis in RANKED_AXES and rank < len(self._values[axis]):
                yield (*cell[:index], self._values[axis][rank], *cell[index + 1 :])

    def by_stage_and_colour(self, cells: Iterable[Cell]) -> list[list[Cell]]:
        groups = defaultdict(list)
        for cell in self._in_order(cells):
            groups[cell[STAGE], cell[COLOUR]].append(cell)
        return list(groups.values())

    def names(self, cells: Iterable[Cell], with_phase: bool = False) -> str:
        """Such as `alert/yellow, distress/green`."""
        shown = (STAGE, COLOUR, PHASE) if with_phase else (STAGE, COLOUR)
        names = ("/".join(cell[index] for index in shown if cell[index]) for cell in self._in_order(cells))
        return listed(dict.fromkeys(name or "any stage" for name in names))

    def scope(self, cells: Collection[Cell], with_phase: bool = True) -> str:
        """Such as ` (location at-sea)`, when the cells do not span every location and phase."""
        locations, phases = ({cell[index] for cell in cells} for index in (LOCATION, PHASE))
        limits = []
        if len(locations) < len(self._alike):
            named = [name for first, alike in self._alike.items() if first in locations for name in alike]
            limits.append(f"location {listed(named)}")
        if with_phase and len(phases) < len(self._values["phase"]):
            limits.append(f"phase {listed([phase for phase in self._values['phase'] if phase in phases])}")
        return f" ({'; '.join(limits)})" if limits else ""

    def _in_order(self, cells: Iterable[Cell]) -> list[Cell]:
        return sorted(cells, key=lambda cell: [self._ranks[axis][cell[index]] for index, axis in enumerate(AXES)])


def _locations_alike(locations: list[str], rules: Sequence[When]) -> dict[str, list[str]]:
    """Locations that the same rules name, under the first of them."""
    named_by = defaultdict(list)
    for number, rule in enumerate(rules):
        for location in rule.location:
            named_by[location].append(number)
    alike = defaultdict(list)
    for location in locations:
        alike[tuple(named_by[location])].append(location)
    return {group[0]: group for group in alike.values()}
