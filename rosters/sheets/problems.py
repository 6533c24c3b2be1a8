"""What is wrong with a roster file, all of it at once."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from config.refusals import Refusal
from config.sentences import Words
from rosters.sheets.columns import Column

_PROBLEMS_SHOWN = 100
_CHARACTERS_SHOWN = 60


class Problem(NamedTuple):
    row: int  # as a spreadsheet numbers it; 0 for the file as a whole
    column: str
    value: str
    message: Words

    def __str__(self) -> str:
        value = self.value if len(self.value) <= _CHARACTERS_SHOWN else self.value[:_CHARACTERS_SHOWN] + "…"
        # repr() keeps a file's control characters away from the terminal.
        place = (
            self.row and f"row {self.row}",
            self.column and f"column {self.column!r}",
            value and f"value {value!r}",
        )
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else str(self.message)


class RosterRefused(Refusal):
    def __init__(self, problems: Iterable[Problem], columns: Sequence[Column] = ()) -> None:
        self.columns = columns  # empty if the file has no rows to show
        self.problems = sorted(problems, key=lambda problem: problem.row)
        count = len(self.problems)
        lines = [f"The roster was refused, with {count} problem{'' if count == 1 else 's'}:"]
        lines += map(str, self.problems[:_PROBLEMS_SHOWN])
        if count > _PROBLEMS_SHOWN:
            lines.append(f"and {count - _PROBLEMS_SHOWN} more")
        super().__init__("\n  ".join(lines))


def unreadable(message: Words) -> RosterRefused:
    return RosterRefused([Problem(0, "", "", message)])
