"""Rows whose words say that the person has left. They are imported, since a mistake would leave someone uncalled."""

import re
from collections.abc import Iterator, Sequence

from config.sentences import sentence
from rosters.sheets.columns import NAME_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header
from rosters.sheets.problems import Problem
from rosters.sheets.values import is_nothing
from rosters.sheets.words import begins_with, says

LEFT = sentence("This person seems to have left, but is imported. Delete the row if they should not be called")

_REMARK = re.compile(r"(?:\(| [-–] )([^()]*)")
_BETWEEN_REMARKS = re.compile(r":::|[;,\n]|\. ")
_NO = re.compile("n|no|nei|nej|nein|tidak|0|false|fals[kc]h?t?|usann", re.IGNORECASE)


def marked_as_left(header: Header, rows: Sequence[Row]) -> Iterator[Problem]:
    names = header.holding(*NAME_FIELDS)
    for index in (*names, *(index for index in header.unused if index not in header.chosen)):
        title = header.titles[index]
        asks_if_active, asks_if_left = says(title, "active"), says(title, "left")
        for number, cells in rows:
            if not (cell := cells[index].strip()):
                continue
            if index in names:
                has_left = any(map(says_left, _REMARK.findall(cell)))
            elif _NO.fullmatch(cell):
                has_left = asks_if_active
            else:
                has_left = (asks_if_left and not is_nothing(cell)) or says_left(cell)
            if has_left:
                yield Problem(number, header.key(index), cell, LEFT)


def says_left(text: str) -> bool:
    """True of "left" and "left in May 2024", also among other labels or remarks, and not of "left-handed"."""
    return any(
        says(part, "left") or (any(map(str.isdigit, part)) and begins_with(part, "left"))
        for part in {text, *_BETWEEN_REMARKS.split(text)}
    )
