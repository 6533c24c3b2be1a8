"""Lists whose rows say when a shift starts and ends, and dates that have lost their format."""

import re
from datetime import date, timedelta

from config.refusals import Invalid
from config.sentences import Sentence, joined, sentence
from rosters.duty.codes import Meaning
from rosters.duty.directory import words_of
from rosters.duty.findings import Remarks, quoted
from rosters.duty.grid.dates import Written, resolve, written_date
from rosters.duty.grid.tables import Line, Table
from rosters.duty.words import phrases

_CLOCK = re.compile(r"(?:^|[ t])(?:(\d\d?):([0-5]\d)(?::00)?|(\d\d?)(?= ?[ap]m$))(?: ?([ap])m)?$")
_BARE_CLOCK = re.compile(r"(\d\d?)(?:\.(00|15|30|45))?")  # no month has these numbers
_DAY = timedelta(days=1)
_SERIAL_ZERO = date(1899, 12, 30)
_SERIAL_REACH = 800  # days from today

Moment = tuple[Written | None, timedelta | None]


def with_serial_dates(table: Table, today: date) -> Table:
    def dated(cell: str) -> str:
        day = _SERIAL_ZERO + timedelta(days=int(cell)) if re.fullmatch(r"\d{5}", cell) else None
        return str(day) if day and abs((day - today).days) <= _SERIAL_REACH else cell

    return Table(table.name, [Line(row.name, list(map(dated, row.cells))) for row in table.rows])


def without_periods(table: Table, today: date, warnings: Remarks) -> tuple[Table, dict[str, Meaning]]:
    """The table with one date in each row of a list, and each such row's hours from that date."""
    headings = phrases("dates", "starts", "ends", "weeks")
    for at, header in enumerate(table.rows):
        kinds = [headings.get(words_of(cell), "") for cell in header.cells]
        is_list = "weeks" in kinds or {"starts", "ends"} <= set(kinds)
        opening = [place for place, kind in enumerate(kinds) if kind and kind != "ends"]
        closing = [place for place, kind in enumerate(kinds) if kind == "ends"]
        rows = [row for row in table.rows[at + 1 :] if is_list and _is_dated(row, opening)]
        if not rows:
            continue
        periods = _periods(table.name, rows, opening, closing, today, warnings)
        kept = [Line(row.name, list(row.cells)) for row in table.rows]
        for row in (row for row in kept if row.name in periods):
            for place in (*opening, *closing):
                row.cells[place] = str(periods[row.name][0]) if place == opening[0] else ""
        return Table(table.name, kept), {name: hours for name, (_, hours) in periods.items()}
    return table, {}


def _periods(
    sheet: str, rows: list[Line], opening: list[int], closing: list[int], today: date, warnings: Remarks
) -> dict[str, tuple[date, Meaning]]:
    starts, ends = ([_moment(sheet, row, places) for row in rows] for places in (opening, closing))
    firsts, lasts = (_days(sheet, moments, today, warnings) for moments in (starts, ends))
    periods = {}
    for row, first, last, (_, begins), (_, stops) in zip(rows, firsts, lasts, starts, ends, strict=True):
        start = begins or timedelta()
        if not closing:
            end = start + 7 * _DAY
        elif first and last:
            # A last day without a time is included. A date cell reads as midnight, so that alone is no time.
            end = last - first + ((stops or timedelta()) if start or stops else _DAY)
            end = start if start and stops is None else end
        else:
            end = start if stops is None or begins is None else stops + _DAY * (stops <= start)
        if not first or end <= start:
            raise _refusal(sheet, row, sentence("{summary} has no length", summary=_shown(row, opening + closing)))
        periods[row.name] = first, Meaning((start, end))
    return periods


def _is_dated(row: Line, places: list[int]) -> bool:
    return any((day := _split(row.cells[place])[0]) and day.month for place in places)


def _split(cell: str) -> Moment:
    """A cell's date and time. It has neither if a part of it cannot be read."""
    text = f"{bare[1]}:{bare[2] or '00'}" if (bare := _BARE_CLOCK.fullmatch(cell)) else cell.casefold()
    clock = _CLOCK.search(text)
    if not clock:
        return written_date(text), None
    hour, rest = int(clock[1] or clock[3]), text[: clock.start()].strip(" ,")
    hour = hour % 12 + 12 * (clock[4] == "p") if clock[4] else hour
    time, day = timedelta(hours=hour, minutes=int(clock[2] or 0)), written_date(rest)
    return (day, time) if time <= _DAY and (day or not rest) else (None, None)


def _moment(sheet: str, row: Line, places: list[int]) -> Moment:
    parts = [_split(row.cells[place]) for place in places if row.cells[place]]
    days, times = {day for day, _ in parts if day}, {time for _, time in parts if time is not None}
    if (None, None) in parts or len(days) > 1 or len(set(filter(None, times))) > 1 or not all(d.month for d in days):
        raise _refusal(sheet, row, sentence("{text} has no readable date", text=_shown(row, places)))
    return next(iter(days), None), max(times, default=None)


def _days(sheet: str, moments: list[Moment], today: date, warnings: Remarks) -> list[date | None]:
    written = [day for day, _ in moments if day]
    dates, warning = resolve(written, [day.weekday for day in written], [], today) if written else ([], None)
    if warning:
        warnings.add(sheet, warning)
    remaining = iter(dates)
    return [next(remaining, None) if day else None for day, _ in moments]


def _shown(row: Line, places: list[int]) -> str:
    return quoted(" ".join(filter(None, (row.cells[place] for place in places))))


def _refusal(sheet: str, row: Line, why: Sentence) -> Invalid:
    return Invalid("calendar", joined(": ", [f"{sheet} {row.name}".strip(), why]))
