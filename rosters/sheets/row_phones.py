"""The phones in one row, by the kind of their column or their label."""

import re
from collections.abc import Iterator

from config.refusals import Invalid
from config.sentences import Words, sentence
from rosters.phones import MAX_PHONES_IN_CELL, NoCountryCode, clean_phones, is_landline
from rosters.sheets.columns import PHONE_FIELDS
from rosters.sheets.headers import Header, field_of
from rosters.sheets.values import is_nothing, tidy
from rosters.sheets.words import is_not_theirs, says

_NAME_THE_COUNTRY = sentence(
    "No country code. Write one, as in +354 555 0100, or name the country in the upload form or with --region"
)
_LONGEST_EXTENSION = 4  # digits
_LABEL = re.compile(r"\(([^\W\d][^()]*)\)[\s,;/]*")


class RowPhones:
    def __init__(self, header: Header, region: str | None) -> None:
        self._header, self._region = header, region
        self._columns = [
            (index, header.meaning(index), header.label_column(index), header.may_hold_anything(index))
            for index in header.holding(*PHONE_FIELDS)
        ]

    def read(self, row: int, cells: list[str]) -> dict[str, tuple[str, ...]]:
        """Returns `mobiles` and `landlines`, if any. What is wrong is reported to the header."""
        mobiles: list[str] = []
        others: list[str] = []
        landlines: list[str] = []
        doubts: list[tuple[int, Words]] = []
        for index, field, is_loose, text, label in self._entries(cells):
            if label and not self._accepts(label, index):
                doubt = sentence("It is labelled {label}, so it may not reach this person", label=repr(label))
                if is_not_theirs(label):
                    self._leave_out(index, row, text, doubt)
                else:
                    doubts.append((index, doubt))
                continue
            try:
                numbers = clean_phones(text, self._region)
            except Invalid as fault:
                if is_loose and sum(map(str.isdigit, text)) <= _LONGEST_EXTENSION:
                    self._leave_out(index, row, text, fault.words)
                elif is_loose:
                    doubts.append((index, fault.words))
                else:
                    words = _NAME_THE_COUNTRY if isinstance(fault, NoCountryCode) else fault.words
                    self._header.report(index, row, cells[index], words, refuse=True)
                continue
            is_mobile = field_of(label) == "mobile" if label else not is_loose
            for number in numbers:
                is_voice_only = field == "landline" or (not is_mobile and is_landline(number))
                (landlines if is_voice_only else mobiles if is_mobile else others).append(number)
        found = {"mobiles": mobiles + others, "landlines": landlines}
        for index, reason in doubts:
            if any(found.values()):
                self._leave_out(index, row, cells[index], reason)
            else:
                self._header.report(index, row, cells[index], reason, refuse=True)
        return {kind: tuple(dict.fromkeys(numbers)) for kind, numbers in found.items() if numbers}

    def _entries(self, cells: list[str]) -> Iterator[tuple[int, str, bool, str, str]]:
        """Each filled cell with its label, or each part of one such as "X (home) Y (mobile)"."""
        for index, field, label_at, is_loose in self._columns:
            if is_nothing(text := "\n".join(map(tidy, cells[index].splitlines()))):
                continue
            label = "" if label_at is None else tidy(cells[label_at])
            *parts, rest = _LABEL.split(text)
            if (
                parts
                and not (rest or label)
                and len(parts) <= 2 * MAX_PHONES_IN_CELL
                and all(map(_is_own, parts[1::2]))
            ):
                for number, own in zip(parts[::2], parts[1::2], strict=True):
                    yield index, "landline" if field_of(own) == "landline" else field, is_loose, number, own
            else:
                yield index, field, is_loose, text, label

    def _accepts(self, label: str, index: int) -> bool:
        if is_not_theirs(label):
            return False
        return index in self._header.chosen or all(map(_is_own, label.split(":::")))

    def _leave_out(self, index: int, row: int, value: str, reason: Words) -> None:
        self._header.report(index, row, value, sentence("The value was left out. {reason}", reason=reason))


def _is_own(label: str) -> bool:
    return not is_not_theirs(label) and (says(label, "own_lines") or field_of(label) in PHONE_FIELDS)
