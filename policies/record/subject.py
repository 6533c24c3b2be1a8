"""The person whom an erasure or an export is about, under every name and address that the records have for them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from config.refusals import Conflict
from config.sentences import sentence
from policies.record.patterns import words_of
from policies.state.responder import Responder
from rosters.holders import is_same_person, roster_id
from rosters.person import Person

ROSTER = ""  # in place of an incident's id

Sightings = Mapping[Person, set[str]]  # each version of each person, and the incidents that have it


@dataclass
class Subject:
    versions: list[Person]
    others: list[Person] = field(default_factory=list)
    incidents: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.ids = {key for one in self.versions for key in (one.id, roster_id(one))}
        self.names = {one.name for one in self.versions}
        self.addresses = addresses_of(self.versions)
        self.shared = self.addresses & addresses_of(self.others)
        spellings = set(map(words_of, self.names))
        self.has_namesake = any(words_of(name) in spellings for name in {one.name for one in self.others})

    def took_part_as(self, responder: Responder) -> bool:
        return responder.person in self.versions


def addresses_of(people: Iterable[Person]) -> set[str]:
    return {
        address for one in people for address in (*one.phones, (one.email or "").casefold(), *one.devices.values())
    } - {""}


def versions_of(responder: Responder) -> list[Person]:
    """Returns none for someone whose name has been removed."""
    if (responder.person.id, responder.person.name) == alias_of(responder):
        return []
    return [one for one in (responder.person, responder.readdressed) if one]


def alias_of(responder: Responder) -> tuple[str, str]:
    return f"person-{responder.number + 1}", f"Person {responder.number + 1}"


def identify(wanted: str, seen: Sightings) -> Subject | None:
    """Finds a person by id, or else by whole name. An id that has had several holders means its present one."""
    with_id = [one for one in seen if one.id == wanted]
    found = [one for one in with_id if ROSTER in seen[one]] or with_id
    found = found or [one for one in seen if one.name.casefold().split() == wanted.casefold().split()]
    if not found:
        return None
    versions = _versions(found[0], seen)
    if not set(found) <= set(versions):
        people = ", ".join(sorted({f"{one.name} ({one.id})" for one in found}))
        raise Conflict(sentence("That may mean any of {people}. Give an id or a name that only one has", people=people))
    others = [one for one in seen if one not in versions]
    return Subject(versions, others, {place for one in versions for place in seen[one]} - {ROSTER})


def _versions(first: Person, seen: Sightings) -> list[Person]:
    versions = [first]
    for known in versions:  # it grows as it is read
        places = {place for one in versions for place in seen[one]}
        versions += [one for one in seen if _is_same(known, one, seen[one], places) and one not in versions]
    return versions


def _is_same(known: Person, other: Person, seen_in: set[str], known_in: Collection[str]) -> bool:
    """Ids are used again, names recur, and phones are shared, so none of them is enough by itself."""
    if roster_id(known) == roster_id(other):
        return is_same_person(known, other)
    has_name = known.name.casefold() == other.name.casefold()
    return has_name and seen_in.isdisjoint(known_in) and bool(addresses_of([known]) & addresses_of([other]))
