"""Merging a sheet's rows into people. One person may have a row for each role."""

import hashlib
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import islice
from typing import Any, TypeVar

from config.refusals import Invalid
from config.sentences import Words, joined, sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.person import Listing, Person
from rosters.sheets.columns import NAME_FIELDS
from rosters.sheets.headers import Header
from rosters.sheets.leavers import LEFT, says_left
from rosters.sheets.names import two_people
from rosters.sheets.problems import Problem
from rosters.sheets.role_names import RoleNames
from rosters.sheets.row_phones import RowPhones
from rosters.sheets.values import (
    clean_device,
    clean_email,
    clean_id,
    clean_language,
    clean_name,
    clean_organisation,
    clean_text,
    clean_tier,
    is_nothing,
    tidy,
)
from rosters.sheets.words import says

T = TypeVar("T")

_PHONES = {"mobiles": ("mobile", "phone", "other_phones"), "landlines": ("landline",)}
_ADDRESSES = (*_PHONES, "email", *DEVICE_CLEANERS)
_NAMES_SAMPLED = 200
_MAY_SAY_NOTHING = ("email", "language", *DEVICE_CLEANERS)


def person_id(name: str, phone: str | None) -> str:
    """The id of someone who was given none: the same at every import."""
    return hashlib.sha256(f"{name.casefold()}\n{phone or ''}".encode()).hexdigest()[:16]


