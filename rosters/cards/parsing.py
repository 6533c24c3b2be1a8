"""The cards in a vCard file, each with the properties that a roster needs.

The file is parsed line by line, since vobject's reader of whole cards gives up at a damaged photo.
"""

import codecs
import io
import quopri
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from vobject.base import ParseError, getLogicalLines, parseLine

from config.refusals import Invalid
from config.sentences import Words, sentence
from rosters.sheets.decoding import decode
from rosters.sheets.limits import check_rows
from rosters.sheets.problems import Problem, RosterRefused

_START = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*BEGIN:VCARD", re.IGNORECASE)
_WANTED = re.compile(
    r"(?:[\w-]+\.)?(?:FN|N|TEL|X-MS-TEL|EMAIL|ORG|ROLE|TITLE|CATEGORIES|X-ABLABEL|(?:X-ADDRESSBOOKSERVER-)?KIND)[;:]",
    re.IGNORECASE,
)
_NOTE = re.compile(r"(?:[\w-]+\.)?NOTE[;:]", re.IGNORECASE)
# Android writes a user's own label in forms that the standard does not allow.
_ENCODED_LABEL = re.compile(r"^([^:]*?);X-CUSTOM\((?:[A-Z]+=[\w-]+,)*([^():\"]*)\)", re.IGNORECASE)
_BARE_LABEL = re.compile(r'^([^:"]*?);(X-[^;:="]+)(?=[;:])', re.IGNORECASE)
_BYTES = "latin-1"  # one character for each byte, until a property names its charset
_QUOTED = "QUOTED-PRINTABLE"
_ENCODINGS = (_QUOTED, "8BIT", "7BIT")
_LONGEST_LINE = 10_000


class Property(NamedTuple):
    name: str
    group: str  # ties one of Apple's labels to its number or address
    types: tuple[str, ...]
    rank: int  # 1 is the most preferred
    value: str  # with its backslash escapes


class Card(NamedTuple):
    line: int
    properties: list[Property]

    def all(self, *names: str) -> list[Property]:
        return sorted((one for one in self.properties if one.name in names), key=lambda one: one.rank)


def is_vcard(source: bytes) -> bool:
    return bool(_START.match(source[:1024].replace(b"\0", b"")))


def cards_in(source: bytes, encoding: str | None) -> list[Card]:
    if b"\0" in source[:16]:
        source, encoding = decode(source, encoding).encode(), "utf-8"
    cards: list[Card] = []
    depth, is_agent = 0, False
    for line, number in _lines(source):
        start = line[:40].strip().upper()
        if start == "BEGIN:VCARD":
            if not depth:
                cards.append(Card(number, []))
                check_rows(len(cards))
            elif not is_agent:
                break
            depth += 1
        elif start == "END:VCARD":
            depth = max(depth - 1, 0)
        elif depth < 2 and _WANTED.match(line):  # a card within a card is an assistant's
            if not depth:
                raise _refused(number, line, sentence("This line is outside any card. Export the contacts again"))
            cards[-1].properties.append(_property(line, number, encoding))
        elif depth == 1 and _NOTE.match(line):
            with suppress(RosterRefused):  # a note is not imported, so a bad one refuses nothing
                cards[-1].properties.append(_property(line, number, encoding))
        is_agent = start.startswith("AGENT")
    if depth:
        raise _refused(cards[-1].line, "", sentence("This card has no END:VCARD. Export the contacts again"))
    return cards


def _lines(source: bytes) -> Iterator[tuple[str, int]]:
    # Files that were joined keep their byte-order marks, and may lack a line break between them.
    source = source.replace(codecs.BOM_UTF8, b"").replace(b"END:VCARDBEGIN:", b"END:VCARD\nBEGIN:")
    yield from getLogicalLines(io.StringIO(source.decode(_BYTES), newline=None), allowQP=True)


def _property(line: str, number: int, encoding: str | None) -> Property:
    unreadable = sentence("This line of the card cannot be read")
    if len(line) > _LONGEST_LINE:
        raise _refused(number, line, unreadable)
    line = _ENCODED_LABEL.sub(lambda found: f'{found[1]};TYPE="{_unquoted(found[2])}"', line)
    try:
        name, listed, value, group = parseLine(_BARE_LABEL.sub(r'\1;TYPE="\2"', line))
    except ParseError:
        raise _refused(number, line, unreadable) from None
    named = {key.upper(): values[0] for key, *values in listed if values}
    words = [word for key, *values in listed if not values or key.upper() == "TYPE" for word in values or [key]]
    if _QUOTED in (word.upper() for word in (*words, named.get("ENCODING", ""))):
        value = _unquoted(value)
    charset = encoding or named.get("CHARSET")
    try:
        value, *words = (decode(text.encode(_BYTES), charset) for text in (value, *words))
    except RosterRefused as refusal:
        raise RosterRefused(one._replace(row=number) for one in refusal.problems) from None
    except Invalid as fault:
        raise _refused(number, line, fault.words) from None
    types = [part.strip() for word in words for part in word.split(",") if part.upper() not in _ENCODINGS]
    preference = named.get("PREF", "1" if "PREF" in map(str.upper, types) else "")
    rank = int(preference) if re.fullmatch("[0-9]{1,3}", preference) else 1000
    return Property(name.upper(), (group or "").upper(), tuple(filter(None, types)), rank, value)


def _unquoted(text: str) -> str:
    return quopri.decodestring(text.encode(_BYTES)).decode(_BYTES)


def _refused(number: int, line: str, message: Words) -> RosterRefused:
    return RosterRefused([Problem(number, "", line[:200], message)])
