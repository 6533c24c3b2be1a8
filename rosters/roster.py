"""The whole roster, indexed for the questions a call-out asks of it."""

from bisect import bisect_right
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property

from rosters.absences import WEEK, Absences
from rosters.duty_periods import Duty
from rosters.mail_addresses import is_same_mailbox, mailbox_name
from rosters.person import Person

_NO_DUTY = Duty()

SHIFTS_FORESEEN = 7 * 86400  # how far ahead to look for the next change of who is on duty


class Roster:
    def __init__(
        self,
        people: Iterable[Person] = (),
        duty: Mapping[str, Duty] | None = None,
        away: Mapping[str, Absences] | None = None,
        reviewed: Mapping[str, float] | None = None,
    ) -> None:
        self.people = {person.id: person for person in people}
        self.duty = duty or {}  # by role
        self.away = away or {}  # by person
        self.reviewed = reviewed or {}  # by organisation; "" stands for those who have none
        self._tiers: dict[str, dict[int, list[Person]]] = {}
        for person in self.people.values():
            for membership in person.roles:
                self._tiers.setdefault(membership.role, {}).setdefault(membership.tier, []).append(person)
        self._latest: dict[str, tuple[object, dict[int, Sequence[Person]]]] = {}
        # Weekly hours have no end, so absences are worked out for one week at a time, when it is first asked about.
        self._own_edges: dict[tuple[str, int], list[float]] = {}
        self._edges: dict[tuple[str, int], list[float]] = {}

    def listed(self, person: Person) -> Person | None:
        """The person as they are listed now. None if they have left, even if someone else has their id."""
        found = self.people.get(person.id)
        return found if found and found.tenure == person.tenure else None

    def tiers(self, role: str, at: float) -> dict[int, Sequence[Person]]:
        """Who can be called for a role at a moment, by tier, lowest first. Empty tiers are left out."""
        duty, week = self.duty.get(role, _NO_DUTY), int(at // WEEK)
        if duty is _NO_DUTY and role not in self._absentees:
            return dict(sorted(self._tiers.get(role, {}).items()))
        # A role may have 100,000 people, so they are sorted anew only when one of these differs.
        on_duty, replaced = self.on_duty(role, at), {override.replaces for override in duty.overrides_at(at)}
        state = (on_duty, replaced, week, bisect_right(self._absence_edges(role, week), at))
        latest = self._latest.get(role)
        if latest is None or latest[0] != state:
            latest = self._latest[role] = (state, self._sort(role, at, on_duty, replaced))
        return dict(latest[1])

    def with_shifts(self, after: float) -> set[str]:
        return {person for duty in self.duty.values() for person in duty.people_after(after)}

    def on_duty(self, role: str, at: float) -> tuple[str, ...]:
        """The ids that a shift or an override puts on duty, less those who are away or have left."""
        duty = self.duty.get(role, _NO_DUTY)
        chosen = dict.fromkeys(one for shift in duty.shifts(at, at) for one in shift.people if self.holds(one, role))
        for override in duty.overrides_at(at):
            chosen.pop(override.replaces or "", None)
            chosen[override.person] = None
        return tuple(one for one in chosen if one in self.people and not self.is_away(one, at))

    def changes(self, role: str, start: float, end: float) -> list[float]:
        """The moments after `start` and before `end` at which the role's tiers may change, in order."""
        duty = self.duty.get(role, _NO_DUTY)
        weeks = range(int(start // WEEK), int(end // WEEK) + 1) if role in self._absentees else ()
        edges = (at for week in weeks for at in self._absence_edges(role, week) if start < at < end)
        return sorted(duty.edges(start, end).union(edges))

    def is_away(self, person_id: str, at: float) -> bool:
        return person_id in self.away and bisect_right(self._comings_and_goings(person_id, int(at // WEEK)), at) % 2 > 0

    def back_at(self, person_id: str, at: float) -> float | None:
        """When someone can next be called, or None if they are not away."""
        return self.away[person_id].back_at(at) if self.is_away(person_id, at) else None

    def holds(self, person_id: str, role: str) -> bool:
        person = self.people.get(person_id)
        return person is not None and any(held.role == role for held in person.roles)

    def members(self, role: str) -> list[Person]:
        """Everyone who holds the role, whether on duty, off duty or away."""
        return [person for tier in self._tiers.get(role, {}).values() for person in tier]

    def on_handset(self, handset: str) -> Sequence[Person]:
        return self._handsets.get(handset, ())

    def at_address(self, sender: str) -> list[Person]:
        """Returns the people whose mail comes from this address."""
        return [one for one in self._mailbox_names.get(mailbox_name(sender), ()) if is_same_mailbox(sender, one.email)]

    @cached_property
    def _mailbox_names(self) -> dict[str, list[Person]]:
        names: dict[str, list[Person]] = {}
        for person in self.people.values():
            if person.email:
                names.setdefault(mailbox_name(person.email), []).append(person)
        return names

    @cached_property
    def _handsets(self) -> dict[str, list[Person]]:
        holders: dict[str, list[Person]] = {}
        for person in self.people.values():
            for handset in person.handsets:
                holders.setdefault(handset, []).append(person)
        return holders

    @cached_property
    def _absentees(self) -> dict[str, set[str]]:
        """The ids of those with absences, by each role that they hold or stand in for."""
        found: dict[str, set[str]] = {}
        for person_id in self.away.keys() & self.people.keys():
            for held in self.people[person_id].roles:
                found.setdefault(held.role, set()).add(person_id)
        for role, duty in self.duty.items():
            for person_id in self.away.keys() & {override.person for override in duty.overrides}:
                found.setdefault(role, set()).add(person_id)
        return found

    def _comings_and_goings(self, person_id: str, week: int) -> list[float]:
        """The moments at which someone leaves and is back, in turn, for the absences that touch one week."""
        if (edges := self._own_edges.get((person_id, week))) is None:
            # From a second earlier, to include one that ends as the week begins.
            spans = self.away[person_id].spans(week * WEEK - 1, (week + 1) * WEEK)
            edges = self._own_edges[person_id, week] = [at for span in spans for at in span]
        return edges

    def _absence_edges(self, role: str, week: int) -> list[float]:
        """The moments of one week at which any of a role's people leaves or is back, in order."""
        if (role, week) not in self._edges:
            edges = (at for one in self._absentees.get(role, ()) for at in self._comings_and_goings(one, week))
            self._edges[role, week] = sorted({at for at in edges if at // WEEK == week})
        return self._edges[role, week]

    def _sort(
        self, role: str, at: float, on_duty: Sequence[str], replaced: Container[str | None]
    ) -> dict[int, Sequence[Person]]:
        scheduled = self.duty.get(role, _NO_DUTY).scheduled
        placed = {*on_duty, *(one for one in self._absentees.get(role, ()) if self.is_away(one, at))}
        tiers = {1: [self.people[one] for one in on_duty]}
        for tier, people in sorted(self._tiers.get(role, {}).items()):
            for person in people:
                if person.id not in placed:
                    off_duty = scheduled or person.id in replaced
                    tiers.setdefault(max(tier, 2) if off_duty else tier, []).append(person)
        return {tier: people for tier, people in sorted(tiers.items()) if people}
