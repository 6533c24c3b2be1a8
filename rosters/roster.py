"""The whole roster, indexed for the questions a call-out asks of it."""

from bisect import bisect_right
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property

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
        away: Mapping[str, float] | None = None,
        reviewed: Mapping[str, float] | None = None,
    ) -> None:
        self.people = {person.id: person for person in people}
        self.duty = duty or {}  # by role
        self.away = away or {}  # when each absent person is back
        self.reviewed = reviewed or {}  # by organisation; "" stands for those who have none
        self._tiers: dict[str, dict[int, list[Person]]] = {}
        for person in self.people.values():
            for membership in person.roles:
                self._tiers.setdefault(membership.role, {}).setdefault(membership.tier, []).append(person)
        self._latest: dict[str, tuple[object, dict[int, Sequence[Person]]]] = {}

    def listed(self, person: Person) -> Person | None:
        """The person as they are listed now. None if they have left, even if someone else has their id."""
        found = self.people.get(person.id)
        return found if found and found.tenure == person.tenure else None

    def tiers(self, role: str, at: float) -> dict[int, Sequence[Person]]:
        """Who can be called for a role at a moment, by tier, lowest first. Empty tiers are left out."""
        duty, returns = self.duty.get(role, _NO_DUTY), self._returns.get(role, ())
        if duty is _NO_DUTY and not returns:
            return dict(sorted(self._tiers.get(role, {}).items()))
        # A role may have 100,000 people, so they are sorted anew only when one of these differs.
        on_duty, replaced = self.on_duty(role, at), {override.replaces for override in duty.overrides_at(at)}
        state = (on_duty, replaced, bisect_right(returns, at))
        latest = self._latest.get(role)
        if latest is None or latest[0] != state:
            latest = self._latest[role] = (state, self._sort(role, at, on_duty, replaced))
        return dict(latest[1])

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
        returns = (*self._returns.get(role, ()), *(self.away.get(one.person, start) for one in duty.overrides))
        return sorted(duty.edges(start, end) | {back for back in returns if start < back < end})

    def is_away(self, person_id: str, at: float) -> bool:
        return at < self.away.get(person_id, at)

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
    def _returns(self) -> dict[str, list[float]]:
        """When each role's absent people are back, in order."""
        returns: dict[str, list[float]] = {}
        for person_id in sorted(self.away.keys() & self.people.keys(), key=self.away.__getitem__):
            for held in self.people[person_id].roles:
                returns.setdefault(held.role, []).append(self.away[person_id])
        return returns

    def _sort(
        self, role: str, at: float, on_duty: Sequence[str], replaced: Container[str | None]
    ) -> dict[int, Sequence[Person]]:
        scheduled = self.duty.get(role, _NO_DUTY).scheduled
        placed = {*on_duty, *(one for one, back in self.away.items() if at < back)}
        tiers = {1: [self.people[one] for one in on_duty]}
        for tier, people in sorted(self._tiers.get(role, {}).items()):
            for person in people:
                if person.id not in placed:
                    off_duty = scheduled or person.id in replaced
                    tiers.setdefault(max(tier, 2) if off_duty else tier, []).append(person)
        return {tier: people for tier, people in sorted(tiers.items()) if people}
