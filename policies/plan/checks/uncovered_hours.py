"""Finds the hours of the week that fall between a plan's day and night rules."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from policies.plan.findings import listed
from policies.plan.grid import Cell, Grid
from policies.plan.schema import Callout
from policies.plan.week import MINUTES_IN_A_WEEK

# Roles that take turns for less of the week than this are taken to be extra hands at busy times.
MEANT_AS_ALL_WEEK = MINUTES_IN_A_WEEK * 2 // 3


def uncovered_hours(grid: Grid, rules: Sequence[Callout]) -> Iterator[str]:
    periods_by_role: dict[Cell, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for cell, matching in grid.rules_by_cell(rules).items():
        for role in (role for rule in matching for role in rule.roles):
            periods_by_role[cell._replace(period=0)][role].add(cell.period)
    holes: dict[tuple[tuple[str, ...], tuple[int, ...]], list[Cell]] = defaultdict(list)
    for cell, periods in periods_by_role.items():
        roles, hole = _hole(grid, periods)
        if hole:
            holes[roles, hole] += [cell._replace(period=period) for period in hole]
    for (roles, _), cells in sorted(holes.items()):
        who = f"None of {listed(roles)}" if roles else "Nobody"
        yield f"{who} is called at {grid.names(cells)}{grid.scope(cells)}: no rule covers those hours"


def _hole(grid: Grid, periods: Mapping[str, set[int]]) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The periods in which nobody is called, or else those missed by the roles that take turns, with those roles."""
    week = set(range(len(grid.periods)))
    if empty := week.difference(*periods.values()):
        return (), tuple(sorted(empty))
    turns = {role: held for role, held in periods.items() if held != week}
    covered = set[int]().union(*turns.values())
    if covered in turns.values() or sum(grid.periods[period].minutes for period in covered) < MEANT_AS_ALL_WEEK:
        return (), ()
    return tuple(sorted(turns)), tuple(sorted(week - covered))
