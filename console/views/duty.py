"""Duty as the API and `tocsin duty show` give it."""

from collections.abc import Iterable
from typing import Any

from console.views.times import when
from dispatcher.access.standing_links import standing_token
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.durations import format_duration
from rosters.duty.importing import Rota
from rosters.duty.outlook import coming_periods
from rosters.duty_periods import Duty, Override
from rosters.person import Person
from rosters.roster import Roster

View = dict[str, Any]

DEFAULT_DAYS = 14
MAX_DAYS = 90


def duty_view(roster: Roster, now: float, days: int) -> View:
    away = sorted((back, one) for one, back in roster.away.items() if back > now and one in roster.people)
    return {
        "roles": [role_view(roster, role, now, days) for role in sorted(roster.duty)],
        "away": [{"person": _named(roster, one), "until": when(back)} for back, one in away],
    }


def role_view(roster: Roster, role: str, now: float, days: int = DEFAULT_DAYS) -> View:
    def crew(people: Iterable[str]) -> list[View]:
        return [_named(roster, one) for one in people]

    duty = roster.duty.get(role, Duty())
    return {
        "role": role,
        "scheduled": duty.scheduled,
        "on_duty": crew(roster.on_duty(role, now)),
        "periods": [
            {"from": when(period.start), "to": when(period.end), "people": crew(period.people)}
            for period in coming_periods(roster, role, now, now + days * 86400)
            if period.people or duty.scheduled
        ],
        "rotations": [
            {
                "turns": [crew(turn) for turn in rotation.turns],
                "start": rotation.start.isoformat(),
                "length": format_duration(rotation.length),
                "on_for": rotation.on_for and format_duration(rotation.on_for),
                "timezone": rotation.timezone,
            }
            for rotation in duty.rotations
        ],
        "calendar": duty.calendar and {"shifts": len(duty.calendar.expanded), "until": when(duty.calendar.until)},
        "overrides": [override_view(roster, override) for override in duty.overrides if override.end > now],
    }


def rota_view(roster: Roster, rota: Rota) -> View:
    return {
        "shifts": [
            {"from": when(shift.start), "to": when(shift.end), "people": [_named(roster, one) for one in shift.people]}
            for shift in rota.calendar.expanded
        ],
        "gaps": [{"from": when(gap.start), "to": when(gap.end)} for gap in rota.gaps],
        "warnings": [str(warning) for warning in rota.warnings],
    }


def override_view(roster: Roster, override: Override) -> View:
    return {
        "id": override.id,
        "person": _named(roster, override.person),
        "from": when(override.start),
        "to": when(override.end),
        "replaces": override.replaces and _named(roster, override.replaces),
    }


def link_view(work: UnitOfWork, person: Person, public_url: str) -> View:
    token, expires_at = standing_token(work, person)
    page = f"{public_url}/a/{token}"
    return {"person": person.id, "page": page, "calendar": f"{page}/duty.ics", "expires_at": when(expires_at)}


def _named(roster: Roster, person_id: str) -> View:
    """The name is None once they have left the roster."""
    person = roster.people.get(person_id)
    return {"id": person_id, "name": person and person.name}
