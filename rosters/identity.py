"""Recognising people from one import to the next, since duty rotations and absences refer to their ids."""

from collections.abc import Callable, Hashable, Iterable, Mapping

from msgspec.structs import replace

from rosters.person import Person
from rosters.sheets.people import person_id
from rosters.sheets.reading import Sheet

Marks = Callable[[Person], Iterable[Hashable]]


def with_lasting_ids(sheet: Sheet, everyone: Mapping[str, Person], part: Mapping[str, Person]) -> list[Person]:
    """The sheet's people, under the ids they have now. `part` holds those whom the sheet replaces."""
    ids = {key: key for key in sheet.given_ids}
    # A name alone says nothing across organisations: each may have its own Jón Jónsson.
    for marks, candidates in ((name_and_phones, everyone), (_name, part), (_id, part)):
        if not (strangers := [person for person in sheet.people if person.id not in ids]):
            break
        claimed = set(ids.values())
        unclaimed = _by_unique_mark((person for key, person in candidates.items() if key not in claimed), marks)
        for mark, key in _by_unique_mark(strangers, marks).items() if unclaimed else ():
            if key not in ids and (known := unclaimed.get(mark)) and known not in claimed:
                ids[key] = known
                claimed.add(known)
    taken = {*everyone, *sheet.given_ids}
    return [replace(person, id=ids.get(person.id) or claim_id(person, taken)) for person in sheet.people]


def claim_id(person: Person, taken: set[str]) -> str:
    """Returns a free id and adds it to `taken`. Their own may belong to someone whose name or phone has changed."""
    key = person.id
    while key in taken:
        key = person_id(person.name, key)
    taken.add(key)
    return key


def name_and_phones(person: Person) -> list[tuple[str, str]]:
    return [(person.name.casefold(), phone) for phone in person.phones or ("",)]


def _name(person: Person) -> list[str]:
    return [person.name.casefold()]


def _id(person: Person) -> list[str]:
    return [person.id]


def _by_unique_mark(people: Iterable[Person], marks: Marks) -> dict[Hashable, str]:
    ids: dict[Hashable, str] = {}
    for person in people:
        for mark in marks(person):
            ids[mark] = "" if mark in ids else person.id
    return {mark: key for mark, key in ids.items() if key}
