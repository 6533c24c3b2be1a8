"""What one role's calendar is made of, as its page lists and edits it."""

from typing import Any

from console.views.duty import weekly_view
from console.views.duty_calendar import Outlook
from dispatcher.commands.duty_drafts import absences_in, revision_of
from policies.plan.durations import format_duration
from rosters.duty.outlook import coming_periods
from rosters.duty_periods import Duty, Rotation, Shift
from rosters.roster import Roster

EXCHANGE_DAYS = 90  # how far ahead shifts are offered
MOST_OFFERED = 400


def entries_of(outlook: Outlook, role: str) -> dict[str, Any]:
    roster, now, scope = outlook.conditions.roster, outlook.conditions.now, outlook.scope
    duty, away = roster.duty.get(role, Duty()), absences_in(roster, role)
    visible = [(roster.people[one], its) for one, its in away.items() if outlook.name(one)]
    spells = [(person, one) for person, its in visible for one in its.spells if one.end > now]
    people = sorted(filter(scope.covers, roster.people.values()), key=lambda person: person.name.casefold())
    return {
        "revision": revision_of(roster, role),
        "is_own": scope.owns_role(roster, role),
        "members": [one for one in people if roster.holds(one.id, role)],
        "others": [one for one in people if not roster.holds(one.id, role)],
        "rotations": [_rotation(one) for one in duty.rotations],
        "calendar": duty.calendar,
        "swaps": sorted((one for one in duty.overrides if one.end > now), key=lambda one: one.start),
        "spells": sorted(spells, key=lambda pair: pair[1].start),
        "weekly": [(person, weekly_view(one, now)) for person, its in visible for one in its.weekly],
        "shifts": _shifts_to_exchange(roster, role, now)[:MOST_OFFERED],
    }


def _rotation(rotation: Rotation) -> dict[str, object]:
    return {
        "turns": rotation.turns,
        "start": rotation.start.isoformat(timespec="minutes"),
        "length": format_duration(rotation.length),
        "on_for": format_duration(rotation.on_for) if rotation.on_for else "",
        "timezone": rotation.timezone,
    }


def _shifts_to_exchange(roster: Roster, role: str, now: float) -> list[Shift]:
    """Each person's unbroken spells of duty, earliest first. One that runs past the horizon is left out."""
    horizon, begun, found = now + EXCHANGE_DAYS * 86400, dict[str, float](), []
    for period in coming_periods(roster, role, now, horizon):
        found += [Shift(start, period.start, (one,)) for one, start in begun.items() if one not in period.people]
        begun = {one: begun.get(one, period.start) for one in period.people}
    return sorted(found, key=lambda shift: shift.start)
