"""Lists with a first and a last day in one cell, such as "4-10 Jan"."""

import re
from datetime import date, timedelta

from config.refusals import Invalid
from config.sentences import sentence
from rosters.duty.codes import Meaning
from rosters.duty.directory import words_of
from rosters.duty.findings import Remarks, quoted
from rosters.duty.grid.dates import Written, resolve, written_date
from rosters.duty.grid.tables import Line, Table
from rosters.duty.words import phrases

_LINK = re.compile(r"[-–—]|(?<= )[^\W\d]+(?= )")
_YEAR_APART = re.compile(r"(?<=\d[./])(\d\d?)\.? (20\d\d)$")
_DATE_OR_HOURS = re.compile(r"\d+-(\d+|[^\W\d]+)-\d+|\d\d?(\.\d\d)? ?[-–—] ?\d\d?\.\d\d")
_MONTH_FIRST = re.compile(r"^([^\W\d]+)\.? (\d\d? ?[-–—] ?\d\d?)(?=$|,? 20\d\d$)")
_LONGEST_CELL = 80
_LONGEST_RANGE = timedelta(days=92)  # a longer one is likelier a wrong year or month


def without_ranges(table: Table, today: date, warnings: Remarks) -> tuple[Table, dict[str, Meaning]]:
    """The table with each range's first day in its place, and each such row's hours from that day."""
    # A range alone in its row may be the title.
    full = [at for at, row in enumerate(table.rows) if len(set(filter(None, row.cells))) > 1] or [len(table.rows)]
    undated = [row for row in table.rows[full[0] :] if not any(map(_whole_date, row.cells))]
    places = {place for row in undated for place, cell in enumerate(row.cells) if _range(cell)}
    if len(places) != 1:
        return table, {}
    (place,) = places
    rows = [Line(row.name, list(row.cells)) for row in table.rows]
    spans = [(row, span) for row in rows[full[0] :] if (span := _span(row.cells[place]))]
    written = [day for _, span in spans for day in span]
    dates, warning = resolve(written, [day.weekday for day in written], [[table.name]], today)
    if warning:
        warnings.add(table.name, warning)
    periods = {}
    for number, (row, _) in enumerate(spans):
        days = dates[2 * number : 2 * number + 2]
        if len(days) < 2 or days[1] - days[0] > _LONGEST_RANGE:
            raise Invalid("calendar", sentence("{text} has no readable date", text=quoted(row.cells[place])))
        row.cells[place] = str(days[0])
        periods[row.name] = Meaning((timedelta(), days[1] - days[0] + timedelta(days=1)))
    return Table(table.name, rows), periods


def _whole_date(cell: str) -> Written | None:
    day = written_date(cell)
    return day if day and day.month and min(day.day, day.month) <= 12 and not _range(cell) else None


def _span(cell: str) -> tuple[Written, Written] | None:
    return (day, day) if (day := _whole_date(cell)) else _range(cell)


def _range(cell: str) -> tuple[Written, Written] | None:
    if len(cell) > _LONGEST_CELL or _DATE_OR_HOURS.fullmatch(cell):
        return None
    cell = _MONTH_FIRST.sub(r"\2 \1", cell)
    for link in _LINK.finditer(cell):
        if link[0].isalpha() and words_of(link[0]) not in phrases("ends"):
            continue
        first = written_date(cell[: link.start()].strip())
        last = written_date(_YEAR_APART.sub(r"\1.\2", cell[link.end() :].strip()))
        if first and last and last.month and min(last.day, last.month) <= 12:
            return _completed(first, last)
    return None


def _completed(first: Written, last: Written) -> tuple[Written, Written]:
    """The first day takes the month and the year that only the last one states."""
    if not first.month:
        first, last = first._replace(month=last.month), last._replace(may_swap=False)
    months = (first.day, last.day) if first.month > 12 else (first.month, last.month)
    return first._replace(year=first.year or (last.year and last.year - (months == (12, 1)))), last
