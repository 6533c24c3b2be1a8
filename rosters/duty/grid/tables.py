"""A grid's cells, with its legend taken out."""

import re
from typing import NamedTuple

from config.refusals import Invalid, TooLarge
from config.sentences import Sentence, joined, sentence
from rosters.duty.codes import Codes, explained
from rosters.duty.directory import Directory
from rosters.duty.grid.dates import written_date
from rosters.sheets.csv_rows import Row, delimited_rows
from rosters.sheets.decoding import decode
from rosters.sheets.problems import RosterRefused
from rosters.sheets.values import tidy
from rosters.sheets.workbook import marks_of, visible_sheets

MAX_CELLS = 200_000

_LEGEND = re.compile(r"(?:^|[\s,;:(])([^\s,;:=(]{1,12}) ?= ?")


class Line(NamedTuple):
    """A row, or a column of a grid whose dates run downward."""

    name: str  # the row's number or the column's letters
    cells: list[str]


class Table(NamedTuple):
    name: str
    rows: list[Line]
    marks: tuple[tuple[int, Sentence], ...] = ()  # the rows that are hidden or struck out

    def columns(self) -> list[Line]:
        turned = zip(*(row.cells for row in self.rows), strict=True)
        return [Line(_letters(index), list(cells)) for index, cells in enumerate(turned)]


def read_tables(source: bytes, encoding: str | None, codes: Codes, directory: Directory) -> list[Table]:
    """One table for each visible sheet. Teaches `codes` the legends."""
    sheets, marks = _sheets(source, encoding)
    widths = {name: max((len(cells) for _, cells in rows), default=0) for name, rows in sheets.items()}
    if sum(len(rows) * widths[name] for name, rows in sheets.items()) > MAX_CELLS:
        raise TooLarge(
            sentence("The workbook spans more than {limit} cells, which is the limit", limit=f"{MAX_CELLS:,}")
        )

    def line(number: int, cells: list[str], width: int) -> Line:
        kept = _without_legend([tidy(cell) for cell in cells], codes, directory)
        return Line(str(number), kept + [""] * (width - len(kept)))

    tables = [
        Table(name, [line(*row, widths[name]) for row in rows], tuple(marks.get(name, {}).items()))
        for name, rows in sheets.items()
    ]
    codes.note_used({cell.casefold() for table in tables for row in table.rows for cell in row.cells})
    return tables


def _sheets(source: bytes, encoding: str | None) -> tuple[dict[str, list[Row]], dict[str, dict[int, Sentence]]]:
    try:
        if source.startswith(b"PK\x03\x04"):
            sheets = visible_sheets(source, merged_across=True)
            return sheets, {name: marks_of(source, name) for name in sheets}
        if source.startswith(b"\xd0\xcf\x11\xe0"):
            words = sentence("This is an old XLS file, or a workbook with a password. Save it as plain XLSX or CSV")
            raise Invalid("calendar", words)
        text = decode(source, encoding)
        return {"": delimited_rows(text, max(",;\t|", key=text.count))}, {}
    except RosterRefused as refusal:
        raise Invalid("calendar", joined("\n", [problem.message for problem in refusal.problems])) from None


def _without_legend(cells: list[str], codes: Codes, directory: Directory) -> list[str]:
    """A legend is written "D = 08-20", or as a short code and its meaning alone in a row."""
    filled = list(dict.fromkeys(filter(None, cells))) if _is_merged(cells) else list(filter(None, cells))
    if len(filled) == 1 and "=" not in filled[0]:
        filled = re.split(r": | [-–] ", filled[0], maxsplit=1)
    if len(filled) == 2 and not directory.known_as(filled[0]) and _explains(*filled):
        codes.learn(*filled)
        return []
    kept = []
    for cell in cells:
        before, *entries = _LEGEND.split(cell)
        for code, explanation in zip(entries[::2], entries[1::2], strict=True):
            codes.learn(code, explanation.strip(" ,;."))
        kept.append(before)
    return kept


def _is_merged(cells: list[str]) -> bool:
    return len(set(filter(None, cells))) == 1 and len(max(cells)) > 4


def _explains(code: str, text: str) -> bool:
    is_meaning = explained(text) is not None or (len(code) == 1 and text[0].isalpha())
    return len(code) <= 3 and code.isalpha() and is_meaning and not written_date(text)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
