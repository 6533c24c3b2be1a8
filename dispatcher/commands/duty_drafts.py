"""Edits of duty and absence that are checked but not yet saved, so that their effect can be shown first."""

import hashlib
from collections.abc import Mapping

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import Sentence, sentence
from dispatcher.commands import absences, duty
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.absences import Absences
from rosters.duty.outlook import coming_periods
from rosters.duty_periods import Duty, Override, Rotation
from rosters.person import Person
from rosters.roster import Roster
from rosters.wall_clock import shown

LONGEST_EXCHANGE_DAYS = 92


class DutyDraft(Struct, frozen=True):
    role: str
    duty: Duty
    start: float  # of the time that it affects
    end: float | None = None

    def applied_to(self, roster: Roster) -> Roster:
        return Roster(roster.people.values(), {**roster.duty, self.role: self.duty}, roster.away)

    def roles(self, _roster: Roster) -> set[str]:
        return {self.role}

    async def save(self, work: UnitOfWork) -> None:
        await duty.change_duty(work, work.actor, self.role, self.duty)


class AbsenceDraft(Struct, frozen=True):
    person: Person
    absences: Absences
    words: Sentence
    start: float
    end: float | None = None

    def applied_to(self, roster: Roster) -> Roster:
        return Roster(roster.people.values(), roster.duty, {**roster.away, self.person.id: self.absences})

    def roles(self, roster: Roster) -> set[str]:
        covered = (role for role, its in roster.duty.items() for one in its.overrides if one.person == self.person.id)
        return {*covered, *(held.role for held in self.person.roles)}

    async def save(self, work: UnitOfWork) -> None:
        await absences.store(work, work.actor, self.person, self.absences, self.words)


Draft = DutyDraft | AbsenceDraft


def absences_in(roster: Roster, role: str) -> Mapping[str, Absences]:
    """Those of the role's holders and stand-ins."""
    stand_ins = {one.person for one in roster.duty.get(role, Duty()).overrides} & roster.people.keys()
    return {one: away for one, away in sorted(roster.away.items()) if one in stand_ins or roster.holds(one, role)}


def revision_of(roster: Roster, role: str) -> str:
    """Changes whenever the role's duty or its people's absences do."""
    facts = (roster.duty.get(role, Duty()), absences_in(roster, role))
    return hashlib.sha256(msgspec.json.encode(facts)).hexdigest()[:16]


def check_revision(roster: Roster, role: str, revision: str | None) -> None:
    if revision is not None and revision != revision_of(roster, role):
        raise Conflict(
            sentence("Someone else has changed this role's duty or absences. Reload the page to see what they did")
        )


def with_rotation(stored: Duty, place: str | None, rotation: Rotation | None) -> Duty:
    """Adds a rotation, or replaces or removes the one in a place."""
    rotations: dict[str | None, Rotation | None] = {str(number): one for number, one in enumerate(stored.rotations)}
    if place is not None and place not in rotations:
        raise NotFound(sentence("There is no rotation {id}", id=repr(place[:40])))
    return replace(stored, rotations=tuple(filter(None, {**rotations, place: rotation}.values())))


def with_cover(role: str, stored: Duty, replaced_id: str | None, cover: Override) -> DutyDraft:
    """A changed cover keeps its place, since a later one wins."""
    if replaced_id is None:
        return DutyDraft(role, replace(stored, overrides=(*stored.overrides, cover)), cover.start, cover.end)
    old = duty.overrides_named(role, stored, replaced_id)[0]
    new = replace(cover, id=old.id, exchange=old.exchange)
    changed = replace(stored, overrides=tuple(new if one is old else one for one in stored.overrides))
    return DutyDraft(role, changed, min(old.start, new.start), max(old.end, new.end))


def with_exchange(roster: Roster, role: str, zone: str, first: Override, second: Override) -> DutyDraft:
    """Each of the two covers takes over a shift of the other's person."""
    if first.start < second.end and second.start < first.end:
        raise Invalid("second", sentence("Shifts that overlap cannot be exchanged"))
    for cover in (first, second):
        if cover.end - cover.start > LONGEST_EXCHANGE_DAYS * 86400:
            raise Invalid("to", sentence("An exchanged shift lasts at most {days} days", days=LONGEST_EXCHANGE_DAYS))
        for period in coming_periods(roster, role, cover.start, cover.end):
            if cover.replaces not in period.people:
                name, time = roster.people[cover.replaces or ""].name, shown(period.start, zone)
                raise Conflict(sentence("{name} is not on duty at {time}", name=name, time=time))
    stored, pair = roster.duty[role], (replace(first, exchange=first.id), replace(second, exchange=first.id))
    changed = replace(stored, overrides=(*stored.overrides, *pair))
    return DutyDraft(role, changed, min(first.start, second.start), max(first.end, second.end))


def without_swap(role: str, stored: Duty, override_id: str) -> DutyDraft:
    gone = duty.overrides_named(role, stored, override_id)
    changed = replace(stored, overrides=tuple(one for one in stored.overrides if one not in gone))
    return DutyDraft(role, changed, min(one.start for one in gone), max(one.end for one in gone))
