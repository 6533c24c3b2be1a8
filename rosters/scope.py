"""The part of the roster that someone may see and change: all of it, or one organisation's."""

from collections.abc import Iterable

from msgspec import Struct

from config.refusals import Forbidden
from config.sentences import sentence
from rosters.person import Person
from rosters.roster import Roster


class Scope(Struct, frozen=True):
    organisation: str | None = None  # None for the whole site, which passes every check

    def is_own(self, organisation: str | None) -> bool:
        return self.organisation is None or (organisation or "").strip().casefold() == self.organisation.casefold()

    def covers(self, person: Person) -> bool:
        """Whether the organisation lists them, perhaps as one of several."""
        return self.organisation is None or any(map(self.is_own, person.organisations))

    def owns(self, person: Person) -> bool:
        """Whether no other organisation lists them."""
        return self.covers(person) and all(map(self.is_own, person.organisations))

    def owns_role(self, roster: Roster, role: str) -> bool:
        """Whether the role is held through this organisation, and through no other."""
        if self.organisation is None:
            return True
        listers = {one.organisation for person in roster.members(role) for one in person.listings if one.role == role}
        return bool(listers) and all(map(self.is_own, listers))

    def part_of(self, roster: Roster) -> Roster:
        """The roster with only the organisation's people, the roles that it gives them, and its own roles' duty."""
        if self.organisation is None:
            return roster
        people = {person.id: self._shown(person) for person in filter(self.covers, roster.people.values())}
        return Roster(
            people.values(),
            {role: duty for role, duty in roster.duty.items() if self.owns_role(roster, role)},
            {one: absence for one, absence in roster.away.items() if one in people},
            {name: date for name, date in roster.reviewed.items() if self.is_own(name)},
        )

    def _shown(self, person: Person) -> Person:
        """The phones and addresses of someone who is shared may have come from the other organisation."""
        shown = person if self.owns(person) else Person(person.id, person.name, tenure=person.tenure)
        return shown.listed_as(one for one in person.listings if self.is_own(one.organisation))

    def chosen(self, organisation: str | None) -> str | None:
        """The organisation that a request is for: the one that it names, or else the scope's."""
        if organisation and not self.is_own(organisation):
            self.check_whole_site()
        return self.organisation or organisation

    @property
    def refusal(self) -> Forbidden:
        own = self.organisation or ""
        return Forbidden(sentence("You may only manage the people and duty of {organisation}", organisation=own))

    def check_whole_site(self) -> None:
        if self.organisation is not None:
            raise self.refusal

    def check_people(self, people: Iterable[Person]) -> None:
        """For changes to people's details, links and absences, which reach every organisation that lists them."""
        for person in people:
            if not self.covers(person):
                self.check_whole_site()
            if not self.owns(person):
                raise Forbidden(
                    sentence(
                        "Another organisation lists {name} too, so this needs an administrator of the whole site",
                        name=person.name,
                    )
                )

    def check_role(self, roster: Roster, role: str) -> None:
        """For changes to a role's duty, which decides who among all its holders is called first."""
        if not self.owns_role(roster, role):
            raise Forbidden(
                sentence(
                    "The role {role} is not held by {organisation} alone, "
                    "so this needs an administrator of the whole site",
                    role=role[:80],
                    organisation=self.organisation or "",
                )
            )
