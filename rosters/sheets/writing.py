"""The roster as a file that imports again unchanged."""

import io
from collections.abc import Iterable, Iterator
from typing import Literal

import xlsxwriter

from rosters.person import Person
from rosters.safe_csv import csv_bytes, guarded
from rosters.sheets.values import NO_ORGANISATION, tidy

Format = Literal["xlsx", "csv"]

_WIDTHS = {
    "name": 30,
    "role": 22,
    "tier": 6,
    "phone": 17,
    "other_phones": 17,
    "landline": 17,
    "email": 30,
    "language": 11,
    "organisation": 24,
    "call_sign": 12,
    "id": 19,
    "issi": 11,
    "pager": 11,
    "push": 24,
}
EXPORT_HEADER = tuple(_WIDTHS)


def write_roster(people: Iterable[Person], file_format: Format) -> bytes:
    rows = [EXPORT_HEADER, *(row for person in people for row in _rows(person))]
    return csv_bytes(rows) if file_format == "csv" else _workbook(rows)


def _rows(person: Person) -> Iterator[tuple[str, ...]]:
    phones = (person.phone or "", ", ".join(person.other_phones), ", ".join(person.landlines))
    devices = (person.issi or "", person.pager or "", person.push or "")
    # A blank would be read as the organisation in their other rows.
    none = NO_ORGANISATION if any(person.organisations) else ""
    for role, tier, organisation in person.listings:
        details = (person.email or "", person.language or "", organisation or none, person.call_sign or "")
        yield (person.name, role, str(tier), *phones, *details, person.id, *devices)


def _workbook(rows: list[tuple[str, ...]]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Roster")
        # Whole columns are text, so that a phone typed in later keeps its plus.
        text = workbook.add_format({"num_format": "@"})
        for column, width in enumerate(_WIDTHS.values()):
            sheet.set_column(column, column, width, text)
        sheet.set_row(0, None, workbook.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:N1048576"})
        for number, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell:
                    sheet.write_string(number, column, _literal(cell))
    return file.getvalue()


def _literal(text: str) -> str:
    if tidy(text) != text:  # it looks guarded already, and the reader would take that away
        text = guarded(text)
    # XlsxWriter writes <r>...</r> unescaped, as rich text. The reader trims the space.
    return f"{text} " if text.startswith("<r>") else text
