"""A person's absences, as their own pages show them."""

from dataclasses import dataclass
from datetime import date, timedelta

from channels.wording.phrasebook import phrase
from config.languages import Language
from dispatcher.commands.duty import home_zone
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.absences import DAYS, Absences, Weekly
from rosters.person import Person
from rosters.wall_clock import shown, wall_time


@dataclass
class Absence:
    until: str | None  # when they are back, if they are away now
    leaves: str | None  # when they are next away, if they are not now
    earliest: date  # of the days that they can choose
    latest: date


@dataclass
class ListedAbsence:
    id: str
    when: str
    paused_until: str | None = None


async def absence_of(work: UnitOfWork, person: Person) -> Absence:
    absences, zone = work.state.roster.away.get(person.id, Absences()), await home_zone(work, person)
    today, back = wall_time(work.now, zone).date(), absences.back_at(work.now)
    leaves = None if back else absences.leaves_at(work.now)
    return Absence(_time(back, zone), _time(leaves, zone), today, today + timedelta(days=365))


def weekday_names(language: Language) -> dict[str, str]:
    return dict(zip(DAYS, phrase(language, "own.weekdays").split(","), strict=False))


def listed_absences(absences: Absences, now: float, zone: str, language: Language) -> list[ListedAbsence]:
    names = weekday_names(language)

    def start(at: float) -> str:
        return shown(at, zone) if at > now else phrase(language, "own.now")

    def hours(weekly: Weekly) -> str:
        days = ", ".join(names.get(DAYS[day], DAYS[day]) for day in weekly.days)
        return f"{days} {'–'.join(weekly.hours)}" + ("" if weekly.timezone == zone else f" ({weekly.timezone})")

    spells = (one for one in absences.spells if one.end > now)
    return [
        *(ListedAbsence(one.id, f"{start(one.start)} – {shown(one.end, zone)}") for one in spells),
        *(
            ListedAbsence(one.id, hours(one), shown(one.paused_until, zone) if one.paused_until > now else None)
            for one in absences.weekly
        ),
    ]


def _time(at: float | None, zone: str) -> str | None:
    return None if at is None else shown(at, zone)
