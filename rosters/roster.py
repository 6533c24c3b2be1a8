"""The whole roster, indexed for the questions a call-out asks of it."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from rosters.duty.periods import Duty
from rosters.person import Person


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

    def tiers(self, role: str, at: float) -> dict[int, Sequence[Person]]:
        """Who can be called for a role at a moment, by tier, lowest first. Empty tiers are left out."""
        return dict(sorted(self._tiers.get(role, {}).items()))

    def changes(self, role: str, start: float, end: float) -> list[float]:
        """The moments after `start` and before `end` at which the role's tiers may change, in order."""
        return []

    def on_phone(self, phone: str) -> Sequence[Person]:
        return self._phones.get(phone, ())

    @cached_property
    def _phones(self) -> dict[str, list[Person]]:
        phones: dict[str, list[Person]] = {}
        for person in self.people.values():
            for phone in person.addresses("voice"):
                phones.setdefault(phone, []).append(person)
        return phones
