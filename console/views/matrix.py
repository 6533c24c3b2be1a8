"""A plan's call-out rules as a table: a row for each role, and a column for each stage and colour."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, product

from policies.plan.checks.gaps import GapSearch
from policies.plan.directives import directive_of, need_of
from policies.plan.grid import TooManyCells, locations_of
from policies.plan.periods import periods_of
from policies.plan.schema import ORDERS, Callout, Order, Plan
from policies.plan.values import MAX_NEED

Column = tuple[str, str]  # a stage, and a colour or ""


@dataclass(frozen=True)
class Condition:
    """Where and when a rule applies. An empty field matches anything."""

    locations: tuple[str, ...] = ()
    phases: tuple[str, ...] = ()
    stretches: tuple[range, ...] = ()  # of the week


@dataclass(frozen=True)
class Task:
    order: Order
    need: int | str | None  # None if it is the role's own, or if it fills nothing
    go_to: str
    short: tuple[str, ...]  # it waits for one of these roles to be short
    text: str = ""  # only from `worded_tasks`


@dataclass
class Mark:
    tasks: dict[Task, list[Condition]]  # each is given where any of its conditions holds; no condition is always
    gap: bool  # somewhere in this column the role is missing, though called one step lower


@dataclass
class Matrix:
    columns: list[Column]
    locations: list[str]  # with one for those that are not listed, if the plan allows them
    families: list[tuple[str, int]]  # each run of stages of one family, and its length
    rows: dict[str, list[Mark]]
    anyone: list[list[Condition]]  # where any role at all is called

    def roles_in(self, column: int) -> int:
        return sum(bool(marks[column].tasks) for marks in self.rows.values())

    def only_informs(self, role: str) -> bool:
        return {task.order for mark in self.rows[role] for task in mark.tasks} == {"inform"}

    def only_place(self, role: str) -> str:
        """Returns the role's place if every order to go names the same one, so that its row can show it once."""
        places = {task.go_to for mark in self.rows[role] for task in mark.tasks if task.order == "go"}
        return places.pop() if len(places) == 1 else ""

    def always_calls(self, column: int) -> bool:
        return self.anyone[column] == [Condition()]


def columns_of(plan: Plan) -> list[Column]:
    return list(product(plan.stages, plan.colours or [""]))


def worded_tasks(plan: Plan, role: str, column: Column) -> dict[Task, list[Condition]]:
    """A role's tasks in one column, told apart by their texts too."""
    return _tasks(plan, role, [rule for rule in _rules_of(plan, column) if role in rule.roles], worded=True)


def matrix_of(plan: Plan) -> Matrix:
    columns, search = columns_of(plan), GapSearch(plan)
    rules, rows = {column: _rules_of(plan, column) for column in columns}, {}
    for role in plan.roles:
        gaps = _dropped_in(plan, search, role)
        own = {column: [rule for rule in rules[column] if role in rule.roles] for column in columns}
        rows[role] = [Mark(_tasks(plan, role, own[column]), column in gaps) for column in columns]
    ordinary = ([rule for rule in rules[column] if rule.roles and not rule.when.short] for column in columns)
    anyone = [_Cases(plan, some).anywhere() for some in ordinary]
    families = [(family, len(list(run))) for family, run in groupby(stage.family for stage in plan.stages.values())]
    return Matrix(columns, locations_of(plan), families, rows, anyone)


def _rules_of(plan: Plan, column: Column) -> list[Callout]:
    """Leaves out mutual aid for roles that nothing in the column calls."""
    stage, colour = column
    at_stage = (rule for rule in plan.callouts if stage in (rule.when.stage or [stage]))
    rules = [rule for rule in at_stage if colour in (rule.when.colour or [colour])]
    while True:
        called = {role for rule in rules for role in rule.roles}
        kept = [rule for rule in rules if not (rule.when.short and called.isdisjoint(rule.when.short))]
        if len(kept) == len(rules):
            return rules
        rules = kept


def _tasks(plan: Plan, role: str, rules: Sequence[Callout], *, worded: bool = False) -> dict[Task, list[Condition]]:
    """Returns a role's tasks with their conditions: the strongest order first, and mutual aid last."""
    tasks: dict[Task, list[Condition]] = {}
    for short in dict.fromkeys(rule.when.short for rule in rules):
        cases, where = _Cases(plan, [rule for rule in rules if rule.when.short == short]), defaultdict(list)
        for case, matching in cases:
            directive, need = directive_of(matching), need_of(plan, role, matching, MAX_NEED + 1)
            shown = "all" if need > MAX_NEED else need
            other = None if shown in (0, plan.roles[role].need) else shown
            where[Task(directive.order, other, directive.go_to, short, directive.text if worded else "")].append(case)
        tasks |= {task: [one for one in cases.joined(held) if one != Condition()] for task, held in where.items()}
    return dict(sorted(tasks.items(), key=lambda entry: (entry[0].short, -ORDERS.index(entry[0].order))))


class _Cases:
    """Lists each combination of location, phase and period of the week with the rules of one column that match it."""

    def __init__(self, plan: Plan, rules: Sequence[Callout]) -> None:
        self._rules = rules
        self._locations = locations_of(plan) if any(rule.when.location for rule in rules) else [""]
        self._phases = list(plan.phases) if any(rule.when.phase for rule in rules) else [""]
        self._periods = periods_of(rule.when for rule in rules)

    def __iter__(self) -> Iterator[tuple[tuple[str, str, int], list[Callout]]]:
        for (number, period), phase in product(enumerate(self._periods), self._phases):
            then = [rule for rule in self._rules if period.is_in(rule.when) and phase in (rule.when.phase or [phase])]
            for location in self._locations:
                if matching := [rule for rule in then if location in (rule.when.location or [location])]:
                    yield (location, phase, number), matching

    def anywhere(self) -> list[Condition]:
        return self.joined([case for case, _ in self])

    def joined(self, cases: Sequence[tuple[str, str, int]]) -> list[Condition]:
        """Merges cases into conditions. Locations, phases or hours are left out where the cases cover all of them."""
        locations, phases, periods = defaultdict(list), defaultdict(list), defaultdict(list)
        for location, phase, period in cases:
            locations[phase, period].append(location)
        for (phase, period), named in locations.items():
            phases[() if named == self._locations else tuple(named), period].append(phase)
        for (where, period), named in phases.items():
            periods[where, () if named == self._phases else tuple(named)].append(self._periods[period])
        return [
            Condition(where, during, () if held == self._periods else sum((one.stretches for one in held), ()))
            for (where, during), held in periods.items()
        ]


def _dropped_in(plan: Plan, search: GapSearch, role: str) -> set[Column]:
    """Returns the columns in which `plan check` reports this role as `dropped-on-upgrade`."""
    columns: set[Column] = set()
    with suppress(TooManyCells):  # the plan's warnings say so
        for cell in search.dropped(role)[1]:
            stages = [cell.stage] if cell.stage else list(plan.stages)
            columns.update(product(stages, [cell.colour] if cell.colour else list(plan.colours) or [""]))
    return columns
