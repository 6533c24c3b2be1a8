"""Making each row stand by itself: without section rows and footers, and with what "same as above" refers to."""

import re
from collections.abc import Sequence
from itertools import pairwise

from config.refusals import Invalid
from config.sentences import sentence
from rosters.sheets.columns import NAME_FIELDS, PHONE_FIELDS
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header
from rosters.sheets.leavers import LEFT
from rosters.sheets.names import looks_like_a_name
from rosters.sheets.problems import Problem
from rosters.sheets.role_names import RoleNames
from rosters.sheets.values import tidy
from rosters.sheets.words import begins_with, mentions, says
from rosters.sheets.writing import EXPORT_HEADER

_DITTO_MARK = re.compile(r"""[-–— ]*(?:["“”„〃″»]{1,2}|''|,,|\|\|)[-–— ]*""")
_ADDRESS = re.compile(r"\S+@\S+|\+?[\d ()-]{7,}")
_LONGEST_DITTO = 20
_BEYOND_HEADER = sentence(
    "This cell has no header. Does a value in the row hold the separator without quotation marks?"
)
_NOBODY = sentence("This row lists nobody, and was left out")
_NAME_ALONE = sentence("This row holds only a name. Give the person a role, or put # before it if it is a heading")


def even_rows(header: Header, rows: Sequence[Row]) -> list[Row]:
    """The rows at the header's width, without `# comments` and rows of invisible characters."""
    width, even = len(header.titles), []
    for number, cells in rows:
        if (cells[0].startswith("#") and not any(cells[1:])) or not any(map(tidy, cells)):
            continue
        if stray := " ".join(cells[width:]).strip():
            header.problems.append(Problem(number, str(width + 1), stray, _BEYOND_HEADER))
        even.append((number, cells[:width] + [""] * (width - len(cells))))
    return even


def add_role_column(header: Header, rows: Sequence[Row], roles: RoleNames) -> None:
    """Gives a list whose roles are only in its section rows a column to hold them."""
    if any(len(filled := _filled(cells)) == 1 and roles.has(roles.singular(_section(filled[0]))) for _, cells in rows):
        header.titles.append("")
        header.guess(len(header.titles) - 1, "role")
        for _, cells in rows:
            cells.append("")


class Layout:
    def __init__(self, header: Header, roles: RoleNames) -> None:
        self._header, self._roles = header, roles
        self._role = header.columns["role"][0]
        self._names = header.holding(*NAME_FIELDS)
        self._addresses = header.holding(*PHONE_FIELDS, "email")
        # An export must import unchanged, whatever its text looks like.
        is_export = tuple(header.titles) == EXPORT_HEADER
        self._may_hold_dittos = [] if is_export else header.holding(*header.columns)

    def rows_of_people(self, rows: Sequence[Row]) -> list[Row]:
        people: list[Row] = []
        shared = self._shared_by_groups(rows)
        above: list[str] | None = None
        section = ""
        unheld: dict[int, str] = {}  # rows that hold only a role, until someone below has it
        section_row = 0
        for number, cells in rows:
            if (text := self._text_between_people(cells)) is not None:
                above, section, section_row = None, text, number
                if self._roles.has(text):
                    unheld[number] = text
                self._report_text(number, cells, text)
                continue
            if self._is_unfilled_post(cells):
                above, section = None, ""
                unheld[number] = cells[self._role].strip()
                continue
            self._resolve_dittos(number, cells, above)
            if not cells[self._role].strip() and self._roles.has(section):
                cells[self._role] = section
            elif not cells[self._role].strip() and above and shared:
                for index in shared:
                    cells[index] = above[index]
                message = sentence("The role is blank, so it was taken from the row above")
                self._header.warnings.append(Problem(number, "", cells[self._role], message))
            if section and mentions(section, "left"):
                self._header.warnings.append(Problem(number, "", section, LEFT))
            if section_row in unheld and self._holds(cells, section):
                del unheld[section_row]
            people.append((number, above := cells))
        self._header.warnings += [Problem(number, "", role, _NOBODY) for number, role in unheld.items()]
        return people

    def _is_unfilled_post(self, cells: list[str]) -> bool:
        """A role and a tier with nothing else, as the template's rows are until they are filled in."""
        filled = {index for index, cell in enumerate(cells) if cell.strip()}
        return filled == {self._role, *self._header.holding("tier")} and self._roles.has(cells[self._role].strip())

    def _holds(self, cells: list[str], role: str) -> bool:
        try:
            return set(self._roles.in_cell(role)) <= set(self._roles.in_cell(cells[self._role]))
        except Invalid:
            return False

    def _shared_by_groups(self, rows: Sequence[Row]) -> list[int]:
        """The columns in which a blank means "as above". None, if the list repeats roles: a blank is then a slip."""
        people = [cells for _, cells in rows if len(_filled(cells)) > 1]
        roles = (cells[self._role].strip() for cells in people)
        if self._header.lists_groups(self._role) or any(one and one == other for one, other in pairwise(roles)):
            return []
        followers = [cells for cells in people if not cells[self._role].strip()]
        columns = self._header.holding("role", "tier", "organisation")
        return [index for index in columns if not any(cells[index].strip() for cells in followers)]

    def _text_between_people(self, cells: list[str]) -> str | None:
        """The text of a section row or a footer."""
        filled = _filled(cells)
        if len(filled) == 1:
            return None if _ADDRESS.fullmatch(filled[0].strip()) else self._roles.singular(_section(filled[0]))
        if self._roles.has(cells[self._role]):
            return None
        if any("@" in cell or "+" in cell for cell in filled) and not _is_signature(filled[0]):
            return None
        return tidy(" ".join(filled)) if begins_with(filled[0], "footers") else None

    def _report_text(self, number: int, cells: list[str], text: str) -> None:
        if self._roles.has(text):
            return
        is_a_name = looks_like_a_name(text) and not text.isupper() and not mentions(text, "left")
        if (
            is_a_name
            and any(tidy(cells[index]) == text for index in self._names)
            and not self._header.is_contact_export
        ):
            self._header.problems.append(Problem(number, "", text, _NAME_ALONE))
        else:
            self._header.warnings.append(Problem(number, "", text, _NOBODY))

    def _resolve_dittos(self, number: int, cells: list[str], above: list[str] | None) -> None:
        dittos = [index for index in self._may_hold_dittos if is_ditto(cells[index])]
        if dittos and not above:
            message = sentence("This means the same as above, but nobody is listed directly above")
            self._header.report(dittos[0], number, cells[dittos[0]], message, refuse=True)
        elif dittos and above:
            if all(index in dittos for index in self._names):  # the same person, in another role
                dittos += [index for index in self._addresses + self._header.holding("id") if not cells[index].strip()]
            for index in dittos:
                cells[index] = above[index]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell and not cell.isspace()]


def _is_signature(cell: str) -> bool:
    """True of "Updated by Bo Lind" and "Updated: Bo Lind", and not of someone called Page."""
    words = cell.split()
    is_phrase = any(says(" ".join(words[:count]), "footers") for count in (2, 3) if len(words) >= count)
    return is_phrase or not looks_like_a_name(cell, fewest_words=1)


def _section(cell: str) -> str:
    return tidy(cell).strip(":-–—=* ")


def is_ditto(cell: str) -> bool:
    if not cell or len(cell) > _LONGEST_DITTO or cell[-1].isdigit():
        return False
    return bool(_DITTO_MARK.fullmatch(cell.strip())) or says(cell, "dittos")
