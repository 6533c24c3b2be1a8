"""The rows of an XLSX workbook's roster sheet."""

import io
import zipfile
import zlib

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from config.refusals import TooLarge
from config.sentences import Sentence, sentence
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import is_header
from rosters.sheets.limits import HEADER_WITHIN_ROWS, MAX_CELLS
from rosters.sheets.problems import unreadable
from rosters.sheets.row_marks import row_marks
from rosters.sheets.unpacking import checked_workbook

_DAMAGED = sentence("The workbook is damaged. Save it again as XLSX or CSV")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def workbook_rows(source: bytes) -> tuple[list[Row], dict[int, Sentence]]:
    """The rows that are not blank, from the one visible sheet that has a roster's header, and their marks."""
    sheets = visible_sheets(source)
    rosters = [name for name, rows in sheets.items() if any(is_header(cells) for _, cells in rows[:HEADER_WITHIN_ROWS])]
    if len(rosters) > 1:
        raise unreadable(
            sentence(
                "Several sheets hold a roster ({sheets}). Join them, or hide all but one",
                sheets=", ".join(map(repr, rosters)),
            )
        )
    name = rosters[0] if rosters else max(sheets, key=lambda name: len(sheets[name]), default="")
    return sheets.get(name, []), marks_of(source, name)


def marks_of(source: bytes, sheet: str) -> dict[int, Sentence]:
    """The hidden and struck-out rows of a workbook that `visible_sheets` has accepted."""
    try:
        return row_marks(io.BytesIO(source), sheet)
    except _DAMAGE:
        raise unreadable(_DAMAGED) from None


def visible_sheets(source: bytes, *, merged_across: bool = False) -> dict[str, list[Row]]:
    sheets, cells = {}, 0
    try:
        workbook = CalamineWorkbook.from_filelike(checked_workbook(source))
        for about in workbook.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                cells += (sheet.total_height + 1) * (sheet.total_width + 1)
                if cells > MAX_CELLS:
                    raise TooLarge(
                        sentence(
                            "The workbook spans more than {limit} cells, which is the limit", limit=f"{MAX_CELLS:,}"
                        )
                    )
                sheets[about.name] = _rows(sheet, merged_across)
    except _DAMAGE:
        raise unreadable(_DAMAGED) from None
    return sheets


def _rows(sheet: CalamineSheet, merged_across: bool) -> list[Row]:
    grid = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    filled = [bool("".join(cells).strip()) for cells in grid]
    # A role or tier merged down over several people belongs to each of them.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for cells in grid[top : bottom + 1]:
            for index in range(left, min((right if merged_across else left) + 1, len(cells))):
                cells[index] = grid[top][left]
    return [(index + 1, cells) for index, cells in enumerate(grid) if filled[index]]


def _text(value: object) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
