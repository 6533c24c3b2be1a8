"""Phones, emails and tiers in columns that are not read. Each such column is named, or refuses the file."""

import re
from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import islice

from config.sentences import sentence
from rosters.phones import clean_phones
from rosters.sheets.columns import IGNORE, PHONE_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header, fields_by_header, filled_cells, names_a_phone
from rosters.sheets.values import bare_letters, clean_email, clean_tier, fault_in
from rosters.sheets.words import is_not_theirs, mentions

Cell = tuple[int, str]  # its row, and its value

_SAMPLE = 50
_NUMBER = re.compile(r"\+?\d(?:[ ()./-]{0,3}\d){6,}")
_DATE = re.compile(r"\b(?:(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?(?:19|20)\d\d)\b(?:[ T][\d:]+)?")
_EMAIL = re.compile(r"\w@[\w-]+\.\w")


def check_unused_columns(header: Header, rows: Sequence[Row], region: str | None, unreached: Collection[int]) -> None:
    """`unreached` holds the rows of the people who have no phone."""
    for index in header.unused:
        if index in header.chosen or index in header.explained or not (cells := list(filled_cells(rows, index))):
            continue
        numbers = [cell for cell in cells if _NUMBER.search(_DATE.sub("", cell[1]))]
        emails = [cell for cell in cells if "@" in cell[1] and _EMAIL.search(cell[1])]
        title = header.titles[index]
        if numbers:
            _check_numbers(header, index, numbers, region, unreached)
        if emails and not header.is_contact_export and "email" not in header.columns and _mostly(clean_email, cells):
            _name(header, index, emails[0], "email", refuse=not is_not_theirs(title))
        elif emails and "display name" not in title.casefold():  # Outlook repeats the address there
            _name(header, index, emails[0], "email", refuse=False)
        elif "tier" not in header.columns and _resembles(title) == "tier" and _mostly(clean_tier, cells):
            _name(header, index, cells[0], "tier", refuse=True)


def _check_numbers(
    header: Header, index: int, cells: list[Cell], region: str | None, unreached: Collection[int]
) -> None:
    title, clean = header.titles[index], partial(clean_phones, region=region)
    has_phones = bool(header.holding(*PHONE_FIELDS))
    is_disowned = mentions(title, "other_numbers") or (has_phones and mentions(title, "other_people"))
    is_misspelt = not is_disowned and _resembles(title) in PHONE_FIELDS
    # Some of a column of staff numbers are valid phones by chance.
    holds_phones = is_misspelt or names_a_phone(title) or _mostly(clean, cells, share=0.8)
    phones = cells if holds_phones else [cell for cell in cells if _has_phone(cell[1], region)]
    needed = [
        (row, value)
        for row, value in phones
        if row in unreached and not is_disowned and (holds_phones or (value[0] == "+" and not fault_in(clean, value)))
    ]
    if phones:
        _name(header, index, (needed or phones)[0], "phone", refuse=bool(needed) or is_misspelt)


def _has_phone(text: str, region: str | None) -> bool:
    return any(not fault_in(partial(clean_phones, region=region), number) for number in _NUMBER.findall(text[:2000]))


def _name(header: Header, index: int, cell: Cell, meaning: str, *, refuse: bool) -> None:
    use, ignore = header.option(index, meaning), header.option(index, IGNORE)
    if refuse:
        message = sentence(
            "Unknown header, so its values would be lost. Call it {header}, or use {use} or {ignore}",
            header=repr(meaning),
            use=use,
            ignore=ignore,
        )
    else:
        message = sentence(
            "This looks like a way to reach someone, but the column was left out. If it is the person's own, use {use}",
            use=use,
        )
    header.report(index, *cell, message, refuse=refuse)


def _resembles(title: str) -> str | None:
    word = bare_letters(title)
    if "tier" in word:
        return "tier"
    close = get_close_matches(word, fields_by_header(), n=1, cutoff=0.75)
    return fields_by_header()[close[0]] if close else None


def _mostly(clean: Callable[[str], object], cells: Sequence[Cell], share: float = 0.5) -> bool:
    accepted = [not fault_in(clean, value) for _, value in islice(cells, _SAMPLE)]
    return sum(accepted) > len(accepted) * share
