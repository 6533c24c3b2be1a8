"""Meanings that a column's values give it, or take from it."""

from collections.abc import Callable, Sequence
from functools import partial

from config.sentences import sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.phones import clean_phones
from rosters.sheets.columns import IGNORE, PHONE_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header, field_of, filled_cells
from rosters.sheets.names import looks_like_a_name
from rosters.sheets.values import clean_device, clean_tier, fault_in
from rosters.sheets.words import mentions


def guess_from_values(header: Header, rows: Sequence[Row], region: str | None) -> None:
    for index in header.unused:
        if index in header.chosen:
            continue
        if header.lists_groups(index) and _lacks_roles(header, rows):
            for blank in header.holding("role"):
                header.guess(blank, IGNORE)
            header.guess(index, "role")
        elif index and not header.titles[index]:
            _continue_merged_heading(header, rows, index, region)
    if not header.holding(*PHONE_FIELDS):
        _take_a_posts_phone(header, rows)
    for field in DEVICE_CLEANERS:
        for index in filter(header.is_loose, header.holding(field)):
            _set_aside(header, rows, index, partial(clean_device, field=field))
    for index in filter(header.is_loose, header.holding("tier")):
        if not any(char.isdigit() for _, value in filled_cells(rows, index) for char in value):
            _set_aside(header, rows, index, clean_tier)  # Outlook's Priority is "Normal"


def _lacks_roles(header: Header, rows: Sequence[Row]) -> bool:
    """An address book has a column such as "Position" whether or not anyone fills it in."""
    return all(header.is_loose(index) and not any(filled_cells(rows, index)) for index in header.holding("role"))


def _take_a_posts_phone(header: Header, rows: Sequence[Row]) -> None:
    """As the only phone, "Mobile (duty manager)" is that of the post which the person holds."""
    columns = [(index, field) for index in header.unused if (field := field_of(header.titles[index])) in PHONE_FIELDS]
    for index, field in columns if len(columns) == 1 else ():
        title, first = header.titles[index], next(filled_cells(rows, index), None)
        if first and index not in header.chosen and mentions(title, "things") and not mentions(title, "other_numbers"):
            header.guess(index, field)
            message = sentence(
                "This is the only phone column, so it was read as the person's own. If it is not, use {option}",
                option=header.option(index, IGNORE),
            )
            header.report(index, *first, message)


def _continue_merged_heading(header: Header, rows: Sequence[Row], index: int, region: str | None) -> None:
    """A heading that is merged over two columns leaves the second one blank."""
    before, values = header.meaning(index - 1), list(filled_cells(rows, index))
    if not values:
        return
    if before in PHONE_FIELDS and not any(fault_in(partial(clean_phones, region=region), one) for _, one in values):
        header.guess(index, before)
    elif before == "name" and all(
        " " not in one and looks_like_a_name(one, fewest_words=1)
        for _, one in (*values, *filled_cells(rows, index - 1))
    ):
        header.guess(index, "last_name")
    else:
        return
    message = sentence(
        "This column has no heading, and was read as part of the one before it. If it is not, use {option}",
        option=header.option(index, IGNORE),
    )
    header.report(index, *values[0], message)


def _set_aside(header: Header, rows: Sequence[Row], index: int, clean: Callable[[str], object]) -> None:
    """Leaves out a column in which most values are something else."""
    values = [value for _, value in filled_cells(rows, index)]
    faults = [(value, fault) for value in values if (fault := fault_in(clean, value))]
    if len(faults) > len(values) / 2:
        value, fault = faults[0]
        header.guess(index, IGNORE)
        header.report(index, header.row, value, sentence("The column was left out. {reason}", reason=fault))
