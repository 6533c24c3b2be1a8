"""The bytes of short data: texts, statuses and delivery reports (ETSI EN 300 392-2, clause 29)."""

from typing import NamedTuple

from adapters.tetra.lines import ShortData
from adapters.tetra.settings import SHORT_REPORTS

TEXT_SERVICE, STATUS_SERVICE = 12, 13
TEXT_HEADER_BYTES = 4
RECEIVED, READ, MEMORY_FULL, NOT_SUPPORTED = 0x00, 0x02, 0x52, 0x50  # in a report

_SIMPLE_TEXTS = (0x02, 0x09)
_TEXT, _TEXT_SHOWN_AT_ONCE, _LONG_TEXT = 0x82, 0x89, 0x8A
_TRANSFER, _REPORT, _ACKNOWLEDGEMENT = 0x00, 0x10, 0x20
_WANTS_RECEIVED, _WANTS_READ, _WANTS_ACKNOWLEDGEMENT, _MAY_BE_A_GROUP, _FORWARDED = 0x04, 0x08, 0x08, 0x02, 0x01
_HAS_TIME, _LATIN_1 = 0x80, 0x01
_CODINGS = dict(
    enumerate(
        [f"iso8859-{part}" for part in (*range(1, 11), 13, 14, 15)]
        + [f"cp{page}" for page in (437, 737, 850, 852, 855, 857, 860, 861, 863, 865, 866, 869)]
        + ["utf-16-be"],
        start=_LATIN_1,
    )
)


class Part(NamedTuple):
    of_text: int  # the same in each part of one long text
    total: int
    number: int


class Text(NamedTuple):
    words: str | None  # None if it was damaged, or is in a coding that we cannot read
    reference: int | None = None
    part: Part | None = None
    replies: tuple[bytes, ...] = ()  # the reports that its sender asks for


class Status(NamedTuple):
    code: int


class Report(NamedTuple):
    reference: int
    status: int
    replies: tuple[bytes, ...] = ()  # the acknowledgement, if it asks for one


def text_pdu(reference: int, words: str, to_group: bool) -> bytes:
    """A group is asked for no report, since every radio in it would send one."""
    flags = _MAY_BE_A_GROUP if to_group else _WANTS_RECEIVED
    return bytes([_TEXT, flags, reference, _LATIN_1]) + words.encode("latin-1")


def read_pdu(heard: ShortData) -> Text | Status | Report | None:
    """Returns None for what no person wrote, such as a position."""
    data = heard.data
    if heard.service == STATUS_SERVICE:
        return _status(int.from_bytes(data)) if heard.is_whole and len(data) == 2 else Text(None)
    if heard.service != TEXT_SERVICE:
        return None
    if data and data[0] not in (*_SIMPLE_TEXTS, _TEXT, _TEXT_SHOWN_AT_ONCE, _LONG_TEXT):
        return None
    try:
        if data[0] not in _SIMPLE_TEXTS and (kind := data[1] & 0xF0) != _TRANSFER:
            return _report(data) if kind == _REPORT and heard.is_whole and len(data) >= 4 else None
        if not heard.is_whole:  # half of "1 hour late, sorry" is no yes
            return Text(None)
        return Text(_words(data[1], data[2:])) if data[0] in _SIMPLE_TEXTS else _transfer(data)
    except IndexError:
        return Text(None)


def _status(code: int) -> Status | Report:
    if code in SHORT_REPORTS:
        return Report(code & 0xFF, (NOT_SUPPORTED, MEMORY_FULL, RECEIVED, READ)[code >> 8 & 3])
    return Status(code)


def _report(data: bytes) -> Report:
    protocol, flags, status, reference = data[:4]
    confirmed = {RECEIVED: 0x01, READ: 0x03}.get(status, 0x01 if status < 0x40 else 0x59)
    acknowledgement = bytes([protocol, _ACKNOWLEDGEMENT, confirmed, reference])
    return Report(reference, status, (acknowledgement,) if flags & _WANTS_ACKNOWLEDGEMENT else ())


def _transfer(data: bytes) -> Text:
    protocol, flags, reference, rest = data[0], data[1], data[2], data[3:]
    if flags & _FORWARDED:
        rest = rest[_forwarding_bytes(rest) :]
    coding, rest, part = rest[0], rest[4 if rest[0] & _HAS_TIME else 1 :], None
    if protocol == _LONG_TEXT:
        part, rest = _part(rest[1 : 1 + rest[0]]), rest[1 + rest[0] :]
    if (words := _words(coding, rest)) is None:
        return Text(None, reference)
    asked = [status for flag, status in ((_WANTS_RECEIVED, RECEIVED), (_WANTS_READ, READ)) if flags & flag]
    return Text(words, reference, part, tuple(bytes([protocol, _REPORT, status, reference]) for status in asked))


def _forwarding_bytes(fields: bytes) -> int:
    """A period of validity, then an address whose kind decides its length."""
    kind = fields[0] & 7
    return 2 + (fields[1] + 1) // 2 if kind == 3 else 1 + {0: 1, 1: 3, 2: 6}.get(kind, 0)


def _part(header: bytes) -> Part | None:
    while header:
        kind, value, header = header[0], header[2 : 2 + header[1]], header[2 + header[1] :]
        if (kind, len(value)) in ((0, 3), (8, 4)):  # with a reference of one byte, or of two
            total, number = value[-2:]
            if not 1 <= number <= total:
                raise IndexError(number)
            return Part(int.from_bytes(value[:-2]), total, number)
    return None


def _words(coding: int, data: bytes) -> str | None:
    codec = _CODINGS.get(coding & ~_HAS_TIME)
    return data.decode(codec, errors="replace").replace("\0", "") if codec else None
