"""Telling whether an id still belongs to the same person."""

import re
import unicodedata
from difflib import SequenceMatcher

from msgspec.structs import replace

from rosters.person import Person

_ALIKE = 0.8  # of two spellings


def is_same_person(old: Person, new: Person) -> bool:
    """The name is the same, or it is much alike and an address is kept. A duty phone alone may pass to a successor."""
    if old.name == new.name:
        return True
    before, after = _words(old.name), _words(new.name)
    if sorted(before) == sorted(after):
        return True
    is_part = set(before) <= set(after) or set(after) <= set(before)
    is_alike = is_part or SequenceMatcher(None, " ".join(before), " ".join(after)).ratio() >= _ALIKE
    return is_alike and (not _addresses(old) or not _addresses(old).isdisjoint(_addresses(new)))


def succeeding(old: Person | None, new: Person) -> Person:
    """Returns `new` with what the roster knows of the id's past, which no file or form carries."""
    if old is None or (old.tenure, old.link_serial) == (new.tenure, new.link_serial):
        return new
    return replace(new, tenure=old.tenure, link_serial=old.link_serial)


def passed_on(person: Person) -> Person:
    """Returns the person under the id that they carry on with in an incident, once theirs has another holder."""
    return replace(person, id=f"{person.id}~{person.tenure}")


def roster_id(person: Person) -> str:
    """Returns the id that they had on the roster, also after `passed_on`."""
    return person.id.removesuffix(f"~{person.tenure}")


def has_passed_on(person: Person) -> bool:
    return roster_id(person) != person.id


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"\w+", "".join(one for one in letters if not unicodedata.combining(one)))


def _addresses(person: Person) -> set[str]:
    return {*person.handsets, *filter(None, [person.email])}
