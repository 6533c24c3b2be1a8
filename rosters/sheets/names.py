"""Whether a cell looks like a person's name, or like two."""

import re
from typing import Literal

from rosters.sheets.words import mentions, says

_NAME_WORD = re.compile(r"[^\W\d_]+(?:[-'’.][^\W\d_]+)*[.,]?")
_JOINER = re.compile(r"[&/+;|]|(?<=\s)[a-zæðø]{2,5}(?=\s)")  # lower case only: Dan is a name, and Indonesian for "and"
_BREAK = re.compile(r"[,\n]| [-–] ")
_REMARK = re.compile(r"\(([^()]*)\)")
_LONGEST_NAME = 6  # words


def looks_like_a_name(text: str, *, fewest_words: int = 2) -> bool:
    words = text.split()
    return (
        fewest_words <= len(words) <= _LONGEST_NAME
        and all(map(_NAME_WORD.fullmatch, words))
        and not (words[0][0].islower() or words[-1][0].islower())
        and not mentions(text, "things")
    )


def two_people(cell: str) -> Literal["surely", "perhaps", "inverted"] | None:
    """ "Bo and Cia" may be a firm, so it is only perhaps two. "García López, Juan Carlos" may be one inverted name."""
    if "(" in cell and any(mentions(remark, "other_people") and " " in remark for remark in _REMARK.findall(cell)):
        return "perhaps"
    cell = _REMARK.sub("", cell)
    for joiner in _JOINER.finditer(cell):
        if not joiner[0].isalpha() or says(joiner[0], "joiners"):
            sides = [_BREAK.split(cell[: joiner.start()].strip())[-1], _JOINER.split(cell[joiner.end() :])[0]]
            if all(map(looks_like_a_name, sides)):
                return "surely"
            if all(looks_like_a_name(side, fewest_words=1) for side in sides):
                return "perhaps"
    parts = _BREAK.split(cell)
    if not parts[1:] or sum(map(looks_like_a_name, parts)) < 2:
        return None
    return "inverted" if len(parts) == 2 and "," in cell else "perhaps"
