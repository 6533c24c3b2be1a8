"""The duty calendar's days, and the roles and people that one reader may see in it."""

from calendar import Calendar
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Literal

from msgspec.structs import replace

from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.schema import Plan
from policies.readiness.shortfalls import Conditions
from policies.readiness.watches import Watch, merged
from rosters.scope import Scope
from rosters.wall_clock import instant

View = Literal["week", "month"]


@dataclass(frozen=True)
class Outlook:
    plans: list[Plan]
    conditions: Conditions
    scope: Scope

    def roles(self, plan: Plan) -> list[str]:
        """A role that is told by another has no ladder, and so no duty."""
        members, is_limited = self.conditions.roster.members, self.scope.organisation is not None
        return [
            key
            for key, role in plan.roles.items()
            if not role.via and (not is_limited or any(map(self.scope.covers, members(key))))
        ]

    def name(self, person_id: str) -> str | None:
        """None for someone who has left, or whom the reader may not see."""
        person = self.conditions.roster.people.get(person_id)
        return person.name if person and self.scope.covers(person) else None


@dataclass(frozen=True)
class Day:
    date: date
    start: float
    end: float  # 23 or 25 hours later when the clocks change

    def part_of(self, found: Sequence[Watch]) -> list[Watch]:
        within = (one for one in found if one.start < self.end and one.end > self.start)
        return merged(replace(one, start=max(one.start, self.start), end=min(one.end, self.end)) for one in within)


async def outlook_of(work: UnitOfWork, channels: Collection[str], scope: Scope) -> Outlook:
    plans = [stored.plan for stored in await work.state.plans.latest(work.tx)]
    return Outlook(plans, Conditions(work.now, work.state.roster, channels, work.state.untextable, {}, {}), scope)


def days_of(view: View, around: date, zone: str) -> list[Day]:
    """The week from Monday, or the month, that holds a date."""
    if view == "week":
        dates = [around + timedelta(days=number - around.weekday()) for number in range(7)]
    else:
        dates = [one for one in Calendar().itermonthdates(around.year, around.month) if one.month == around.month]
    return [Day(one, _midnight(one, zone), _midnight(one + timedelta(days=1), zone)) for one in dates]


def _midnight(day: date, zone: str) -> float:
    return instant(datetime.combine(day, time()), zone)
