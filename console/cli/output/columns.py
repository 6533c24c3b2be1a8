"""How the columns of a roster file were read."""

from collections.abc import Sequence

from rosters.sheets.columns import Column

_WIDEST = 30


def column_table(columns: Sequence[Column]) -> str:
    rows = [("Column", "Heading", "Read as", "First value")]
    rows += [(one.letter, _cut(one.heading), _reading(one), _cut(one.sample)) for one in _in_use(columns)]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([*lines, "Change one with --column HEADING=MEANING, or LETTER=MEANING.", ""])


def column_summary(columns: Sequence[Column]) -> str:
    readings = (
        f"{_cut(one.key)}={one.meaning if one.basis == 'recognised' else _reading(one)}" for one in _in_use(columns)
    )
    return f"Columns: {', '.join(readings)}"


def _in_use(columns: Sequence[Column]) -> list[Column]:
    return [one for one in columns if one.sample or one.basis in ("chosen", "remembered")]


def _reading(column: Column) -> str:
    return f"{column.meaning} ({column.basis})"


def _cut(text: str) -> str:
    return text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..."
