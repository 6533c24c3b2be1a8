"""A person's absence, as their own pages show it."""

from dataclasses import dataclass
from datetime import date, timedelta

from dispatcher.commands.duty import home_zone
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.person import Person
from rosters.wall_clock import shown, wall_time


@dataclass
class Absence:
    until: str | None
    earliest: date  # of the days that they can choose
    latest: date


async def absence_of(work: UnitOfWork, person: Person) -> Absence:
    roster, zone = work.state.roster, await home_zone(work, person)
    today = wall_time(work.now, zone).date()
    back = roster.back_at(person.id, work.now)
    until = shown(back, zone).removesuffix(" 00:00") if back else None
    return Absence(until, today + timedelta(days=1), today + timedelta(days=365))
