"""Cutting a text so that the reader sees the cut and no character is broken."""

from bisect import bisect_left
from collections.abc import Callable

import regex

from config.direction import without_controls

CUT_MARK = " (...)"  # not "…", which would turn a GSM-7 message into UCS-2
_LONGEST_WORD = 15


def shorten(text: str, keep: int) -> str:
    """Keeps the first `keep` characters and the rest of that word, so that "150 aboard" is not cut to "15"."""
    end = 0
    for grapheme in regex.finditer(r"\X", text):
        if end >= keep and (grapheme[0].isspace() or end >= keep + _LONGEST_WORD):
            break
        end = grapheme.end()
    return text if end + len(CUT_MARK) >= len(text) else without_controls(text[:end]).rstrip() + CUT_MARK


def clip(text: str, limit: int) -> str:
    """Keeps at most `limit` characters, plus the cut mark, for limits that must hold whatever the text is."""
    if len(text) <= limit:
        return text
    whole = regex.findall(r"\X", text[: limit + 1])[:-1]
    return without_controls("".join(whole)).rstrip() + CUT_MARK


def most_that_fits(least: int, most: int, fits: Callable[[int], bool]) -> int:
    """The largest amount in the range that fits, or `least` if none does."""
    return least + bisect_left(range(least + 1, most + 1), True, key=lambda amount: not fits(amount))
