"""Checking a workbook before calamine sees it: it allocates a sheet's whole rectangle, and aborts if it cannot."""

import io
import re
import zipfile
from functools import reduce

from config.refusals import TooLarge
from config.sentences import sentence
from rosters.sheets.limits import HEADER_WITHIN_ROWS, MAX_CELLS, MAX_UNPACKED_BYTES, check_rows
from rosters.sheets.problems import unreadable

_SHEET = re.compile(rb"<(?:\w+:)?sheetData\b")
_CLAIMED_CORNER = re.compile(rb"""dimension\s+ref=["'](?:\w+:)?([A-Z]{1,9})(\d{1,18})""")
_CLAIMED_STRINGS = re.compile(rb"""uniqueCount=["'](\d{1,30})""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,9})(\d{1,18}))?[^<>]*+(?<!/)>""")
_ANY_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr\s*=\s*["'](\d{1,18}))?""")
_UNCALCULATED = re.compile(rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def checked_workbook(source: bytes) -> io.BytesIO:
    """The workbook packed again from the parts that were measured, since an archive can lie about their size."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(source)) as archive, zipfile.ZipFile(repacked, "w") as checked:
        if "xl/workbook.xml" not in archive.namelist():
            raise unreadable(sentence("This is not an XLSX workbook. Save it as XLSX or CSV"))
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise TooLarge(
                sentence(
                    "The workbook unpacks to more than {limit} MB, which is the limit", limit=MAX_UNPACKED_BYTES >> 20
                )
            )
        for name, part in {part.filename: part for part in archive.infolist()}.items():
            with archive.open(part) as stream:
                content = stream.read(part.file_size)
            if strings := _CLAIMED_STRINGS.search(content):
                _check_cells(int(strings[1]))
            if _SHEET.search(content):
                _check_extent(content)
                content = _with_errors_showing(content)
            checked.writestr(name, content)
    repacked.seek(0)
    return repacked


def _check_extent(sheet: bytes) -> None:
    if claimed := _CLAIMED_CORNER.search(sheet):
        _check_rectangle(int(claimed[2]), _column_number(claimed[1]))
    height, columns, unaddressed = 0, set(), False
    for cell in _FILLED_CELL.finditer(sheet):
        column, row = cell.groups()
        if column:
            columns.add(column)
            height = max(height, int(row))
        else:
            unaddressed = True
    width = max(map(_column_number, columns), default=0)
    if unaddressed:  # such cells follow on from the one before
        _, *pieces = _ROW.split(sheet)
        numbers, rows = pieces[::2], pieces[1::2]
        height = max([height, *(int(number) for number in numbers if number)]) + numbers.count(None)
        width += max((len(_ANY_CELL.findall(row)) for row in rows), default=0)
    _check_rectangle(height, width)


def _check_rectangle(height: int, width: int) -> None:
    check_rows(height - HEADER_WITHIN_ROWS)
    _check_cells(height * width)


def _check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise TooLarge(
            sentence(
                "A sheet spans more than {limit} cells, which is the limit. Delete its unused columns",
                limit=f"{MAX_CELLS:,}",
            )
        )


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters.upper(), 0)


def _with_errors_showing(sheet: bytes) -> bytes:
    """Turns failed and uncalculated formulas into text. Calamine reads them as empty, which would drop a phone."""
    if b"</f>" in sheet:
        sheet = _UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED!</v></c>', sheet)
    return sheet.replace(b' t="e"', b' t="str"')
