"""What a heading means, and which column holds what."""

import re
from collections.abc import Iterator, Mapping, Sequence

from config.languages.in_use import BUILT_IN_FOLDERS, folders_in_use, from_languages, site_folders
from config.sentences import Words, sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.sheets.columns import IGNORE, NAME_FIELDS, PHONE_FIELDS, Basis, Column, folded_key, letter_of, places_of
from rosters.sheets.problems import Problem
from rosters.sheets.values import bare_letters, is_nothing, tidy
from rosters.sheets.words import is_not_theirs, says

_REMARK = re.compile(r"\([^()]*\)")
_LONGEST_HEADER = 80
_GOOGLE_VALUE = re.compile(r"(Phone \d+|E-mail 1) - Value", re.IGNORECASE)
_ONLY_IN_EXPORTS = re.compile(r"(Phone|E-mail) \d+ - Value|E-mail 2 Address|Company Main Phone", re.IGNORECASE)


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
    return bare_letters(_REMARK.sub("", header)).rstrip("0123456789") in _loose_headers()


def _precedence(header: str) -> tuple[bool, bool]:
    """Sorts "Pager id" before "Pager", and that before "Pager (old)"."""
    if field_of(header) in DEVICE_CLEANERS:
        return _is_loose(header), bool(_REMARK.search(header))
    return bare_letters(header) in _loose_headers(), False


def field_of(header: str) -> str | None:
    if len(header) > _LONGEST_HEADER:
        return None
    if google := _GOOGLE_VALUE.fullmatch(header):
        return field_of(google[1]) or "email"
    word = bare_letters(header)
    if field := fields_by_header().get(word) or fields_by_header().get(bare_letters(_REMARK.sub("", header))):
        return field
    numbered = fields_by_header().get(word.rstrip("0123456789"))
    return numbered if numbered in PHONE_FIELDS else None


def recognised(cells: Sequence[str]) -> set[str]:
    return {field for cell in cells if cell and (field := field_of(cell))}


def is_header(cells: Sequence[str]) -> bool:
    return not missing_fields(recognised(cells))


def missing_fields(fields: set[str]) -> list[str]:
    needed = {"name": {"name", "first_name", "last_name"}, "role": {"role"}}
    return [column for column, sources in needed.items() if not fields & sources]


