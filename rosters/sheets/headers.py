"""Finding the header row, and which column holds what."""

import re
from collections.abc import Mapping, Sequence

from config.languages.in_use import BUILT_IN_FOLDERS, folders_in_use, from_languages, site_folders
from config.sentences import sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.sheets.columns import IGNORE, PHONE_FIELDS, Column, letter_of, places_of
from rosters.sheets.limits import HEADER_WITHIN_ROWS
from rosters.sheets.problems import Problem, RosterRefused, unreadable
from rosters.sheets.values import bare_letters, tidy

_REMARK = re.compile(r"\([^()]*\)")
_LONGEST_HEADER = 80


@from_languages
def fields_by_header() -> dict[str, str]:
    """Every language's headers, folded. Of two languages that disagree the earlier wins, so a built-in one does."""
    sheets = [folder.sheets for folder in (*BUILT_IN_FOLDERS, *site_folders())]
    tables = [table for one in sheets for table in (one.headers, one.loose_headers)]
    return {bare_letters(word): field for table in reversed(tables) for field, words in table.items() for word in words}


@from_languages
def _loose_headers() -> set[str]:
    return {
        bare_letters(word) for one in folders_in_use() for words in one.sheets.loose_headers.values() for word in words
    }


def _is_loose(header: str) -> bool:
    return bare_letters(_REMARK.sub("", header)) in _loose_headers()


def _precedence(header: str) -> tuple[bool, bool]:
    """Sorts "Pager id" before "Pager", and that before "Pager (old)"."""
    if field_of(header) in DEVICE_CLEANERS:
        return _is_loose(header), bool(_REMARK.search(header))
    return bare_letters(header) in _loose_headers(), False


def field_of(header: str) -> str | None:
    if len(header) > _LONGEST_HEADER:
        return None
    word = bare_letters(header)
    if field := fields_by_header().get(word) or fields_by_header().get(bare_letters(_REMARK.sub("", header))):
        return field
    numbered = fields_by_header().get(word.rstrip("0123456789"))
    return numbered if numbered in PHONE_FIELDS else None


def recognised(cells: Sequence[str]) -> set[str]:
    return {field for cell in cells if cell and (field := field_of(cell))}


def is_header(cells: Sequence[str]) -> bool:
    return not _missing(recognised(cells))


class Header:
    def __init__(self, row: int, cells: Sequence[str], choices: Mapping[str, str]) -> None:
        self.row = row
        self.titles = [tidy(cell) for cell in cells]
        self.columns: dict[str, list[int]] = {}
        self.unknown: list[int] = []
        self.problems: list[Problem] = []
        self.chosen = {index: meaning for key, meaning in choices.items() for index in places_of(key, self.titles)}
        for index, title in sorted(enumerate(self.titles), key=lambda column: _precedence(column[1])):
            field = self.chosen.get(index) or field_of(title)
            if field == IGNORE:
                continue
            if field is None or (index not in self.chosen and self._gives_way(title, field)):
                self.unknown.append(index)
            elif field not in self.columns or field in PHONE_FIELDS:
                self.columns.setdefault(field, []).append(index)
            else:
                message = sentence(
                    "This and {other} both mean {field}. Rename or remove one",
                    other=repr(self.title(field)),
                    field=field,
                )
                self.problems.append(Problem(row, title, "", message))

    def described(self, rows: Sequence[tuple[int, list[str]]]) -> list[Column]:
        meanings = {index: field for field, indexes in self.columns.items() for index in indexes}
        return [
            Column(
                letter_of(index),
                title,
                meanings.get(index, IGNORE),
                "chosen" if index in self.chosen else "recognised" if index in meanings else "guessed",
                next((tidy(cells[index]) for _, cells in rows if cells[index:] and cells[index].strip()), ""),
                title if title and self.titles.count(title) == 1 else letter_of(index),
            )
            for index, title in enumerate(self.titles)
        ]

    def title(self, field: str) -> str:
        return self.titles[self.columns[field][0]]

    def may_hold_anything(self, field: str) -> bool:
        """Whether this is a column such as "Radio" or "Pager", in which a list may keep notes instead of addresses."""
        return field in DEVICE_CLEANERS and field in self.columns and _is_loose(self.title(field))

    def _gives_way(self, title: str, field: str) -> bool:
        if field in DEVICE_CLEANERS:
            return field in self.columns and _is_loose(title)
        return bare_letters(title) in _loose_headers() and self._is_named_outright(field)

    def _is_named_outright(self, field: str) -> bool:
        if field == "name" and "first_name" in self.columns:
            return True
        return field in self.columns and bare_letters(self.title(field)) not in _loose_headers()


def find_header(rows: Sequence[tuple[int, list[str]]], choices: Mapping[str, str]) -> Header:
    """The header, below any title and notes."""
    if not rows:
        raise unreadable(sentence("The file is empty"))
    # A note above the table can hold the words "name" and "role" too.
    number, cells = max(rows[:HEADER_WITHIN_ROWS], key=lambda row: (is_header(row[1]), len(recognised(row[1]))))
    header = Header(number, cells, choices)
    if missing := _missing(set(header.columns)):
        if len(missing) > 1:
            message = sentence("The header has no name or role column. A roster needs the columns name and role")
        else:
            message = sentence(
                "The header has no {column} column. A roster needs the columns name and role", column=missing[0]
            )
        raise RosterRefused(
            [Problem(number, "", ", ".join(cells), message)], header.described([row for row in rows if row[0] > number])
        )
    return header


def _missing(fields: set[str]) -> list[str]:
    needed = {"name": {"name", "first_name", "last_name"}, "role": {"role"}}
    return [column for column, sources in needed.items() if not fields & sources]
