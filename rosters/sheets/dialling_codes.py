"""Country and area codes in a column of their own. Without its code, a number may be a stranger's."""

import re
from collections.abc import Sequence
from contextlib import suppress

from config.refusals import Invalid
from config.sentences import sentence
from rosters.phones import clean_phones
from rosters.sheets.columns import IGNORE, PHONE_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header
from rosters.sheets.values import tidy
from rosters.sheets.words import mentions

_CODE = re.compile(r"\(?(\+|00)?(\d{1,6})\)?")


def check_dialling_codes(header: Header, rows: Sequence[Row], region: str | None) -> None:
    phones = header.holding(*PHONE_FIELDS)
    for index in header.unused:
        is_country = mentions(header.titles[index], "country_codes")
        if index in header.chosen or not (is_country or mentions(header.titles[index], "area_codes")):
            continue
        message = sentence(
            "This code is not in the phone's own cell, so another number would be called. "
            "Write the whole number there, or use {option}",
            option=header.option(index, IGNORE),
        )
        for number, cells in rows:
            if code := _CODE.fullmatch(tidy(cells[index])):
                prefix = f"+{code[2]}" if is_country or code[1] else code[2]
                if any(_changes(prefix, tidy(cells[phone]), region) for phone in phones):
                    header.report(index, number, cells[index], message, refuse=True)


def _changes(prefix: str, phone: str, region: str | None) -> bool:
    """Whether the cell is one phone with the prefix and another without it."""
    if phone and not phone.startswith(("+", "00" if prefix.startswith("+") else "0")):
        with suppress(Invalid):
            return clean_phones(f"{prefix} {phone}", region) != clean_phones(phone, region)
    return False