class Header:
    """The columns' meanings: the user's choices, then the headings. Guesses from the values may revise the latter."""

    def __init__(self, row: int, cells: Sequence[str], choices: Mapping[str, str]) -> None:
        self.row = row
        self.titles = [tidy(cell) for cell in cells]
        self.is_contact_export = any(map(_ONLY_IN_EXPORTS.fullmatch, self.titles))
        self.chosen = {index: meaning for key, meaning in choices.items() for index in places_of(key, self.titles)}
        self.columns: dict[str, list[int]] = {}
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.explained: set[int] = set()  # the columns that a problem or a warning names
        self._guessed: set[int] = set()
        for index, meaning in sorted(self.chosen.items()):
            if meaning != IGNORE:
                self.columns.setdefault(meaning, []).append(index)
        outranked = set(self.columns) - set(PHONE_FIELDS)
        for index, title in sorted(enumerate(self.titles), key=lambda column: _precedence(column[1])):
            field = None if index in self.chosen else field_of(title)
            if field and field not in outranked and not self._gives_way(title, field):
                self.columns.setdefault(field, []).append(index)

    @property
    def unused(self) -> list[int]:
        return [index for index in range(len(self.titles)) if self.meaning(index) == IGNORE]

    def holding(self, *fields: str) -> list[int]:
        return [index for field in fields for index in self.columns.get(field, ())]

    def meaning(self, index: int) -> str:
        return next((field for field, indexes in self.columns.items() if index in indexes), IGNORE)

    def guess(self, index: int, meaning: str) -> None:
        others = {field: [one for one in indexes if one != index] for field, indexes in self.columns.items()}
        self.columns = {field: indexes for field, indexes in others.items() if indexes}
        if meaning != IGNORE:
            self.columns.setdefault(meaning, []).append(index)
        self._guessed.add(index)

    def key(self, index: int) -> str:
        title = self.titles[index]
        is_unique = title and [*map(folded_key, self.titles)].count(folded_key(title)) == 1
        return title if is_unique else letter_of(index)

    def option(self, index: int, meaning: str) -> str:
        """The option that gives a column this meaning. A letter needs no quoting in any shell."""
        key = self.key(index)
        return f"--column {key if key.isalnum() else letter_of(index)}={meaning}"

    def report(self, index: int, row: int, value: str, message: Words, *, refuse: bool = False) -> None:
        self.explained.add(index)
        (self.problems if refuse else self.warnings).append(Problem(row, self.key(index), value.strip(), message))

    def check_repeats(self) -> None:
        for field, (first, *repeats) in self.columns.items():
            for index in () if field in PHONE_FIELDS else repeats:
                message = sentence(
                    "This and {other} both mean {field}. Rename or remove one, or use {option}",
                    other=repr(self.titles[first]),
                    field=field,
                    option=self.option(index, IGNORE),
                )
                self.report(index, self.row, "", message, refuse=True)

    def described(self, rows: Sequence[tuple[int, list[str]]]) -> list[Column]:
        return [
            Column(
                letter_of(index),
                title,
                self.meaning(index),
                self._basis(index),
                next((tidy(cells[index]) for _, cells in rows if cells[index:] and cells[index].strip()), ""),
                self.key(index),
            )
            for index, title in enumerate(self.titles)
        ]

    def may_hold_anything(self, index: int) -> bool:
        """Whether this is a column such as "Radio" or "Business Phone", where a list may keep notes or extensions."""
        is_address = self.meaning(index) in (*DEVICE_CLEANERS, *PHONE_FIELDS)
        return is_address and self.is_loose(index)

    def is_loose(self, index: int) -> bool:
        title = self.titles[index]
        return index not in self.chosen and (_is_loose(title) or bool(_GOOGLE_VALUE.fullmatch(title)))

    def lists_groups(self, index: int) -> bool:
        """Whether this is a contact list's labels or categories, only some of which are roles."""
        return says(self.titles[index], "groups")

    def label_column(self, index: int) -> int | None:
        """Google puts "Phone 1 - Label" before "Phone 1 - Value"."""
        stem = self.titles[index].casefold().removesuffix("value")
        labels = (f"{stem}label", f"{stem}type")
        return next((place for place, title in enumerate(self.titles) if title.casefold() in labels), None)

    def _basis(self, index: int) -> Basis:
        if index in self.chosen:
            return "chosen"
        is_known = self.meaning(index) != IGNORE or is_not_theirs(self.titles[index])
        return "recognised" if is_known and index not in self._guessed else "guessed"

    def _gives_way(self, title: str, field: str) -> bool:
        if field in DEVICE_CLEANERS:
            return field in self.columns and _is_loose(title)
        if field in (*PHONE_FIELDS, "email"):
            return is_not_theirs(title)  # as in "Phone (deputy)"
        if field in NAME_FIELDS and is_not_theirs(title):
            return any(field_of(other) in NAME_FIELDS and not is_not_theirs(other) for other in self.titles)
        return bare_letters(title) in _loose_headers() and self._is_named_outright(field)

    def _is_named_outright(self, field: str) -> bool:
        if field == "name" and "first_name" in self.columns:
            return True
        return field in self.columns and bare_letters(self.titles[self.columns[field][0]]) not in _loose_headers()


def filled_cells(rows: Sequence[tuple[int, list[str]]], index: int) -> Iterator[tuple[int, str]]:
    """A column's values, each with its row's number."""
    return ((row, tidy(cells[index])) for row, cells in rows if cells[index] and not is_nothing(cells[index]))


def names_a_phone(title: str) -> bool:
    return any(field_of(word) in PHONE_FIELDS for word in re.findall(r"\w+", title))
