"""Warnings: places where a valid plan probably does not call whom its author meant it to, or not as they meant."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from policies.plan.checks.uncovered_hours import uncovered_hours
from policies.plan.directives import directive_of, is_stronger, need_of
from policies.plan.findings import Finding, listed, quoted
from policies.plan.grid import EVERYWHERE, MAX_CELLS, Allowance, Cell, Grid, TooManyCells
from policies.plan.outline import Node
from policies.plan.schema import Callout, Plan


def gap_warnings(plan: Plan, outline: Node) -> Iterator[Finding]:
    if not plan.roles_to_wake():
        message = "No alarm would wake anyone, not even a call for help. Name a role to wake, like `alarms_to: chief`"
        yield Finding("nobody-to-wake", message, line=outline.line_of(("roles",)))
    search, line = GapSearch(plan), outline.line_of(("callouts",))
    try:
        for code, message in search.in_plan():
            yield Finding(code, message, line=line)
        for role in plan.roles:
            for code, message in search.in_role(role):
                yield Finding(code, f"{role} {message}", role, outline.line_of(("roles", role)))
    except TooManyCells:
        message = f"The rules span over {MAX_CELLS:,} cells, so the search for gaps stopped before it was finished"
        yield Finding("too-many-cells", message, line=line)


class GapSearch:
    """Finds gaps, as pairs of a code and a message. Mutual-aid rules do not count as calling anyone."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._allowance = Allowance()
        self._rules: dict[str, list[Callout]] = defaultdict(list)
        self._aid: dict[str, list[Callout]] = defaultdict(list)
        self._covering: dict[str, list[Callout]] = defaultdict(list)
        for rule in plan.callouts:
            for name in rule.roles:
                (self._aid if rule.when.short else self._rules)[name].append(rule)
        for name, role in plan.roles.items():
            for covered in role.covers:
                self._covering[covered] += self._rules[name]

    def in_plan(self) -> Iterator[tuple[str, str]]:
        rules = [rule for rule in self._plan.callouts if rule.roles and not rule.when.short]
        if all(rule.when != EVERYWHERE.when for rule in rules):
            at_any_time = [
                Callout(roles=(), when=rule.when.model_copy(update={"days": (), "hours": ()})) for rule in rules
            ]
            grid = self._grid(at_any_time)
            for cells in grid.by_stage_and_colour(grid.cells([EVERYWHERE]) - grid.cells(at_any_time)):
                yield "empty-cell", f"Nobody is called at {grid.names(cells)}{grid.scope(cells)}"
        if any(rule.when.days or rule.when.hours for rule in rules):
            yield from (("uncovered-hours", message) for message in uncovered_hours(self._grid(rules), rules))

    def in_role(self, role: str) -> Iterator[tuple[str, str]]:
        is_told = role in (*self._plan.roles_to_wake(), self._plan.readiness.tell)
        if not (self._rules[role] or self._aid[role] or is_told):
            yield "role-never-called", "is in no call-out rule, so it is never called"
        grid, called_below = self.dropped(role)
        for below, above in _steps(grid, called_below):
            yield "dropped-on-upgrade", f"is called at {below} but not at {above}"
        yield from self._weaker_on_upgrade(role)
        yield from self._absent_relay(role)
        yield from self._absent_places(role)
        yield from self._idle_aid(role)

    def dropped(self, role: str) -> tuple[Grid, dict[Cell, list[Cell]]]:
        """The cells that lack the role, each with those one step lower that have it."""
        grid = self._grid(self._rules[role] + self._covering[role])
        called = grid.cells(self._rules[role])
        present = called | grid.cells(self._covering[role])
        called_below = defaultdict(list)
        for cell in called:
            for higher in grid.one_step_up(cell):
                if higher not in present:
                    called_below[higher].append(cell)
        return grid, called_below

    def _weaker_on_upgrade(self, role: str) -> Iterator[tuple[str, str]]:
        if all(rule.order == "go" and not rule.need for rule in self._rules[role]):
            return
        grid = self._grid(self._rules[role])
        rules_in = grid.rules_by_cell(self._rules[role])
        weakenings: dict[tuple[str, str], dict[Cell, list[Cell]]] = defaultdict(lambda: defaultdict(list))
        for cell, rules in rules_in.items():
            for higher in grid.one_step_up(cell):
                if higher in rules_in and (change := self._weakening(role, rules, rules_in[higher])):
                    weakenings[change][higher].append(cell)
        for (before, after), stronger_below in sorted(weakenings.items()):
            for below, above in _steps(grid, stronger_below):
                kept = f"An upgrade weakens nothing, so it would keep {before}"
                yield "weaker-on-upgrade", f"has {before} at {below} but {after} at {above}. {kept}"

    def _weakening(self, role: str, lower: Sequence[Callout], higher: Sequence[Callout]) -> tuple[str, str] | None:
        before, after = directive_of(lower).order, directive_of(higher).order
        if is_stronger(before, after):
            return f"the order {before}", f"the order {after}"
        if "all" in (self._plan.roles[role].need, *(rule.need for rule in (*lower, *higher))):
            return None  # only the roster can say how many that is
        more, fewer = (need_of(self._plan, role, rules, 0) for rules in (lower, higher))
        return (f"a need of {more}", f"a need of {fewer}") if more > fewer else None

    def _absent_relay(self, role: str) -> Iterator[tuple[str, str]]:
        if (relay := self._plan.roles[role].via) is None:
            return
        awaited = [rule for aid in self._aid[role] for rule in self._asking(aid.when.short)]
        grid = self._grid(self._rules[role] + self._aid[role] + self._rules[relay] + self._aid[relay] + awaited)
        alone = grid.cells(self._rules[role])
        for aid in self._aid[role]:
            for short in set(aid.when.short) - {relay}:
                beside = [rule for rule in self._aid[relay] if short in rule.when.short]
                alone |= (grid.cells([aid]) & grid.cells(self._asking([short]))) - grid.cells(beside)
        if alone := alone - grid.cells(self._rules[relay]):
            where = grid.names(alone) + grid.scope(alone)
            yield "relay-not-called", f"is notified by {relay}, which is not called at {where}"

    def _absent_places(self, role: str) -> Iterator[tuple[str, str]]:
        """Finds places that some locations lack. The default muster is not checked, since many plans have none."""
        plan, lacking = self._plan, defaultdict[str, set[str]](set)
        for rules in (self._rules[role], *([aid] for aid in self._aid[role])):
            if any(rule.go_to in plan.place_keys for rule in rules):
                grid = self._grid(rules)
                for cell, matching in grid.rules_by_cell(rules).items():
                    lacking[directive_of(matching).go_to].update(grid.locations_like(cell))
        for key in plan.place_keys:
            if bare := [name for name, one in plan.locations.items() if name in lacking[key] and key not in one.places]:
                message = f"is sent to {quoted(key)}, which is not among the places of {listed(bare)}"
                yield "missing-place", f"{message}, so there it is told no place"

    def _idle_aid(self, role: str) -> Iterator[tuple[str, str]]:
        rules = self._rules[role] + self._aid[role]
        for aid in (rule for rule in self._plan.aid_rules.values() if role in rule.when.short):
            grid, helpers = self._grid([aid, *rules]), listed(aid.roles)
            if not grid.cells([aid]) & grid.cells(rules):
                yield "idle-aid", f"is never called where the rule waits for it to be short, so {helpers} will not come"
            elif all(rule.order == "inform" for rule in rules):
                yield "idle-aid", f"is only informed, so {helpers} is called only if no message can reach it"

    def _asking(self, roles: Sequence[str]) -> list[Callout]:
        return [rule for role in roles for rule in self._rules[role] + self._aid[role]]

    def _grid(self, rules: Sequence[Callout]) -> Grid:
        return Grid(self._plan, rules, self._allowance)


def _steps(grid: Grid, below: Mapping[Cell, list[Cell]]) -> Iterator[tuple[str, str]]:
    """Names the lower and the higher cells of some upgrades, once for each stage and colour that they lead to."""
    for higher in grid.by_stage_and_colour(below):
        by_phase = any(cell.phase != one.phase for one in higher for cell in below[one])
        lower = [cell for one in higher for cell in below[one]]
        yield grid.names(lower, by_phase), grid.names(higher, by_phase) + grid.scope(higher, not by_phase)
