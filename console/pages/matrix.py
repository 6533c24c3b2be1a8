"""A plan's call-out rules as a table: a row for each role, and a column for each stage and colour."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from policies.plan.grid import COLOUR, STAGE, Allowance, Grid, TooManyCells
from policies.plan.schema import Plan, When

Column = tuple[str, str]  # a stage, and a colour or ""


@dataclass(frozen=True)
class Condition:
    """Either is empty where any will do."""

    locations: tuple[str, ...] = ()
    phases: tuple[str, ...] = ()


@dataclass
class Mark:
    conditions: list[Condition]  # the role is called where any of them holds
    gap: bool = False  # somewhere in this column it is missing, though called one step lower

    @property
    def always(self) -> bool:
        return self.conditions == [Condition()]


@dataclass
class Matrix:
    columns: list[Column]
    rows: dict[str, list[Mark]]
    anyone: list[Mark]  # whether any role at all is called

    def roles_in(self, column: int) -> int:
        return sum(bool(marks[column].conditions) for marks in self.rows.values())


def matrix_of(plan: Plan) -> Matrix:
    columns, allowance = list(product(plan.stages, plan.colours or [""])), Allowance()
    rules = {role: [callout.when for callout in plan.callouts if role in callout.roles] for role in plan.roles}
    rows = {}
    for role, own in rules.items():
        covering = [rule for key, other in plan.roles.items() if role in other.covers for rule in rules[key]]
        gaps = _dropped_in(plan, own, covering, allowance)
        rows[role] = [Mark(_conditions(plan, own, column), column in gaps) for column in columns]
    every_rule = [callout.when for callout in plan.callouts if callout.roles]
    return Matrix(columns, rows, [Mark(_conditions(plan, every_rule, column)) for column in columns])


def _conditions(plan: Plan, rules: Sequence[When], column: Column) -> list[Condition]:
    """Rules that together span every location or phase are no condition."""
    stage, colour = column
    matching = [rule for rule in rules if stage in (rule.stage or [stage]) and colour in (rule.colour or [colour])]
    locations, phases = list(plan.locations) or [""], list(plan.phases) or [""]
    phases_at: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for phase in phases:
        named = {one for rule in matching if phase in (rule.phase or phases) for one in rule.location or locations}
        if named:
            phases_at[tuple(one for one in locations if one in named)].append(phase)
    return [
        Condition(() if len(where) == len(locations) else where, () if during == phases else tuple(during))
        for where, during in phases_at.items()
    ]


def _dropped_in(plan: Plan, own: Sequence[When], covering: Sequence[When], allowance: Allowance) -> set[Column]:
    """The columns that `plan check` means by `dropped-on-upgrade`."""
    columns: set[Column] = set()
    with suppress(TooManyCells):  # the plan's warnings say so
        grid = Grid(plan, [*own, *covering], allowance)
        called = grid.cells(own)
        for cell in {higher for one in called for higher in grid.one_step_up(one)} - called - grid.cells(covering):
            stages = [cell[STAGE]] if cell[STAGE] else list(plan.stages)
            columns.update(product(stages, [cell[COLOUR]] if cell[COLOUR] else list(plan.colours) or [""]))
    return columns
