"""Headings that say which shift a row's or a column's marks and names have."""

from rosters.duty.codes import ALL_DAY, Codes, explained
from rosters.duty.directory import Directory, words_of
from rosters.duty.grid.blocks import Block
from rosters.duty.grid.tables import Line, Table
from rosters.duty.words import phrases


def is_shift(text: str, codes: Codes) -> bool:
    meaning = codes.meaning(text) or explained(text)
    return bool(meaning and meaning.hours and meaning != ALL_DAY)


def titles_by_row(table: Table, directory: Directory) -> dict[str, str]:
    """The rows that hold one text and name nobody."""
    texts = {row.name: set(filter(None, row.cells)) for row in table.rows}
    return {name: min(one) for name, one in texts.items() if len(one) == 1 and not directory.known_as(min(one))}


def without_shift_line(block: Block, codes: Codes) -> tuple[Block, dict[int, str]]:
    """Takes out a line such as Day, Night, Day, Night, and gives its shifts by place. A date may head several."""
    first = min(block.dates)

    def is_shift_line(line: Line) -> bool:
        labels = [words_of(cell) for cell in line.cells[:first] if cell]
        is_labelled = all(label in phrases("duty", "hours") for label in labels) if labels else line is block.lines[0]
        return is_labelled and all(is_shift(line.cells[place], codes) for place in block.dates)

    found = list(filter(is_shift_line, block.lines))
    if len(found) != 1:
        return block, {}
    cells, dates = found[0].cells, dict(block.dates)
    for place in range(first + 1, len(cells)):
        if place - 1 in dates and not block.heading.cells[place] and is_shift(cells[place], codes):
            day = dates[place - 1]
            # The same shift again belongs to a date that was left out.
            if all(cells[other] != cells[place] for other in dates if dates[other] == day):
                dates[place] = day
    lines = [line for line in block.lines if line is not found[0]]
    return block._replace(dates=dates, lines=lines), {place: cells[place] for place in dates}
