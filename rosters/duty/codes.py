"""What a mark or a shift code means: by the user's word, the file's legend, or the languages' lists."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

from config.refusals import Invalid
from config.sentences import sentence
from rosters.duty.directory import words_of
from rosters.duty.words import phrases

_TIME = r"(\d{1,2})(?:[:.]?([0-5]\d))?"
_HOURS = re.compile(rf"{_TIME} ?[-–—] ?{_TIME}")
_DAY = timedelta(days=1)


class Meaning(NamedTuple):
    hours: tuple[timedelta, timedelta] | None = None  # from the date's midnight; None is not on duty
    away: bool = False
    assumed: str = ""  # the hours, if nobody stated them


ALL_DAY, OFF, AWAY = Meaning((timedelta(), _DAY)), Meaning(), Meaning(away=True)
_SIGNS = dict.fromkeys("1×✓✔☑✅●•", ALL_DAY) | dict.fromkeys(("", *"0-–—☐"), OFF)


def _hours(text: str) -> Meaning | None:
    if not (match := _HOURS.fullmatch(text)):
        return None
    start, end = (timedelta(hours=int(match[at]), minutes=int(match[at + 1] or 0)) for at in (1, 3))
    return Meaning((start, end if end > start else end + _DAY)) if start < _DAY and end <= _DAY else None


def _usual(text: str) -> Meaning | None:
    if found := _SIGNS.get(text.rstrip("\ufe0f")) or _hours(text):
        return found
    if re.search(r"[^\w .-]", text):  # "x?" and "(x)" are not "x"
        return None
    kind = phrases("duty", "marks", "day", "night", "off", "excuses", "cancels").get(words_of(text), "")
    if hours := {"day": "08-20", "night": "20-08"}.get(kind):
        return (_hours(hours) or OFF)._replace(assumed=hours)
    return {"duty": ALL_DAY, "marks": ALL_DAY, "off": OFF, "excuses": AWAY, "cancels": AWAY}.get(kind)


class Codes:
    def __init__(self, given: Iterable[str] = ()) -> None:
        """Each of `given` is CODE=MEANING."""
        self.given: dict[str, Meaning] = {}
        self._legend: dict[str, Meaning | None] = {}
        for pair in given:
            code, _, text = (part.strip() for part in pair.rpartition("="))
            if not (code and text and (meaning := _usual(text))):
                words = sentence("{text} must be like D=08-20, B=on or L=off", text=repr(pair[:80]))
                raise Invalid("code", words)
            self.given[code.casefold()] = meaning

    def meaning(self, text: str) -> Meaning | None:
        code = text.casefold()
        return self.given.get(code) or self._legend.get(code, _usual(code))

    def note_used(self, cells: set[str]) -> None:
        """Beside a yes, "N" may be a no rather than a night."""
        if any(cell in ("y", "j") or (cell != "x" and words_of(cell) in phrases("marks")) for cell in cells):
            self._legend.setdefault("n", None)

    def learn(self, code: str, explanation: str) -> None:
        """Takes a legend's entry. One that is not understood, or that differs from another, makes the code unknown."""
        meaning = explained(explanation)
        if self._legend.setdefault(code.casefold(), meaning) != meaning:
            self._legend[code.casefold()] = None


def explained(text: str) -> Meaning | None:
    """The meaning of a text such as "sick", "07-19" or "Day (07-19)"."""
    hours = _HOURS.search(text)
    if not hours:
        return _usual(text)
    rest = text.replace(hours[0], "").strip(" ():,")
    named = _usual(rest) if rest else ALL_DAY
    return _hours(hours[0]) if named and named.hours else named
