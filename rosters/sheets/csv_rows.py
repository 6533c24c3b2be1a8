"""The rows of a CSV file, whatever its separator."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from config.refusals import TooLarge
from config.sentences import sentence
from rosters.sheets.headers import recognised
from rosters.sheets.limits import HEADER_WITHIN_ROWS, MAX_CELLS, MAX_ROWS, check_rows
from rosters.sheets.problems import Problem, RosterRefused

Row = tuple[int, list[str]]  # its number, and its cells

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_QUOTE_ADVICE = sentence("A quotation mark is not closed, or a cell is far too long")


def delimited_rows(text: str, separator: str | None = None) -> list[Row]:
    """The rows that are not blank."""
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif separator is None:
        separator = max(_SEPARATORS, key=lambda candidate: _headers_found(text[:65536], candidate))
    if text.count(separator) > MAX_CELLS:
        raise TooLarge(sentence("The roster has more than {limit} cells, which is the limit", limit=f"{MAX_CELLS:,}"))
    try:
        return _rows(text, separator, strict=True)
    except RosterRefused:
        # Text after a closing quote is harmless, provided that no open quote has swallowed the next row.
        rows = _rows(text, separator, strict=False)
        if any("\n" in cell or "\r" in cell for _, cells in rows for cell in cells):
            raise
        return rows


def _rows(text: str, separator: str, *, strict: bool) -> list[Row]:
    rows: list[Row] = []
    number = 0
    try:
        for number, cells in enumerate(_reader(text, separator, strict=strict), 1):
            if cells and "".join(cells).strip():
                rows.append((number, cells))
                check_rows(len(rows) - HEADER_WITHIN_ROWS)
            elif number > 10 * MAX_ROWS:
                check_rows(number)
    except csv.Error:
        raise RosterRefused([Problem(number + 1, "", "", _QUOTE_ADVICE)]) from None
    return rows


def _headers_found(start: str, separator: str) -> tuple[int, int]:
    """The most headings in any row and, for a file whose headings are all unknown, the most cells."""
    most = (0, 0)
    with suppress(csv.Error):
        for cells in islice(filter(any, _reader(start, separator, strict=False)), HEADER_WITHIN_ROWS):
            found = len(recognised(cells))
            most = max(most, (found, 0 if found else len(cells)))
    return most


def _reader(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)
