"""Warnings: places where a valid plan probably does not call whom its author meant it to."""

from collections import defaultdict
from collections.abc import Iterator

from policies.plan.findings import Finding
from policies.plan.grid import MAX_CELLS, PHASE, Allowance, Grid, TooManyCells
from policies.plan.outline import Node
from policies.plan.schema import Plan, When


def gap_warnings(plan: Plan, outline: Node) -> Iterator[Finding]:
    if not plan.roles_to_wake():
        message = "No alarm would wake anyone, not even a call for help. Name a role to wake, like `alarms_to: chief`"
        yield Finding("nobody-to-wake", message, line=outline.line_of(("roles",)))
    search = _GapSearch(plan, outline)
    try:
        yield from search.roles_never_called()
        yield from search.empty_cells()
        for role in plan.roles:
            yield from search.drops_on_upgrade(role)
            yield from search.absent_relay(role)
    except TooManyCells:
        message = f"The rules span over {MAX_CELLS:,} cells, so the search for gaps stopped before it was finished"
        yield Finding("too-many-cells", message, line=outline.line_of(("callouts",)))


class _GapSearch:
    def __init__(self, plan: Plan, outline: Node) -> None:
        self._plan = plan
        self._outline = outline
        self._allowance = Allowance()
        self._rules: dict[str, list[When]] = defaultdict(list)
        self._covered_by: dict[str, list[str]] = defaultdict(list)
        for callout in plan.callouts:
            for name in callout.roles:
                self._rules[name].append(callout.when)
        for name, role in plan.roles.items():
            for covered in role.covers:
                self._covered_by[covered].append(name)

    def roles_never_called(self) -> Iterator[Finding]:
        woken = self._plan.roles_to_wake()
        for role in self._plan.roles:
            if not self._rules[role] and role not in woken:
                yield self._warning("role-never-called", role, "is in no call-out rule, so it is never called")

    def empty_cells(self) -> Iterator[Finding]:
        rules = [callout.when for callout in self._plan.callouts if callout.roles]
        if When() in rules:
            return
        grid = Grid(self._plan, rules, self._allowance)
        for cells in grid.by_stage_and_colour(grid.cells([When()]) - grid.cells(rules)):
            message = f"Nobody is called at {grid.names(cells)}{grid.scope(cells)}"
            yield Finding("empty-cell", message, line=self._outline.line_of(("callouts",)))

    def drops_on_upgrade(self, role: str) -> Iterator[Finding]:
        covering = [rule for other in self._covered_by[role] for rule in self._rules[other]]
        grid = Grid(self._plan, self._rules[role] + covering, self._allowance)
        called = grid.cells(self._rules[role])
        present = called | grid.cells(covering)
        called_below = defaultdict(list)
        for cell in called:
            for higher in grid.one_step_up(cell):
                if higher not in present:
                    called_below[higher].append(cell)
        for missing in grid.by_stage_and_colour(called_below):
            below = [cell for gap in missing for cell in called_below[gap]]
            by_phase = any(cell[PHASE] != gap[PHASE] for gap in missing for cell in called_below[gap])
            where = f"{grid.names(below, by_phase)} but not at {grid.names(missing, by_phase)}"
            yield self._warning("dropped-on-upgrade", role, f"is called at {where}{grid.scope(missing, not by_phase)}")

    def absent_relay(self, role: str) -> Iterator[Finding]:
        if (relay := self._plan.roles[role].via) is None:
            return
        grid = Grid(self._plan, self._rules[role] + self._rules[relay], self._allowance)
        if alone := grid.cells(self._rules[role]) - grid.cells(self._rules[relay]):
            message = f"is notified by {relay}, which is not called at {grid.names(alone)}{grid.scope(alone)}"
            yield self._warning("relay-not-called", role, message)

    def _warning(self, code: str, role: str, message: str) -> Finding:
        return Finding(code, f"{role} {message}", role, self._outline.line_of(("roles", role)))
