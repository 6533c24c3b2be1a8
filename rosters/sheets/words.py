"""What the words in a heading or a cell suggest, in any language in use."""

import re
from functools import lru_cache
from typing import Literal

from config.languages.in_use import folders_in_use, from_languages
from rosters.sheets.values import bare_letters

Hint = Literal[
    "other_people",
    "other_numbers",
    "own_lines",
    "things",
    "groups",
    "dittos",
    "footers",
    "left",
    "active",
    "joiners",
    "country_codes",
    "area_codes",
    "vacant",
]

_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_TEXT = 200
_LONGEST_PHRASE = 4
_FOUND_IN_COMPOUNDS = 7  # letters; a shorter word turns up inside others by chance


@from_languages
def _hints() -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for folder in folders_in_use():
        for hint, words in folder.sheets.hints.items():
            found[hint] = found.get(hint, frozenset()) | {*filter(None, map(bare_letters, words))}
    return found


def says(text: str, hint: Hint) -> bool:
    """Whether the whole text is one of the hint's words."""
    return len(text) <= _LONGEST_TEXT and bare_letters(text) in _hints()[hint]


def mentions(text: str, hint: Hint) -> bool:
    return _mentions(text[:_LONGEST_TEXT], _hints()[hint])


@lru_cache(4096)
def _mentions(text: str, known: frozenset[str]) -> bool:
    words = [bare_letters(word) for word in _WORD.findall(text)]
    lengths = range(1, _LONGEST_PHRASE + 1)
    if any("".join(words[start : start + length]) in known for start in range(len(words)) for length in lengths):
        return True
    return any(one in word for word in words for one in known if len(one) >= _FOUND_IN_COMPOUNDS)


def begins_with(text: str, hint: Hint) -> bool:
    words = _WORD.findall(text[:_LONGEST_TEXT])[:_LONGEST_PHRASE]
    return any(says("".join(words[: count + 1]), hint) for count in range(len(words)))


def is_not_theirs(heading: str) -> bool:
    """Whether a heading or label puts its value down to someone else, or to a fax or the like."""
    return mentions(heading, "other_people") or mentions(heading, "other_numbers")
