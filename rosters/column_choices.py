"""A user's choices of what a roster's columns mean, and when an earlier import's choices apply again.

They apply only to a file with the same headings in the same places. In any other file a column may hold someone
else's phone, so where an earlier choice would matter the user is asked again.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby

from msgspec import Struct

from config.refusals import Invalid
from config.sentences import joined, sentence
from rosters.sheets.columns import Column, folded_key, places_of
from rosters.sheets.problems import Problem, RosterRefused
from rosters.sheets.reading import Sheet

LAYOUTS_KEPT = 10  # for each organisation


class Layout(Struct, frozen=True):
    """The headings of an imported file, and the meanings that were chosen. Both are by column letter."""

    headings: dict[str, str]
    meanings: dict[str, str]


def parsed_choices(options: Iterable[str]) -> dict[str, str]:
    choices = {}
    for option in options:
        heading, _, meaning = option.rpartition("=")
        if not heading.strip():
            message = sentence("Write {option} as HEADING=MEANING, or LETTER=MEANING", option=repr(option[:80]))
            raise Invalid("column", message)
        choices[heading] = meaning
    return choices


def read_with_choices(
    read: Callable[[Mapping[str, str]], Sheet], choices: Mapping[str, str], layouts: Sequence[Layout]
) -> Sheet:
    """Reads a file with the user's choices, and with those remembered in `layouts` for its other columns."""
    outcome = _attempt(read, choices)
    recalled, doubts = _recall(outcome.columns, layouts)
    if recalled:
        outcome = _attempt(read, {**recalled, **choices})
    columns = [one._replace(basis="remembered") if one.key in recalled else one for one in outcome.columns]
    problems = [*_misnamed(choices, columns), *doubts]
    if isinstance(outcome, RosterRefused):
        raise RosterRefused([*problems, *outcome.problems], columns)
    if problems:
        raise RosterRefused(problems, columns)
    return outcome._replace(columns=columns)


def layouts_after(columns: Sequence[Column], layouts: Sequence[Layout]) -> list[Layout]:
    """What to remember once a file with these columns has been imported, the latest first."""
    meanings = {one.letter: one.meaning for one in columns if one.basis in ("chosen", "remembered")}
    if not meanings:
        return list(layouts)
    latest = Layout(_headings(columns), meanings)
    return [latest, *(one for one in layouts if one.headings != latest.headings)][:LAYOUTS_KEPT]


def _attempt(read: Callable[[Mapping[str, str]], Sheet], choices: Mapping[str, str]) -> Sheet | RosterRefused:
    try:
        return read(choices)
    except RosterRefused as refusal:
        return refusal


def _headings(columns: Sequence[Column]) -> dict[str, str]:
    return {one.letter: folded_key(one.heading) for one in columns}


def _misnamed(choices: Mapping[str, str], columns: Sequence[Column]) -> list[Problem]:
    """A misspelt choice would leave in use the column that it was meant to ignore."""
    headings, letters = [one.heading for one in columns], _headings(columns)
    return [
        Problem(0, key, "", sentence("A meaning was chosen for this column, but the file has no such column"))
        for key in choices
        if columns and key.strip().upper() not in letters and not places_of(key, headings)
    ]


def _recall(columns: Sequence[Column], layouts: Sequence[Layout]) -> tuple[dict[str, str], list[Problem]]:
    """Returns the earlier choices that apply, and a problem for each column of which that is uncertain."""
    headings = _headings(columns)
    same = next((one for one in layouts if one.headings == headings), None)
    recalled: dict[str, str] = {}
    doubts = []
    # Neighbours with one heading, or with none, can change places unseen.
    for heading, neighbours in groupby(columns, lambda one: headings[one.letter]):
        alike = list(neighbours)
        undecided = [one for one in alike if one.basis != "chosen"]
        if same:
            earlier = {same.meanings[one.letter] for one in alike if one.letter in same.meanings}
            if len(earlier) == 1 and all(one.letter in same.meanings for one in alike if one.sample):
                recalled |= {one.key: same.meanings[one.letter] for one in undecided if one.letter in same.meanings}
                continue
        else:
            earlier = next(filter(None, (_meanings_under(heading, layout) for layout in layouts)), set())
        doubts += [_doubt(one, earlier) for one in undecided if one.sample and earlier - {one.meaning}]
    return recalled, doubts


def _meanings_under(heading: str, layout: Layout) -> set[str]:
    return {meaning for letter, meaning in layout.meanings.items() if layout.headings[letter] == heading}


def _doubt(column: Column, earlier: set[str]) -> Problem:
    message = sentence(
        "An earlier import chose {meaning} for such a column, but this may be another one. Choose its meaning again",
        meaning=joined(", ", sorted(earlier)),
    )
    return Problem(0, column.key, column.sample, message)
