"""Duty as the API and `tocsin duty show` give it."""

from collections.abc import Iterable
from typing import Any

from console.views.times import when
from dispatcher.access.standing_links import standing_token
from dispatcher.commands.duty_drafts import revision_of
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.durations import format_duration
from rosters.absences import DAYS, Spell, Weekly
from rosters.duty.importing import Rota
from rosters.duty.outlook import coming_periods
from rosters.duty_periods import Duty, Override
from rosters.person import Person
from rosters.roster import Roster
from rosters.scope import Scope

View = dict[str, Any]

DEFAULT_DAYS = 14
MAX_DAYS = 90

_WHOLE_SITE = Scope()


def duty_view(roster: Roster, now: float, days: int, scope: Scope = _WHOLE_SITE) -> View:
    """Takes the whole roster, since a stand-in from outside the scope also decides who is on duty."""
    seen = (one for one in roster.away if one in roster.people and scope.covers(roster.people[one]))
    away = sorted((back, one) for one in seen if (back := roster.back_at(one, now)))
    roles = (role for role in sorted(roster.duty) if scope.owns_role(roster, role))
    return {
        "roles": [role_view(roster, role, now, scope, days) for role in roles],
        "away": [{"person": _named(roster, one), "until": when(back)} for back, one in away],
    }


def absences_view(roster: Roster, now: float) -> View:
    people = (
        {
            "person": _named(roster, person_id),
            "away_until": when(roster.back_at(person_id, now)),
            "dates": [spell_view(one) for one in absences.spells if one.end > now],
            "weekly": [weekly_view(one, now) for one in absences.weekly],
        }
        for person_id, absences in sorted(roster.away.items())
        if person_id in roster.people
    )
    return {"people": [one for one in people if one["dates"] or one["weekly"]]}


def spell_view(spell: Spell) -> View:
    """`from` is None for one that was stored without its start."""
    return {"id": spell.id, "from": when(spell.start or None), "until": when(spell.end)}


def weekly_view(weekly: Weekly, now: float) -> View:
    return {
        "id": weekly.id,
        "days": [DAYS[day] for day in weekly.days],
        "from": weekly.hours[0],
        "to": weekly.hours[1],
        "timezone": weekly.timezone,
        "paused_until": when(weekly.paused_until) if weekly.paused_until > now else None,
    }


def role_view(roster: Roster, role: str, now: float, scope: Scope, days: int = DEFAULT_DAYS) -> View:
    def crew(people: Iterable[str]) -> list[View]:
        return [_named(roster, one, scope) for one in people]

    duty = roster.duty.get(role, Duty())
    return {
        "role": role,
        "revision": revision_of(roster, role),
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
        "overrides": [override_view(roster, override, scope) for override in duty.overrides if override.end > now],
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


def override_view(roster: Roster, override: Override, scope: Scope) -> View:
    return {
        "id": override.id,
        "person": _named(roster, override.person, scope),
        "from": when(override.start),
        "to": when(override.end),
        "replaces": override.replaces and _named(roster, override.replaces, scope),
        "exchange": override.exchange,
    }


def link_view(work: UnitOfWork, person: Person, public_url: str) -> View:
    token, expires_at = standing_token(work, person)
    page = f"{public_url}/a/{token}"
    return {"person": person.id, "page": page, "calendar": f"{page}/duty.ics", "expires_at": when(expires_at)}


def _named(roster: Roster, person_id: str, scope: Scope = _WHOLE_SITE) -> View:
    """The name is None once they have left the roster, and for someone outside the scope."""
    person = roster.people.get(person_id)
    return {"id": person_id, "name": person.name if person and scope.covers(person) else None}
