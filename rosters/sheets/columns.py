"""How each column of a roster file was read, and what a user may choose instead."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from config.refusals import Invalid
from config.sentences import sentence

IGNORE = "ignore"
PHONE_FIELDS = ("mobile", "phone", "other_phones", "landline")  # in order of preference
NAME_FIELDS = ("first_name", "middle_name", "name", "last_name")
MEANINGS = (
    *("name", "first_name", "middle_name", "last_name", "role", "tier"),
    *PHONE_FIELDS,
    *("email", "issi", "pager", "push", "language", "organisation", "call_sign", "id", IGNORE),
)

# By the user now, by the user at an earlier import, by its heading, or by its place and its values.
Basis = Literal["chosen", "remembered", "recognised", "guessed"]


class Column(NamedTuple):
    letter: str
    heading: str
    meaning: str  # one of MEANINGS
    basis: Basis
    sample: str  # its first value
    key: str  # what names it in a choice: its heading, or its letter if the heading is blank or repeated


def letter_of(index: int) -> str:
    before, last = divmod(index, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)


def folded_key(key: str) -> str:
    return " ".join(key.split()).casefold()


def checked_choices(columns: Mapping[str, str]) -> dict[str, str]:
    """Returns the choices with each meaning spelt as in MEANINGS."""
    choices = {key: "_".join(meaning.casefold().replace("-", " ").split()) for key, meaning in columns.items()}
    for meaning in choices.values():
        if meaning not in MEANINGS:
            raise Invalid("columns", sentence("A column cannot mean {meaning}", meaning=repr(meaning)), MEANINGS)
    return choices


def places_of(key: str, headings: Sequence[str]) -> list[int]:
    """The columns that a choice names. A heading outranks a letter."""
    wanted = folded_key(key)
    headed = [index for index, heading in enumerate(headings) if wanted and folded_key(heading) == wanted]
    return headed or [index for index in range(len(headings)) if letter_of(index) == wanted.upper()]
