"""The site as a contact, for a responder's phone to let through silent mode."""

from collections.abc import Sequence
from typing import NamedTuple

from channels.wording.phrasebook import phrase
from config.languages import Language
from config.sections import is_number

_LONGEST_PIECE = 18  # characters, so that a folded line stays within 75 bytes of UTF-8
_LONGEST_LINE = 75


class Contact(NamedTuple):
    numbers: list[str]
    names: list[str]  # senders that a card cannot hold


def contact_of(senders: Sequence[str]) -> Contact:
    return Contact([one for one in senders if is_number(one)], [one for one in senders if not is_number(one)])


def vcard(contact: Contact, language: Language) -> str:
    """Version 3.0 (RFC 2426), which both iOS and Android import."""
    name = _escaped(phrase(language, "contact.name"))
    numbers = (f"TEL;TYPE=WORK,VOICE:{number}" for number in contact.numbers)
    lines = ("BEGIN:VCARD", "VERSION:3.0", f"N:;{name};;;", f"FN:{name}", *numbers, "END:VCARD")
    return "".join(f"{_folded(line)}\r\n" for line in lines)


def _escaped(text: str) -> str:
    return " ".join(text.split()).translate({ord(special): f"\\{special}" for special in "\\,;"})


def _folded(line: str) -> str:
    if len(line.encode()) <= _LONGEST_LINE:
        return line
    return "\r\n ".join(line[start : start + _LONGEST_PIECE] for start in range(0, len(line), _LONGEST_PIECE))
