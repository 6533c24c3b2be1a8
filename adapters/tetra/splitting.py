"""Fitting a text to a radio: its alphabet, and the length of one message."""

import textwrap
import unicodedata

from anyascii import anyascii


def in_latin_1(text: str) -> str:
    """Other letters are spelt with the nearest that a radio has. One with no spelling is left out."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(letter if letter <= "\xff" else anyascii(letter) for letter in composed)


def split(text: str, limit: int) -> list[str]:
    """Each part is a numbered text of its own, since not every radio joins the parts of a long one."""
    if len(text) <= limit:
        return [text]
    digits = 1
    while True:
        room = limit - len("/ ") - 2 * digits
        parts = textwrap.wrap(text, room, expand_tabs=False, replace_whitespace=False, break_on_hyphens=False)
        if len(parts) < 10**digits:
            return [f"{number}/{len(parts)} {part}" for number, part in enumerate(parts, 1)]
        digits += 1
