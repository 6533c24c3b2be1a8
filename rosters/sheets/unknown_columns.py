"""Unknown columns are ignored, unless that would silently lose phones, emails or tiers."""

from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import islice

from config.refusals import Invalid
from config.sentences import sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.phones import clean_phones
from rosters.sheets.columns import PHONE_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header, fields_by_header
from rosters.sheets.problems import Problem
from rosters.sheets.values import bare_letters, clean_device, clean_email, clean_tier, is_nothing, tidy

_SAMPLE = 20
_PHONE_DIGITS = 7


def overlooked_columns(header: Header, rows: Sequence[Row], region: str | None) -> Iterator[Problem]:
    has_phones = any(field in header.columns for field in PHONE_FIELDS)
    samples = _samples(header.unknown, rows)
    for index, values in samples.items():
        title = header.titles[index]
        resembles = _resembles(bare_letters(title))
        if resembles in PHONE_FIELDS and any(sum(map(str.isdigit, value)) >= _PHONE_DIGITS for value in values):
            meant = resembles
        elif not has_phones and _mostly(partial(clean_phones, region=region), values):
            meant = "phone"
        elif "email" not in header.columns and _mostly(clean_email, values):
            meant = "email"
        elif "tier" not in header.columns and resembles == "tier" and _mostly(clean_tier, values):
            meant = "tier"
        else:
            continue
        message = sentence(
            "Unknown header, so its values would be lost. Call it {header}, or remove the column", header=repr(meant)
        )
        yield Problem(header.row, title or str(index + 1), values[0], message)


def set_aside_other_content(header: Header, rows: Sequence[Row]) -> list[Problem]:
    """Drops from the header each column such as "Radio" that holds few addresses, and returns a warning for each."""
    warnings = []
    for field in filter(header.may_hold_anything, DEVICE_CLEANERS):
        index = header.columns[field][0]
        values = [cells[index] for _, cells in rows if index < len(cells) and not is_nothing(cells[index])]
        faults = list(_faults(partial(clean_device, field=field), values))
        if len(faults) > len(values) / 2:
            value, fault = faults[0]
            message = sentence("The column was left out. {reason}", reason=fault.words)
            warnings.append(Problem(header.row, header.title(field), value.strip(), message))
            del header.columns[field]
    return warnings


def _faults(clean: Callable[[str], object], values: Sequence[str]) -> Iterator[tuple[str, Invalid]]:
    for value in values:
        try:
            clean(value)
        except Invalid as fault:
            yield value, fault.with_traceback(None)


def _samples(columns: Sequence[int], rows: Sequence[Row]) -> dict[int, list[str]]:
    samples = {}
    for index in columns:
        filled = (tidy(cells[index]) for _, cells in rows if index < len(cells) and cells[index].strip())
        if values := list(islice(filled, _SAMPLE)):
            samples[index] = values
    return samples


def _resembles(word: str) -> str | None:
    if "tier" in word:
        return "tier"
    close = get_close_matches(word, fields_by_header(), n=1, cutoff=0.75)
    return fields_by_header()[close[0]] if close else None


def _mostly(clean: Callable[[str], object], values: Sequence[str]) -> bool:
    accepted = 0
    for value in values:
        try:
            accepted += bool(clean(value))
        except Invalid:
            continue
    return accepted > len(values) / 2
