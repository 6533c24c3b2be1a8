"""Finding the header below any title and notes. It may take two rows."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from rosters.sheets.columns import NAME_FIELDS, PHONE_FIELDS, folded_key
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header, field_of, missing_fields, recognised
from rosters.sheets.limits import HEADER_WITHIN_ROWS
from rosters.sheets.values import tidy
from rosters.sheets.words import is_not_theirs, says


def split_at_header(rows: Sequence[Row], choices: Mapping[str, str]) -> tuple[Header, list[Row]]:
    """Returns the header, and the rows below it that do not repeat it."""
    chosen = {folded_key(key): meaning for key, meaning in choices.items()}

    def likeness(place: int) -> tuple[bool, int, int]:
        cells = rows[place][1]
        fields = recognised(cells) | {chosen[key] for key in map(folded_key, cells) if key in chosen}
        # A note above the table can hold the words "name" and "role" too.
        return not missing_fields(fields), len(fields), 0 if fields else min(sum(map(bool, cells)), 2)

    first = last = max(range(min(len(rows), HEADER_WITHIN_ROWS)), key=likeness)
    number, titles = rows[first]
    if rows[first + 1 :] and rows[first + 1][0] == number + 1 and _is_lower_half(titles, rows[first + 1][1]):
        last += 1
    elif first and rows[first - 1][0] == number - 1 and _is_upper_half(rows[first - 1][1], titles):
        first -= 1
    if first != last:
        titles = _joined(rows[first][1], rows[last][1])
    repeats = rows[first][1], rows[last][1]
    return Header(number, titles, choices), [row for row in rows[last + 1 :] if row[1] not in repeats]


def _is_lower_half(upper: list[str], lower: list[str]) -> bool:
    pairs = [(tidy(above), tidy(below)) for above, below in zip_longest(upper, lower, fillvalue="")]
    added = [(above, below) for above, below in pairs if below and below != above]
    has_a_person = any(
        field_of(above) in (*NAME_FIELDS, "role") and not _subheading(above, below) for above, below in added
    )
    return not has_a_person and any(_subheading(above, below) for above, below in added)


def _subheading(above: str, below: str) -> bool:
    return bool(field_of(below) or field_of(f"{below} {above}") or says(below, "own_lines"))


def _is_upper_half(upper: list[str], lower: list[str]) -> bool:
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    has_a_group = any(says(above, "other_people") for above in upper[1:])
    return has_a_group or any(field_of(above) and below in ("", above) for above, below in pairs if any(upper[1:]))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    titles, group = [], ""
    for above, below in zip_longest(map(tidy, upper), map(tidy, lower), fillvalue=""):
        group = above or group  # a heading that is merged across is in its first cell only
        titles.append(_title(group, below, is_directly_below=bool(above)) if below and below != above else above)
    return titles


def _title(group: str, below: str, *, is_directly_below: bool) -> str:
    if is_not_theirs(group):
        return f"{below} ({group})"
    for title in (f"{group} {below}", f"{below} {group}", below):
        if field_of(title):
            return title.strip()
    is_a_line = field_of(group) in PHONE_FIELDS and says(below, "own_lines")
    return f"{group} ({below})" if is_directly_below or is_a_line else below
