"""Finding a table's lines of dates, whichever way they run, and the lines that belong to each."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from config.sentences import Sentence
from rosters.duty.directory import Directory, words_of
from rosters.duty.grid.dates import Written, are_day_numbers, resolve, written_date
from rosters.duty.grid.tables import Line, Table
from rosters.duty.words import months, phrases, weekdays
from rosters.sheets.layout import is_ditto

Heads = dict[int, dict[int, Written]]  # by line, and by place in it


class Block(NamedTuple):
    heading: Line
    dates: dict[int, date]  # by place in a line
    lines: list[Line]
    crossing: list[str]  # the name of the row or column at each place
    warning: Sentence | None

    def address(self, line: Line, place: int) -> str:
        return "".join(sorted((line.name, self.crossing[place]), key=str.isdigit))


def blocks_of(table: Table, directory: Directory, today: date) -> Iterator[Block]:
    rows, columns = table.rows, table.columns()
    across, down = _heads(rows, directory), _heads(columns, directory)
    is_across = _rank(across, rows, directory) >= _rank(down, columns, directory)
    lines, crossing, heads = (rows, columns, across) if is_across else (columns, rows, down)
    for top, (at, end) in zip([-1, *heads], pairwise([*heads, len(lines)]), strict=False):
        written, first = heads[at], min(heads[at])
        above = [line for line in lines[top + 1 : at] if not any(map(directory.known_as, line.cells))]
        near = [cell for line in (*above, lines[at]) for cell in line.cells if not written_date(cell)]
        labels = [cell for line in lines for cell in line.cells[:first] if not directory.known_as(cell)]
        beside = [line for line in (*above[-1:], *lines[at + 1 : end][:1]) if _has_weekdays(line, written)]
        days_named = [one.weekday or (_word(beside[0].cells[p]) if beside else "") for p, one in written.items()]
        titles = [cell for cell in near if not any(cell in line.cells[first:] for line in beside)]
        dates, warning = resolve(list(written.values()), days_named, [titles, [table.name], labels], today)
        body = [line for line in lines[at + 1 : end] if line not in beside and not _is_aside(line, first, directory)]
        if top < 0:  # people may also stand before the dates
            body += [line for line in lines[:at] if line not in above and any(line.cells[p] for p in written)]
        body = body if is_across else [_without_dittos(line, first) for line in body]
        names = [line.name for line in crossing]
        yield Block(lines[at], dict(zip(written, dates, strict=False)), body, names, warning)


def _without_dittos(column: Line, first: int) -> Line:
    cells = list(column.cells)
    for place in range(first + 1, len(cells)):
        if cells[place - 1] and is_ditto(cells[place]):
            cells[place] = cells[place - 1]
    return Line(column.name, cells)


def _heads(lines: list[Line], directory: Directory) -> Heads:
    heads: Heads = {}
    for at, line in enumerate(lines):
        found = {place: one for place, cell in enumerate(line.cells) if (one := written_date(cell))}
        if len(found) < 2 or any(map(directory.known_as, line.cells)):
            continue
        full = {place: one for place, one in found.items() if one.month}
        if len(full) > 1 and len(set(full.values())) > 1:
            heads[at] = full
        elif not full and are_day_numbers(list(found.values())) and not _is_total(line.cells[: min(found)]):
            heads[at] = found
    # Beside whole dates, a run of numbers counts weeks or people.
    return {at: found for at, found in heads.items() if next(iter(found.values())).month} or heads


def _rank(heads: Heads, lines: list[Line], directory: Directory) -> tuple[bool, bool, int]:
    """Whole dates come first. Numbers that run beside the names may count people rather than days."""

    def rank(at: int, found: dict[int, Written]) -> tuple[bool, bool, int]:
        beside = (line.cells[place] for line in lines[at + 1 : at + 2] for place in found)
        is_whole = bool(next(iter(found.values())).month)
        return is_whole, is_whole or not any(map(directory.known_as, beside)), len(found)

    return max((rank(*head) for head in heads.items()), default=(False, False, 0))


def _word(cell: str) -> str:
    return "".join(words_of(cell))


def _has_weekdays(line: Line, places: dict[int, Written]) -> bool:
    names = [_word(line.cells[place]) for place in places]
    # A short run of single letters may be someone's shift codes.
    return all(name in weekdays() for name in names) and (len(set(names)) > 3 or min(map(len, names)) > 1)


def _is_total(labels: list[str]) -> bool:
    return any(words_of(label)[:1] in phrases("totals") or words_of(label) in phrases("totals") for label in labels)


def _is_aside(line: Line, first: int, directory: Directory) -> bool:
    """Whether the line holds totals, week numbers, a month's name or nothing."""
    if any(map(directory.known_as, line.cells)):
        return False
    filled = list(filter(None, line.cells[first:]))
    words = [word for cell in filled for word in words_of(cell)]
    is_month = any(word in months() for word in words) and all(word.isdigit() or word in months() for word in words)
    is_count = not any(line.cells[:first]) and all(map(str.isdigit, filled))
    return is_month or is_count or not filled or _is_total(line.cells[:first])
