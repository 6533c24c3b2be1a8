"""Unknown columns are ignored, unless that would silently lose phones, emails or tiers."""

from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import islice

from config.refusals import Invalid
from config.sentences import sentence
from rosters.phones import clean_phones
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import PHONE_FIELDS, Header, fields_by_header
from rosters.sheets.problems import Problem
from rosters.sheets.values import clean_email, clean_tier, folded, tidy

_SAMPLE = 20
_PHONE_DIGITS = 7


def overlooked_columns(header: Header, rows: Sequence[Row], region: str | None) -> Iterator[Problem]:
    has_phones = any(field in header.columns for field in PHONE_FIELDS)
    samples = _samples(header.unknown, rows)
    for index, values in samples.items():
        title = header.titles[index]
        resembles = _resembles(folded(title))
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