class PeopleBuilder:
    """The people in the rows added so far. What is wrong with a row is reported to the header."""

    def __init__(self, header: Header, roles: RoleNames, region: str | None, organisation: str | None) -> None:
        self._phoneless_rows: dict[int, str] = {}  # to their names
        self.given_ids: set[str] = set()
        self._only = organisation
        self._spellings: dict[str, str] = {}
        self._header, self._roles, self._phones = header, roles, RowPhones(header, region)
        self._column = {field: indexes[0] for field, indexes in header.columns.items()}
        self._name_columns = [self._column[field] for field in _name_fields(header)]
        self._phone_columns = {
            kind: [index for field in fields for index in header.columns.get(field, ())]
            for kind, fields in _PHONES.items()
        }
        cleaners: dict[str, Callable[[str], object]] = {
            "id": clean_id,
            "tier": lru_cache(clean_tier),
            "email": clean_email,
            "language": lru_cache(clean_language),
            "organisation": lru_cache(self._organisation),
            "call_sign": partial(clean_text, field="call_sign"),
            **{field: partial(clean_device, field=field) for field in DEVICE_CLEANERS},
        }
        self._cleaners = {field: clean for field, clean in cleaners.items() if field in self._column}
        self._lenient_columns = {index for index in header.holding(*DEVICE_CLEANERS) if header.is_loose(index)}
        self._has_groups = header.lists_groups(self._column["role"])
        self._details: dict[str, dict[str, Any]] = {}
        self._listings: dict[str, dict[tuple[str, str | None], None]] = {}  # role and organisation, in order
        self._tiers: dict[tuple[str, str], int] = {}  # by person and role
        self._first_rows: dict[str, int] = {}
        self._is_surname_first = False

    def learn_name_order(self, rows: Iterable[list[str]]) -> None:
        """A comma is taken for part of one name only in a list where most names have one."""
        names = {self.name_in(cells) for cells in islice(rows, _NAMES_SAMPLED)}
        self._is_surname_first = sum("," in name for name in names) > max(len(names) / 2, 1)

    def add(self, row: int, cells: list[str]) -> None:
        faults = len(self._header.problems)
        if self._has_groups and not self._keep_roles(row, cells):
            return
        details = self._read_details(row, cells)
        roles = self._cleaned(row, self._column["role"], cells[self._column["role"]], self._roles.in_cell)
        if len(self._header.problems) > faults:
            return
        tier, organisation = details.pop("tier", 1), details.pop("organisation", self._only)
        if details.get("id"):
            self.given_ids.add(details["id"])
        phones = details.get("mobiles") or details.get("landlines") or (None,)
        if not phones[0]:
            self._phoneless_rows[row] = details["name"]
        key = details.pop("id", None) or person_id(details["name"], phones[0])
        first_row = self._first_rows.setdefault(key, row)
        known = self._details.setdefault(key, details)
        if known is not details:
            for field, value in details.items():
                if str(known.setdefault(field, value)).casefold() != str(value).casefold():
                    message = sentence("The same person (first in row {row}) has another value here", row=first_row)
                    self._conflict(row, cells, field, message)
        listings = self._listings.setdefault(key, {})
        for role in roles or ():
            listings[role, organisation] = None
            if (first_tier := self._tiers.setdefault((key, role), tier)) != tier:
                message = sentence(
                    "The same person (first in row {row}) is already in tier {tier} of {role}",
                    row=first_row,
                    tier=first_tier,
                    role=role,
                )
                self._conflict(row, cells, "tier", message)

    def people(self) -> list[Person]:
        return [person_with(key, **details).listed_as(self._listed(key)) for key, details in self._details.items()]

    def report_doubtful_people(self) -> None:
        """Warns of those whom nothing reaches, of empty posts, and of one person who may have been read as two."""
        lists_phones = any(self._phone_columns.values())
        above, above_row = "", 0
        for key, details in self._details.items():
            name, row = details["name"], self._first_rows[key]
            doubts = []
            if lists_phones and details.keys().isdisjoint(_ADDRESSES):
                doubts.append(sentence("This row gives no phone or other address, so the person cannot be called"))
            elif says(name, "vacant"):
                doubts.append(sentence("This seems to be an empty post, but is imported as a person"))
            if name == above and key not in self.given_ids:
                doubts.append(
                    sentence(
                        "Row {row} has this name with another phone, so they count as two people. "
                        "If they are one, give both rows the same phones",
                        row=above_row,
                    )
                )
            self._header.warnings += [Problem(row, "", name, doubt) for doubt in doubts]
            above, above_row = name, row

    def name_in(self, cells: list[str]) -> str:
        return _joined([cells[index] for index in self._name_columns])

    def rows_with_no_phone(self) -> set[int]:
        reached = {one["name"] for one in self._details.values() if "mobiles" in one or "landlines" in one}
        return {row for row, name in self._phoneless_rows.items() if name not in reached}

    def _keep_roles(self, row: int, cells: list[str]) -> bool:
        """Drops the labels that are no role. An address book holds other people too, who are left out."""
        index = self._column["role"]
        labels, cells[index] = cells[index], self._roles.among(cells[index])
        if cells[index] and says_left(labels):
            self._header.report(index, row, labels, LEFT)
        if not cells[index]:
            name = self.name_in(cells)
            self._header.report(
                index, row, name, sentence("None of this contact's labels is a role, so they were left out")
            )
        return bool(cells[index])

    def _listed(self, key: str) -> list[Listing]:
        """Returns a person's listings. A row with no organisation takes the one in their other rows."""
        rows = self._listings[key]
        usual = next((name for _, name in rows if name), "")
        return [Listing(role, self._tiers[key, role], usual if name is None else name) for role, name in rows]

    def _organisation(self, cell: str) -> str:
        name = clean_organisation(cell)
        if self._only and name and name.casefold() != self._only.casefold():
            raise Invalid(
                "organisation", sentence("This import is for {organisation} only", organisation=repr(self._only))
            )
        return self._only or self._spellings.setdefault(name.casefold(), name)

    def _read_details(self, row: int, cells: list[str]) -> dict[str, Any]:
        name = self.name_in(cells)
        details: dict[str, Any] = {"name": self._cleaned(row, self._name_columns[0], name, clean_name)}
        for field, clean in self._cleaners.items():
            index = self._column[field]
            if field == "email" and ":::" in cells[index]:
                cells[index], _, more = cells[index].partition(":::")
                self._header.report(index, row, more, sentence("Only a person's first email address is used"))
            is_blank = is_nothing(cells[index]) if field in _MAY_SAY_NOTHING else not tidy(cells[index])
            if not is_blank and (value := self._cleaned(row, index, cells[index], clean)) is not None:
                details[field] = value
        phones = self._phones.read(row, cells)
        if doubt := two_people(name):
            # With an id or a chosen column, the user has said that this is one person.
            is_settled = "id" in details or self._name_columns[0] in self._header.chosen
            is_usual = doubt == "inverted" and self._is_surname_first
            is_unsafe = doubt == "surely" or (not is_usual and len(phones.get("mobiles", ())) > 1)
            self._report_two_people(row, name, refuse=is_unsafe and not is_settled)
        return details | phones

    def _report_two_people(self, row: int, name: str, *, refuse: bool) -> None:
        index = self._name_columns[0]
        message = sentence("This looks like two people, and one's answer would count for both. Give each a row")
        if refuse:
            option = self._header.option(index, self._header.meaning(index))
            message = joined(". ", [message, sentence("If it is one name, use {option}", option=option)])
        self._header.report(index, row, name, message, refuse=refuse)

    def _cleaned(self, row: int, index: int, text: str, clean: Callable[[str], T]) -> T | None:
        try:
            return clean(text)
        except Invalid as fault:
            self._report(row, index, text.strip(), fault.words)
            return None

    def _conflict(self, row: int, cells: list[str], field: str, message: Words) -> None:
        indexes = self._name_columns if field == "name" else self._phone_columns.get(field) or [self._column[field]]
        value = " ".join(cells[index] for index in indexes).strip()
        self._report(row, indexes[0], value, message)

    def _report(self, row: int, index: int, value: str, message: Words) -> None:
        found = self._header.problems
        if index in self._lenient_columns:
            found, message = self._header.warnings, sentence("The value was left out. {reason}", reason=message)
        found.append(Problem(row, self._header.titles[index], value, message))


def _name_fields(header: Header) -> list[str]:
    present = [field for field in NAME_FIELDS if field in header.columns]
    # Beside just one of the two parts, "name" is the other part.
    return ["name"] if {"first_name", "name", "last_name"} <= set(present) else present


def _joined(parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    first, last = " ".join(parts[:-1]).strip(), parts[-1].strip()
    if first.endswith(f" {last}"):  # a full name beside a surname column
        return first
    return last if last.startswith(f"{first} ") else f"{first} {last}"


def person_with(key: str, mobiles: tuple[str, ...] = (), landlines: tuple[str, ...] = (), **details: Any) -> Person:
    return Person(
        key,
        phone=mobiles[0] if mobiles else None,
        other_phones=mobiles[1:],
        landlines=tuple(number for number in landlines if number not in mobiles),
        **details,
    )
