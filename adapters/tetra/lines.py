"""Cutting the radio's bytes into answers and short data, whatever echo and noise lie between them."""

import re
from typing import NamedTuple

LONGEST_LINE = 2000  # the longest short data takes 512 hex digits
LINES_BEFORE_GIVING_UP = 4  # that may come between a header and its data
_NOISE = bytes(byte for byte in range(256) if not 0x20 <= byte < 0x7F and byte not in b"\r\n\x1a")
_HEADER = re.compile(r"\+CTSDSR: ?(\d{1,2}),([^,]*),(\d?),([^,]*),(\d?),(\d{1,4})(,.*)?$")
_FULL_IDENTITY = "1"  # a country and a network, then 8 digits


class ShortData(NamedTuple):
    service: int
    sender: str
    to: str
    data: bytes
    is_whole: bool = True


class Lines:
    def __init__(self) -> None:
        self._rest = b""
        self._header: re.Match[str] | None = None
        self._lines_since = 0

    def feed(self, received: bytes) -> list[str | ShortData]:
        # Only the echo of our own data ends in Ctrl-Z, and it may have no line end.
        stream = (self._rest + received.translate(None, _NOISE)).replace(b"\x1a", b"\x1a\n")
        *lines, rest = re.split(rb"[\r\n]", stream)
        self._rest = rest[-LONGEST_LINE:]
        texts = (line[-LONGEST_LINE:].decode().strip("> ") for line in lines if not line.endswith(b"\x1a"))
        return [found for text in texts if text for found in self._take(text)]

    def end(self) -> list[ShortData]:
        """Returns the short data whose header has come without it, if any."""
        header, self._header = self._header, None
        return [_short_data(header, "")] if header else []

    def _take(self, line: str) -> list[str | ShortData]:
        if header := _HEADER.search(line.replace(", ", ",")):
            cut_off = self.end()
            self._header, self._lines_since = header, 0
            return [*cut_off]
        if self._header and re.fullmatch(r"[0-9A-Fa-f]{2,}", line):
            header, self._header = self._header, None
            return [_short_data(header, line)]
        self._lines_since += 1
        return [line, *self.end()] if self._lines_since > LINES_BEFORE_GIVING_UP else [line]


def _short_data(header: re.Match[str], digits: str) -> ShortData:
    service, sender, sender_kind, to, to_kind, bits, _ = header.groups()
    is_whole = -(-int(bits) // 4) <= len(digits) <= -(-int(bits) // 8) * 2
    home = to[:-8] if to_kind == _FULL_IDENTITY else None
    data = bytes.fromhex(digits + "0" * (len(digits) % 2))
    return ShortData(int(service), _address(sender, sender_kind, home), _address(to, to_kind, home), data, is_whole)


def _address(number: str, kind: str, home: str | None) -> str:
    """Another network's radio, or a telephone, may have the digits of one of our ISSIs, and is marked."""
    if kind == _FULL_IDENTITY and home in (None, number[:-8]):
        number, kind = number[-8:], "0"
    return number.lstrip("0") if kind in ("", "0") else f"external {number[:24]}"
