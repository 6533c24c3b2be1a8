"""CSV that Excel opens with the right letters, and in which it finds no formula to run."""

import csv
import io
import re
from collections.abc import Iterable

from config.direction import contained

# Apostrophes before a formula get one more, so that a reader can always take exactly one away.
_FORMULA = re.compile(r"'*[=+@-]|\s+[=+@-]|[\t\r]")
# Where Excel splits at semicolons it ignores our quotation marks, so a cell can start in the middle of ours.
_INNER_FORMULA = re.compile(r"""(?<=[;\r\n])(?=['"\s]*[=+@-])""")
_INNER_GUARD = re.compile(r"""(?<=;)'(?=['"\s]*[=+@-])""")


def guarded(text: str) -> str:
    text = _INNER_FORMULA.sub("'", contained(text))
    return f"'{text}" if _FORMULA.match(text) else text


def without_inner_guards(text: str) -> str:
    return _INNER_GUARD.sub("", text)


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Text is guarded, numbers are not, and None is an empty cell."""
    text = io.StringIO(newline="")
    csv.writer(text).writerows([guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")
