"""From the bytes that an editor saved to the text that the planner saw."""

import json
import re
import unicodedata

from policies.plan.findings import unreadable
from rosters.sheets.decoding import decode
from rosters.sheets.problems import RosterRefused

MAX_BYTES = 1_000_000

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Pasted from a word processor, these look like the spaces that give YAML its structure, but are not.
_FALSE_SPACE = re.compile(r"^ *(?:-|[\w.-]+:)?[\xa0\u2000-\u200b\u202f\u3000]", re.MULTILINE)
_NORDIC_LETTERS = frozenset("áéíóúýþæöðåäøüÁÉÍÓÚÝÞÆÖÐÅÄØÜ")
_TYPOGRAPHY = frozenset("‘’“”„«»–—…•°§€\xa0")


def plan_text(source: bytes | str) -> str:
    size = len(source) if isinstance(source, bytes) else len(source[: MAX_BYTES + 1].encode(errors="replace"))
    if size > MAX_BYTES:
        raise unreadable("too-large", f"The file is too large: the limit for a plan is 1 MB ({MAX_BYTES:,} bytes)")
    text = _decoded(source) if isinstance(source, bytes) else source
    text = unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a")))
    if found := _CONTROL.search(text):
        message = f"The file holds the control character {found[0]!r}; a plan is plain text, saved as UTF-8"
        raise unreadable("encoding", message, text.count("\n", 0, found.start()) + 1)
    if found := _FALSE_SPACE.search(text):
        message = f"The line holds a special space ({found[0][-1]!r}); use ordinary spaces"
        raise unreadable("syntax", message, text.count("\n", 0, found.start()) + 1)
    return text


def _decoded(source: bytes) -> str:
    encoding = json.detect_encoding(source)  # YAML tells UTF-8, -16 and -32 apart by the same rules as JSON
    try:
        return source.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and (text := _nordic_windows_text(source)):
            return text
        message = (
            f"The file is not UTF-8 text (byte 0x{error.object[error.start]:02X}). "
            "Open it in a text editor and save it with the encoding UTF-8"
        )
        raise unreadable("encoding", message, error.object.count(b"\n", 0, error.start) + 1) from None


def _nordic_windows_text(source: bytes) -> str | None:
    """Reads the bytes as Windows-1252 only if that is certain, since a wrong guess would misspell an address."""
    try:
        text = source.decode("cp1252")
        beyond_ascii = {character for character in set(text) if not character.isascii()}
        letters = beyond_ascii - _TYPOGRAPHY
        return text if letters and letters <= _NORDIC_LETTERS and decode(source, None) == text else None
    except (UnicodeDecodeError, RosterRefused):
        return None
