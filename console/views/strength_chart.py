"""The week's expected strength, as shapes to draw and periods to list."""

from dataclasses import dataclass
from itertools import groupby

from policies.plan.schema import Plan
from policies.readiness.expected_strength import HOUR, HOURS, MOST_SPARES, Strength, expected_week
from policies.readiness.shortfalls import Conditions
from rosters.wall_clock import wall_time


@dataclass
class Period:
    hour: int  # counted from the chart's start
    hours: int
    start: float
    end: float
    need: int
    filled: int
    spare: int

    @property
    def is_short(self) -> bool:
        return self.filled < self.need

    @property
    def spare_in_words(self) -> str:
        return f"{self.spare}+" if self.spare >= MOST_SPARES else str(self.spare)


@dataclass
class Row:
    label: str
    is_unit: bool
    periods: list[Period]

    @property
    def height(self) -> int:
        """In people. Spares are cut off where they would dwarf the need."""
        most = max(one.need for one in self.periods)
        return max(most + 1, min(max(one.filled + one.spare for one in self.periods), 2 * most + 1))

    @property
    def hours_short(self) -> int:
        return sum(one.hours for one in self.periods if one.is_short)


@dataclass
class Day:
    hour: int
    hours: int
    start: float


@dataclass
class Chart:
    rows: list[Row]
    days: list[Day]
    hours: int = HOURS


def strength_chart(plan: Plan, conditions: Conditions) -> Chart:
    local = wall_time(conditions.now, plan.timezone)
    week = expected_week(plan, conditions, conditions.now // 60 * 60 - local.minute * 60)
    rows = [Row(plan.units[key].label, True, _periods(week.start, hours)) for key, hours in week.units.items()]
    rows += [Row(plan.roles[key].label, False, _periods(week.start, hours)) for key, hours in week.roles.items()]
    dates = groupby(range(HOURS), key=lambda hour: wall_time(week.start + hour * HOUR, plan.timezone).date())
    days = (list(hours) for _, hours in dates)
    return Chart(rows, [Day(hours[0], len(hours), week.start + hours[0] * HOUR) for hours in days])


def _periods(start: float, strengths: list[Strength]) -> list[Period]:
    periods, hour = [], 0
    for one, alike in groupby(strengths):
        hours, begins = len(list(alike)), start + hour * HOUR
        periods.append(Period(hour, hours, begins, begins + hours * HOUR, one.need, one.filled, one.spare))
        hour += hours
    return periods
