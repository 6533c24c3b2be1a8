"""From the bytes of a roster file to its people: all of them, or a refusal that lists every problem."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from config.refusals import Invalid, TooLarge
from config.sentences import Sentence, joined, sentence
from rosters.person import Person
from rosters.phones import clean_region, region_of
from rosters.sheets.columns import Column, checked_choices
from rosters.sheets.csv_rows import Row, delimited_rows
from rosters.sheets.decoding import decode
from rosters.sheets.dialling_codes import check_dialling_codes
from rosters.sheets.guesses import guess_from_values
from rosters.sheets.header_rows import split_at_header
from rosters.sheets.headers import Header, missing_fields
from rosters.sheets.layout import Layout, add_role_column, even_rows
from rosters.sheets.leavers import marked_as_left
from rosters.sheets.limits import MAX_BYTES, check_rows
from rosters.sheets.people import PeopleBuilder
from rosters.sheets.problems import Problem, RosterRefused, unreadable
from rosters.sheets.role_names import RoleNames
from rosters.sheets.second_people import set_aside_second_people
from rosters.sheets.unknown_columns import check_unused_columns
from rosters.sheets.values import clean_organisation
from rosters.sheets.workbook import workbook_rows

__all__ = ["MAX_BYTES", "Problem", "RosterRefused", "Sheet", "read_sheet"]

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PROGRESS_EVERY = 2000


class Sheet(NamedTuple):
    people: list[Person]
    given_ids: set[str]  # the other ids were made from a name and a phone
    organisation: str | None  # whose part it is, if not the whole roster
    warnings: Sequence[Problem] = ()  # what was left out, guessed or doubtful
    columns: Sequence[Column] = ()


def read_sheet(
    source: bytes | list[Row],
    roles: Mapping[str, Collection[str]],
    *,
    region: str | None = None,
    encoding: str | None = None,
    organisation: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Sheet:
    """`roles` maps each role's id to its labels. `progress(done, total)` counts rows.

    `columns` maps a heading or a letter to a meaning. A key that names no column of this file is passed over.
    """
    if organisation is not None and not (organisation := clean_organisation(organisation)):
        raise Invalid(
            "organisation", sentence("Name the organisation, or leave the option out to replace the whole roster")
        )
    region = clean_region(region)
    rows, marks = _rows(source, encoding) if isinstance(source, bytes) else (source, {})
    role_names = RoleNames(roles)
    header, rows = _table(rows, checked_choices(columns or {}), role_names, region)
    builder = PeopleBuilder(header, role_names, region, organisation)
    builder.learn_name_order(cells for _, cells in rows)
    for done, (number, cells) in enumerate(rows):
        if progress and done % _PROGRESS_EVERY == 0:
            progress(done, len(rows))
        if number in marks:
            header.warnings.append(Problem(number, "", builder.name_in(cells), marks[number]))
        builder.add(number, cells)
    people = builder.people()
    builder.report_doubtful_people()
    check_dialling_codes(header, rows, region)
    # With no region, a number in national form is still a phone: try the country of the others.
    region = region or next((region_of(person.phones[0]) for person in people if person.phones), None)
    check_unused_columns(header, rows, region, builder.rows_with_no_phone())
    if not people and not header.problems:
        header.problems += [*header.warnings, Problem(0, "", "", sentence("The file lists nobody below its header"))]
    if header.problems:
        raise RosterRefused(header.problems, header.described(rows))
    if progress:
        progress(len(rows), len(rows))
    warnings = sorted([*header.warnings, *marked_as_left(header, rows)], key=lambda warning: warning.row)
    return Sheet(people, builder.given_ids, organisation, warnings, header.described(rows))


def _table(
    rows: list[Row], choices: Mapping[str, str], roles: RoleNames, region: str | None
) -> tuple[Header, list[Row]]:
    """Returns the header with its meanings settled, and the rows that list someone."""
    if not rows:
        raise unreadable(sentence("The file is empty"))
    header, rows = split_at_header(rows, choices)
    rows = even_rows(header, rows)
    check_rows(len(rows))
    guess_from_values(header, rows, region)
    if "role" not in header.columns:
        add_role_column(header, rows, roles)
    if missing := missing_fields(set(header.columns)):
        raise RosterRefused([_lacking(header, missing)], header.described(rows))
    rows = Layout(header, roles).rows_of_people(rows)
    set_aside_second_people(header, rows)
    header.check_repeats()
    return header, rows


def _lacking(header: Header, missing: list[str]) -> Problem:
    if len(missing) > 1:
        message = sentence("The header has no name or role column. A roster needs the columns name and role")
    else:
        message = sentence(
            "The header has no {column} column. A roster needs the columns name and role", column=missing[0]
        )
    advice = sentence("If it has another heading, use {option}", option=f"--column HEADING={missing[0]}")
    return Problem(header.row, "", ", ".join(header.titles), joined(". ", [message, advice]))


def _rows(source: bytes, encoding: str | None) -> tuple[list[Row], dict[int, Sentence]]:
    if len(source) > MAX_BYTES:
        raise TooLarge(sentence("The roster is larger than {limit} MB, which is the limit", limit=MAX_BYTES >> 20))
    if source.startswith(_OLD_OFFICE):
        raise unreadable(
            sentence("This is an old XLS file, or a workbook with a password. Save it as plain XLSX or CSV")
        )
    return workbook_rows(source) if source.startswith(_ZIP) else (delimited_rows(decode(source, encoding)), {})
