"""Finding people by what a planner calls them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from config.refusals import Invalid
from config.sentences import Sentence, joined, sentence
from rosters.person import Person
from rosters.roster import Roster
from rosters.sheets.values import bare_letters

_LISTED = 100
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_bare = lru_cache(4096)(bare_letters)


def words_of(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", unicodedata.normalize("NFKC", text).casefold()))


def refuse_all(field: str, problems: Iterable[Sentence]) -> None:
    if found := list({str(problem): problem for problem in problems}.values()):
        more = [sentence("And {count} more", count=f"{len(found) - _LISTED:,}")] if len(found) > _LISTED else []
        raise Invalid(field, joined("\n", found[:_LISTED] + more))


class Directory:
    """Everyone in the roster, or only those who hold one role."""

    def __init__(self, roster: Roster, role: str | None = None) -> None:
        self._people = {person.id: person for person in roster.members(role)} if role else roster.people
        self._role, self._roster = role, roster

    def find(self, field: str, wanted: str) -> Person:
        return self.find_all(field, [wanted])[wanted]

    def find_all(self, field: str, wanted: Iterable[str]) -> dict[str, Person]:
        """Finds each person by id, or by a full name or address that nobody else has. Refuses with all not found."""
        found = {one: [self._people[one]] if one in self._people else self.known_as(one) for one in wanted}
        refuse_all(field, (self.why_unclear(one, people) for one, people in found.items() if len(people) != 1))
        return {one: people[0] for one, people in found.items()}

    def named(self, name: str) -> Sequence[Person]:
        return self.with_words(words_of(name))

    def at_email(self, email: str) -> Sequence[Person]:
        return self._emails.get(email.casefold(), ())

    def with_words(self, name: tuple[str, ...]) -> Sequence[Person]:
        """A name may lack its accents, unless someone in the roster is called just that."""
        if people := self._names.get(name):
            return people
        people = self._bare_names.get(tuple(map(_bare, name)))
        return people if people and name not in self._all_names else ()

    def known_as(self, text: str) -> Sequence[Person]:
        """Those with this email address or full name, which may be written "Lind, Bo"."""
        last, _, first = text.partition(",")
        return self.at_email(text) or self.named(text) or self.named(f"{first} {last}")

    def why_unclear(self, wanted: str, candidates: Sequence[Person]) -> Sentence:
        """Says why a name or an address does not pick out one person."""
        name, ids = repr(wanted[:80]), ", ".join(one.id for one in candidates[:5])
        if candidates:
            return sentence("{name} fits several people, with the ids {ids}", name=name, ids=ids)
        if self._role:
            return sentence("Nobody in the role {role} is known as {name}", role=self._role, name=name)
        return sentence("Nobody in the roster is known as {name}", name=name)

    @cached_property
    def _names(self) -> dict[tuple[str, ...], list[Person]]:
        names: dict[tuple[str, ...], list[Person]] = {}
        for person in self._people.values():
            names.setdefault(words_of(person.name), []).append(person)
        return names

    @cached_property
    def _bare_names(self) -> dict[tuple[str, ...], list[Person]]:
        names: dict[tuple[str, ...], list[Person]] = {}
        for name, people in self._names.items():
            for spelling in {tuple(map(_bare, name)), tuple(_bare(word.translate(_SPELT_OUT)) for word in name)}:
                names.setdefault(spelling, []).extend(people)
        return names

    @cached_property
    def _all_names(self) -> set[tuple[str, ...]]:
        return {words_of(person.name) for person in self._roster.people.values()}

    @cached_property
    def _emails(self) -> dict[str, list[Person]]:
        emails: dict[str, list[Person]] = {}
        for person in self._people.values():
            if person.email:
                emails.setdefault(person.email.casefold(), []).append(person)
        return emails
