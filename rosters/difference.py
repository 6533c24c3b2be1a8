"""What a change would do to the roster."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from config.sentences import Sentence, sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.holders import is_same_person, succeeding
from rosters.person import Person
from rosters.sheets.columns import Column
from rosters.sheets.problems import Problem

_ADDRESSES = ("phone", "other_phones", "landlines", "email", *DEVICE_CLEANERS)
_DETAILS = ("name", *_ADDRESSES, "language", "organisation", "call_sign")


class Alteration(NamedTuple):
    field: str
    old: str
    new: str


class Difference:
    """The roster before and after an edit.

    `cause` starts the summary. `reviews` names the organisation whose list the edit confirms as up to date: the empty
    string for people without one, and None if it confirms no list.
    """

    def __init__(
        self, before: Mapping[str, Person], after: Iterable[Person], cause: Sentence, reviews: str | None = None
    ) -> None:
        self.before, self.after = before, {one.id: succeeding(before.get(one.id), one) for one in after}
        self.cause, self.reviews = cause, reviews
        self.added = [person for key, person in self.after.items() if key not in before]
        self.removed = [person for key, person in before.items() if key not in self.after]
        self.changed = [(old, new) for key, new in self.after.items() if (old := before.get(key, new)) != new]
        self.unchanged = len(self.after) - len(self.added) - len(self.changed)
        staying = [key for key in before if key in self.after]
        self.reordered = staying != list(self.after)[: len(staying)]
        self.organisations = {name for person in self.after.values() for name in person.organisations}
        emptied = _roles(before.values()) - _roles(self.after.values())
        # The reasons why the change must be confirmed.
        self.drastic = [sentence("it leaves nobody in the role {role}", role=role) for role in sorted(emptied)]
        self.warnings: list[Problem] = []  # what an import left out
        self.columns: list[Column] = []  # how an import read its file

    @property
    def newcomers(self) -> list[Person]:
        """Those who are added, or are given an id that was someone else's."""
        return [*self.added, *(new for old, new in self.changed if not is_same_person(old, new))]

    def amend(self, people: Iterable[Person]) -> None:
        """Replaces some of those who remain."""
        amended = {person.id: person for person in people}
        self.after |= amended
        self.added = [self.after[person.id] for person in self.added]
        keys = dict.fromkeys((*(old.id for old, _ in self.changed), *amended))
        self.changed = [(self.before[key], self.after[key]) for key in keys if key in self.before]

    @property
    def summary(self) -> Sentence:
        return sentence(
            "{cause}: {added} added, {removed} removed, {changed} changed, {unchanged} unchanged",
            cause=self.cause,
            added=f"{len(self.added):,}",
            removed=f"{len(self.removed):,}",
            changed=f"{len(self.changed):,}",
            unchanged=f"{self.unchanged:,}",
        )


def alterations(old: Person, new: Person) -> list[Alteration]:
    details = [Alteration(field, _text(getattr(old, field)), _text(getattr(new, field))) for field in _DETAILS]
    return [one for one in (*details, Alteration("roles", roles_text(old), roles_text(new))) if one.old != one.new]


def roles_text(person: Person) -> str:
    """Such as `police (1), boat (2, Lifeboat)`. Their own organisation goes without saying."""
    return ", ".join(
        f"{held.role} ({', '.join((str(held.tier), *(name or 'no organisation' for name in held.organisations)))})"
        for held in person.roles
    )


def _text(detail: str | tuple[str, ...] | None) -> str:
    return ", ".join(detail) if isinstance(detail, tuple) else detail or ""


def _roles(people: Iterable[Person]) -> set[str]:
    return {held.role for person in people for held in person.roles}
