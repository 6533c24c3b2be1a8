"""From a grid's cells to who is on duty when."""

import re
from datetime import date, datetime, time, timedelta

from config.refusals import Invalid
from config.sentences import Sentence, sentence
from rosters.duty.codes import ALL_DAY, AWAY, Codes, Meaning, explained
from rosters.duty.directory import Directory, words_of
from rosters.duty.findings import Entry, Findings, not_read, quoted
from rosters.duty.grid.blocks import Block, blocks_of
from rosters.duty.grid.periods import with_serial_dates, without_periods
from rosters.duty.grid.ranges import without_ranges
from rosters.duty.grid.shifts import is_shift, titles_by_row, without_shift_line
from rosters.duty.grid.tables import Line, Table, read_tables
from rosters.duty.summaries import Summaries, unclear
from rosters.duty.words import phrases
from rosters.wall_clock import instant, wall_time


class GridReader:
    def __init__(
        self, directory: Directory, summaries: Summaries, codes: Codes, zone: str, start: float, end: float
    ) -> None:
        self._directory, self._summaries, self._codes, self._zone = directory, summaries, codes, zone
        self._start, self._end = start, end
        self._today, self._last_day = (wall_time(at, zone).date() for at in (start, end))
        self._found = Findings()
        self._sheet = ""
        self._periods: dict[str, Meaning] = {}  # by row, in a list with starts and ends
        self._sections: dict[str, str] = {}  # by row, the shift in the title above it
        self._shifts: dict[int, str] = {}  # by place in the block's lines
        self._is_marked = False
        self._away: dict[tuple[date, str], tuple[str, str]] = {}  # the place and the code
        self._on: dict[date, dict[str, set[tuple[str, Meaning]]]] = {}  # by date and sheet

    def read(self, source: bytes, encoding: str | None) -> Findings:
        has_dates = False
        for table in read_tables(source, encoding, self._codes, self._directory):
            self._sheet = table.name
            # Staff numbers look like serial dates, so those are a last resort.
            blocks = self._blocks(table) or self._blocks(with_serial_dates(table, self._today))
            has_dates |= bool(blocks)
            if table.rows and not blocks:
                self._found.warnings.add(table.name, not_read(table.name))
            if blocks:
                self._check_titles(table)
                self._note_sections(table)
                self._warn_of_marks(table)
            for block in blocks:
                self._read_block(block)
        if not has_dates:
            words = sentence("This is neither an iCalendar file nor a CSV or XLSX grid with a row or column of dates")
            raise Invalid("calendar", words)
        if not self._is_marked:
            words = sentence(
                "The grid has no marks. Colours are not read: write x or a shift code in each shift's cell"
            )
            self._found.problems.add("", words)
        self._check_agreement()
        return self._found

    def _blocks(self, table: Table) -> list[Block]:
        dated, self._periods = without_periods(table, self._today, self._found.warnings)
        if not self._periods:
            dated, self._periods = without_ranges(table, self._today, self._found.warnings)
        return list(blocks_of(dated, self._directory, self._today))

    def _warn_of_marks(self, table: Table) -> None:
        filled = {row.name for row in table.rows if any(row.cells)}
        for remark in {str(one): one for _, one in table.marks}.values():
            if rows := [str(row) for row, one in table.marks if one == remark and str(row) in filled]:
                self._found.warnings.add(f"{table.name} {', '.join(rows)}", remark)

    def _note_sections(self, table: Table) -> None:
        """A title that is a shift holds down to the next title. Others that may matter are warned of."""
        titles = titles_by_row(table, self._directory)
        peopled = [at for at, row in enumerate(table.rows) if any(map(self._has_name, row.cells))] or [0]
        self._sections, section = {}, ""
        for at, row in enumerate(table.rows[: peopled[-1] + 1]):
            title = titles.get(row.name, "")
            is_neutral = all(part.kind in ("fillers", "duty") for part in self._summaries.parts(title))
            if is_shift(title, self._codes):
                section = title
            elif self._summaries.shifts_in(title) or (at > peopled[0] and not is_neutral):
                section = ""
                self._found.warnings.add(f"{self._sheet} {row.name}".strip(), not_read(title))
            self._sections[row.name] = section

    def _hours(self, block: Block, line: Line, index: int, shift: str = "") -> Meaning | None:
        """The hours of a plain mark or a name, by the nearest heading that gives any."""
        place, crossing = self._place(block, line, index), block.crossing[index]
        shift = shift or self._shifts.get(index) or self._sections.get(line.name) or self._sections.get(crossing, "")
        period = self._periods.get(crossing)
        if period and period.hours and shift and period != ALL_DAY:
            # Whole days with a shift may mean that shift on each of them.
            if not any(hours.seconds for hours in period.hours):
                self._found.problems.add(place, unclear(shift))
            return period
        return self._meaning(place, shift) if shift else period or ALL_DAY

    def _read_block(self, block: Block) -> None:
        block, self._shifts = without_shift_line(block, self._codes)
        if block.warning:
            self._found.warnings.add(self._sheet, block.warning)
        first = min(block.dates)
        label = next(filter(None, reversed(block.heading.cells[:first])), "")
        if words_of(label) in phrases("ends") and not any(
            words_of(cell) in phrases("starts") for cell in block.heading.cells
        ):
            words = sentence("{text} gives only the ends of shifts. Add their starts", text=quoted(label))
            self._found.problems.add(self._place(block, block.heading, first), words)
        if not block.lines:  # such as the first of two columns of dates
            self._found.problems.add(self._place(block, block.heading, first), _no_names())
        self._is_marked |= any(line.cells[place] for line in block.lines for place in block.dates)
        naming = [line for line in block.lines if any(self._has_name(line.cells[place]) for place in block.dates)]
        for line in block.lines:
            labels = [cell for cell in line.cells[:first] if cell]
            people = {one.id: one for text in (*labels, ",".join(labels[:2])) for one in self._directory.known_as(text)}
            exact = [found[0].id for text in labels if len(found := self._directory.known_as(text)) == 1]
            if len(people) == 1 or len(set(exact)) == 1:
                self._read_marks(block, line, next(iter(exact or people)))
                self._check_undated(block, line)
            elif line in naming:
                self._read_names(block, line, labels[-1] if labels else "")
                self._check_undated(block, line)
            else:
                why = self._directory.why_unclear(" ".join(labels), list(people.values())) if labels else _no_names()
                self._pass_over(block, line, why, beside_names=bool(naming))

    def _read_marks(self, block: Block, line: Line, person: str) -> None:
        """A shift or an excuse beside the name says what the line's plain marks mean."""
        labels = [cell for cell in line.cells[: min(block.dates)] if not self._directory.known_as(cell)]
        shift = next(
            (cell for cell in labels if (one := self._codes.meaning(cell)) and one.hours and one != ALL_DAY), ""
        )
        for label in labels:
            if re.fullmatch(r"\d\d?:\d\d(:00)?", label):
                self._found.warnings.add(self._place(block, line, line.cells.index(label)), not_read(label))
        excuse = next(filter(self._summaries.excuses, labels), "")
        for index, place, day, cell in self._cells(block, line):
            meaning = self._meaning(place, cell)
            if meaning == ALL_DAY:
                meaning = self._hours(block, line, index, shift)
            elif meaning and meaning.hours and block.crossing[index] in self._periods:
                meaning = self._hours(block, line, index, cell)
            if meaning and meaning.away:
                self._away[day, person] = place, cell
            elif meaning and meaning.hours and excuse:
                self._found.problems.add(place, _not_duty(excuse))
            elif meaning:
                self._add(day, meaning, (person,), (), cell)

    def _check_undated(self, block: Block, line: Line) -> None:
        """Totals and notes may stand beside the dates, but a shift there would be lost."""
        for index, cell in enumerate(line.cells):
            if not cell or index in block.dates or index < min(block.dates):
                continue
            meaning, heading = self._codes.meaning(cell), block.heading.cells[index]
            is_count = cell.isdigit() and not heading[:1].isdigit()
            is_shift = not is_count and ((meaning and meaning.hours) or self._directory.known_as(cell))
            place = self._place(block, line, index)
            if is_shift and (index < max(block.dates) or not heading[:1].isalpha()):
                self._found.problems.add(place, sentence("{text} has no readable date", text=quoted(cell)))
            elif not is_count:
                self._found.warnings.add(place, not_read(cell))

    def _check_titles(self, table: Table) -> None:
        """Marks under a title such as "Leave plan" are not shifts."""
        last = max((at for at, row in enumerate(table.rows) if any(map(self._has_name, row.cells))), default=0)
        texts = (set(filter(None, row.cells)) for row in table.rows[:last])
        for title in (table.name, *(min(cells) for cells in texts if len(cells) == 1)):
            if self._summaries.excuses(title):
                self._found.problems.add(table.name, _not_duty(title))

    def _read_names(self, block: Block, line: Line, label: str) -> None:
        """The label of a line of names says which shift they have."""
        is_partial = bool(self._periods) and words_of(label) in phrases("weekends")
        is_plain = self._summaries.is_plain(label) and not is_partial and label.casefold() not in self._codes.given
        for index, place, day, cell in self._cells(block, line):
            if (alone := self._codes.meaning(cell)) and not alone.hours:
                continue
            meaning = ALL_DAY if is_plain else self._meaning(place, label)
            reading, own = self._summaries.read(cell), self._summaries.shifts_in(cell)
            if len(own) > 1 or (own and len(reading.on) > 1):
                self._found.problems.add(place, unclear(cell))
            elif meaning == ALL_DAY:
                meaning = self._hours(block, line, index, "".join(own))
            elif meaning and meaning.hours:
                stated = own[0] if own and own[0][0].isdigit() else label
                meaning = self._hours(block, line, index, stated)
            self._found.problems.add(place, *reading.problems)
            self._found.warnings.add(place, *reading.warnings)
            if meaning == AWAY:
                self._away |= {(day, person): (place, label) for person in reading.on}
            elif meaning:
                self._add(day, meaning, reading.on, reading.off, cell)

    def _pass_over(self, block: Block, line: Line, why: Sentence, beside_names: bool) -> None:
        """A line of nobody known may hold notes, but not shifts, nor anything that changes the names beside it."""
        for _, place, _, cell in self._cells(block, line):
            meaning = self._codes.meaning(cell)
            if (meaning and meaning.hours) or (beside_names and self._takes_off(cell)):
                self._found.problems.add(place, why)
            else:
                self._found.warnings.add(place, not_read(cell))

    def _cells(self, block: Block, line: Line) -> list[tuple[int, str, date, str]]:
        """The filled cells within the horizon. Yesterday's night shift may still be running."""
        return [
            (index, self._place(block, line, index), day, line.cells[index])
            for index, day in block.dates.items()
            if line.cells[index] and self._today - day <= self._reach(block.crossing[index]) and day <= self._last_day
        ]

    def _reach(self, row: str) -> timedelta:
        hours = self._periods.get(row, ALL_DAY).hours or ()
        return max((timedelta(days=1), *hours))

    def _meaning(self, place: str, code: str) -> Meaning | None:
        meaning = self._codes.meaning(code) or (explained(code) if len(code) > 6 else None)
        if meaning is None:
            words = sentence(
                "The code {code} is unknown. Say what it means, as in B=08-20, B=on or B=off", code=quoted(code)
            )
            self._found.problems.add(place, words)
        elif meaning.assumed:
            words = sentence("{code} was read as the hours {hours}", code=quoted(code), hours=meaning.assumed)
            self._found.warnings.add(place, words)
        return meaning

    def _add(self, day: date, meaning: Meaning, on: tuple[str, ...], off: tuple[str, ...], text: str) -> None:
        if meaning.hours:
            start, end = (instant(datetime.combine(day, time()) + hours, self._zone) for hours in meaning.hours)
            if max(start, self._start) < end and start < self._end:
                self._found.entries.append(Entry(start, end, on, off, text))
                self._on.setdefault(day, {}).setdefault(self._sheet, set()).update((one, meaning) for one in on)

    def _check_agreement(self) -> None:
        """Refuses someone who is both on duty and away, and sheets that differ about a date, as a draft would."""
        clashes = [
            found
            for (day, person), found in self._away.items()
            if any(one == person for shifts in self._on.get(day, {}).values() for one, _ in shifts)
        ]
        for day, sheets in self._on.items():
            first = next(iter(sheets.values()))
            clashes += [(str(day), name) for name, shifts in sheets.items() if shifts != first]
        for place, text in clashes:
            self._found.problems.add(place, sentence("{text} contradicts another entry. Remove one", text=quoted(text)))

    def _has_name(self, cell: str) -> bool:
        return any(part.people for part in self._summaries.parts(cell))

    def _takes_off(self, cell: str) -> bool:
        kinds = {part.kind for part in self._summaries.parts(cell)}
        return bool(kinds & {"cancels", "excuses", "stands_in", "replaced_by", "doubts"})

    def _place(self, block: Block, line: Line, index: int) -> str:
        return f"{self._sheet} {block.address(line, index)}".strip()


def _not_duty(text: str) -> Sentence:
    return sentence("The marks that belong to {text} may mean absence. Remove or reword it", text=quoted(text))


def _no_names() -> Sentence:
    return sentence("This row or column belongs to nobody. Give each date one cell for each person or shift")
