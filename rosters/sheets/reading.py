"""From the bytes of a roster file to its people: all of them, or a refusal that lists every problem."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from config.refusals import Invalid, TooLarge
from config.sentences import sentence
from rosters.person import Person
from rosters.phones import clean_region
from rosters.sheets.columns import Column, checked_choices
from rosters.sheets.csv_rows import Row, delimited_rows
from rosters.sheets.decoding import decode
from rosters.sheets.headers import find_header
from rosters.sheets.limits import MAX_BYTES, check_rows
from rosters.sheets.people import PeopleBuilder
from rosters.sheets.problems import Problem, RosterRefused, unreadable
from rosters.sheets.role_names import RoleNames
from rosters.sheets.unknown_columns import overlooked_columns, set_aside_other_content
from rosters.sheets.values import clean_organisation, tidy
from rosters.sheets.workbook import workbook_rows

__all__ = ["MAX_BYTES", "Problem", "RosterRefused", "Sheet", "read_sheet"]

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PROGRESS_EVERY = 2000
_BEYOND_HEADER = sentence(
    "This cell has no header. Does a value in the row hold the separator without quotation marks?"
)


class Sheet(NamedTuple):
    people: list[Person]
    given_ids: set[str]  # the other ids were made from a name and a phone
    organisation: str | None  # whose part it is, if not the whole roster
    warnings: Sequence[Problem] = ()  # what was left out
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
    rows = _rows(source, encoding) if isinstance(source, bytes) else source
    header = find_header(rows, checked_choices(columns or {}))
    header_cells = next(cells for number, cells in rows if number == header.row)
    rows = [(number, cells) for number, cells in rows if number > header.row and _lists_someone(cells, header_cells)]
    check_rows(len(rows))
    problems = [*header.problems, *overlooked_columns(header, rows, region)]
    set_aside = set_aside_other_content(header, rows)
    builder = PeopleBuilder(header, RoleNames(roles), region, organisation)
    width = len(header.titles)
    for done, (number, cells) in enumerate(rows):
        if progress and done % _PROGRESS_EVERY == 0:
            progress(done, len(rows))
        if stray := " ".join(cells[width:]).strip():
            problems.append(Problem(number, str(width + 1), stray, _BEYOND_HEADER))
        builder.add(number, cells + [""] * (width - len(cells)))
    if problems or builder.problems:
        raise RosterRefused(problems + builder.problems, header.described(rows))
    if not rows:
        raise unreadable(sentence("The file lists nobody below its header"))
    if progress:
        progress(len(rows), len(rows))
    return Sheet(
        builder.people(), builder.given_ids, organisation, [*set_aside, *builder.warnings], header.described(rows)
    )


def _rows(source: bytes, encoding: str | None) -> list[Row]:
    if len(source) > MAX_BYTES:
        raise TooLarge(sentence("The roster is larger than {limit} MB, which is the limit", limit=MAX_BYTES >> 20))
    if source.startswith(_OLD_OFFICE):
        raise unreadable(
            sentence("This is an old XLS file, or a workbook with a password. Save it as plain XLSX or CSV")
        )
    return workbook_rows(source) if source.startswith(_ZIP) else delimited_rows(decode(source, encoding))


def _lists_someone(cells: list[str], header_cells: list[str]) -> bool:
    """False for a repeated header, a `# comment`, or a row of invisible characters."""
    is_comment = cells[0].startswith("#") and not any(cells[1:])
    return cells != header_cells and not is_comment and any(map(tidy, cells))
