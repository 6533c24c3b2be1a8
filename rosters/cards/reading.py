"""From cards to their people, by the rules for sheets."""

from collections.abc import Callable, Mapping, Sequence

from rosters.cards.parsing import Card
from rosters.cards.rows import card_table
from rosters.sheets.columns import Column
from rosters.sheets.csv_rows import Row
from rosters.sheets.problems import RosterRefused
from rosters.sheets.reading import Sheet
from rosters.sheets.role_names import RoleNames


def read_cards(
    cards: Sequence[Card],
    roles: RoleNames,
    role: str | None,
    read_rows: Callable[[list[Row], Mapping[str, str]], Sheet],
    choices: Mapping[str, str],
) -> Sheet:
    table = card_table(cards, roles, role, choices)

    def described(columns: Sequence[Column]) -> list[Column]:
        # The user did not choose these, so they must not be remembered.
        return [one._replace(basis="guessed") if one.heading in table.left_out else one for one in columns]

    try:
        sheet = read_rows(table.rows, {**table.left_out, **choices})
    except RosterRefused as refusal:
        explained = {(one.row, one.column) for one in table.problems}
        others = [one for one in refusal.problems if (one.row, one.column) not in explained]
        raise RosterRefused([*table.problems, *others], described(refusal.columns)) from None
    if table.problems:
        raise RosterRefused(table.problems, described(sheet.columns))
    return sheet._replace(warnings=[*table.warnings, *sheet.warnings], columns=described(sheet.columns))
