"""Adding, changing and removing one person."""

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from config.refusals import Conflict, NotFound
from config.sentences import sentence
from rosters.difference import Difference
from rosters.identity import claim_id, name_and_phones
from rosters.mentions import named
from rosters.organisations import spellings
from rosters.person import Person
from rosters.sheets.people import person_id

Edit = Callable[[Mapping[str, Person]], Difference]


def find_person(everyone: Mapping[str, Person], wanted_id: str) -> Person:
    if wanted_id not in everyone:
        raise NotFound(sentence("Nobody has the id {id}", id=repr(wanted_id[:80])))
    return everyone[wanted_id]


def add_person(person: Person, everyone: Mapping[str, Person]) -> Difference:
    """Adds a person. If their id is empty, one is made from their name and phone."""
    if person.id in everyone:
        raise Conflict(sentence("{name} already has the id {id}", name=everyone[person.id].name, id=repr(person.id)))
    if not person.id:
        marks = name_and_phones(person)
        if twin := next((one for one in everyone.values() if not set(marks).isdisjoint(name_and_phones(one))), None):
            raise Conflict(
                sentence("{name} is already in the roster, with the id {id}", name=twin.name, id=repr(twin.id))
            )
        made = replace(person, id=person_id(person.name, marks[0][1]))
        person = replace(person, id=claim_id(made, set(everyone)))
    return Difference(
        everyone, (*everyone.values(), _respelt(person, everyone)), sentence("Addition of {name}", name=named(person))
    )


def change_person(person: Person, everyone: Mapping[str, Person]) -> Difference:
    old = find_person(everyone, person.id)
    return Difference(
        everyone, {**everyone, old.id: _respelt(person, everyone)}.values(), sentence("Edit of {name}", name=named(old))
    )


def remove_person(wanted_id: str, everyone: Mapping[str, Person]) -> Difference:
    leaver = find_person(everyone, wanted_id)
    return Difference(
        everyone,
        (one for one in everyone.values() if one is not leaver),
        sentence("Removal of {name}", name=named(leaver)),
    )


def _respelt(person: Person, everyone: Mapping[str, Person]) -> Person:
    known = spellings(everyone.values())
    return person.listed_as(
        listing._replace(organisation=known.setdefault(listing.organisation.casefold(), listing.organisation))
        for listing in person.listings
    )
