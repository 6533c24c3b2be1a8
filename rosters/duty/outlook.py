"""Duty as it will really be, after overrides and absences."""

from itertools import pairwise

from rosters.duty_periods import Shift
from rosters.roster import Roster


def coming_periods(roster: Roster, role: str, start: float, end: float) -> list[Shift]:
    """One period for each crew in turn. Where nobody is on duty there is a period with no people."""
    periods: list[Shift] = []
    for begins, ends in pairwise((start, *roster.changes(role, start, end), end)):
        crew = roster.on_duty(role, begins)
        unchanged = periods and set(periods[-1].people) == set(crew)
        periods.append(Shift(periods.pop().start if unchanged else begins, ends, crew))
    return periods


def own_shifts(roster: Roster, person_id: str, start: float, end: float) -> list[tuple[str, Shift]]:
    """One person's unbroken spells of duty, each with its role, earliest first."""
    found: list[tuple[str, Shift]] = []
    for role, duty in roster.duty.items():
        if not roster.holds(person_id, role) and all(override.person != person_id for override in duty.overrides):
            continue
        for period in coming_periods(roster, role, start, end):
            if person_id in period.people:
                goes_on = found and (found[-1][0], found[-1][1].end) == (role, period.start)
                found.append((role, Shift(found.pop()[1].start if goes_on else period.start, period.end, (person_id,))))
    return sorted(found, key=lambda pair: pair[1].start)
