"""Which dates a grid's headings stand for."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from config.refusals import Invalid
from config.sentences import Sentence, sentence
from rosters.duty.directory import words_of
from rosters.duty.words import months, weekdays

_ISO = re.compile(r"(20\d\d)[-/.](\d\d?)[-/.](\d\d?)(?:[ t]00:00(?::00)?)?")
_NUMERIC = re.compile(r"(\d\d?)(?:[./]|-(?=\d+-))(\d\d?)(?:[./-](20\d\d|\d\d)?)?")  # "08-20" is hours
_WEEKDAY = re.compile(r"([^\W\d]+)\.?,? (.+)")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")


class Written(NamedTuple):
    day: int
    month: int = 0  # 0 if it is not written
    year: int = 0
    may_swap: bool = False  # the day and the month
    weekday: str = ""


def written_date(cell: str) -> Written | None:
    text = cell.casefold()
    if len(text) > 40 or not any(map(str.isdigit, text)):
        return None
    if found := _date(text):
        return found
    named = _WEEKDAY.fullmatch(text)
    found = _date(named[2]) if named and named[1] in weekdays() else None
    return found._replace(weekday=named[1]) if found and named else None


def _date(text: str) -> Written | None:
    if match := _ISO.fullmatch(text):
        return Written(int(match[3]), int(match[2]), int(match[1]))
    if match := _NUMERIC.fullmatch(text):
        return Written(int(match[1]), int(match[2]), _year(match[3]), may_swap=True)
    words = words_of(_ORDINAL.sub("", text))
    numbers = [word for word in words if word.isdecimal()]
    if not numbers or len(numbers[0]) > 2 or not 1 <= int(numbers[0]) <= 31:
        return None
    if len(words) == 1:
        return Written(int(numbers[0]))
    named = [months().get(word, set()) for word in words if word not in numbers]
    if len(named) == 1 and len(named[0]) == 1 and len(numbers) <= 2:
        return Written(int(numbers[0]), min(named[0]), _year("".join(numbers[1:])))
    return None


def _year(digits: str | None) -> int:
    return 2000 + int(digits[-2:]) if digits else 0


def are_day_numbers(written: Sequence[Written]) -> bool:
    steps = list(pairwise(one.day for one in written))
    return bool(steps) and all(b == a + 1 or (b == 1 and a >= 28) for a, b in steps)


def resolve(
    written: Sequence[Written], days_named: Sequence[str], titles: Iterable[Sequence[str]], today: date
) -> tuple[list[date], Sentence | None]:
    """The dates, and a warning if anything was assumed. `titles` are groups of headings, the nearest first.

    Day numbers beyond the month's end are left off.
    """
    groups = [[word for title in group for word in words_of(title)] for group in titles]
    years = next(filter(None, ({int(w) for w in group if re.fullmatch(r"20\d\d", w)} for group in groups)), set())
    months_assumed = False
    if not written[0].month:
        written, months_assumed = _under_months(written, groups)
    orders = [written, [one._replace(day=one.month, month=one.day) if one.may_swap else one for one in written]]
    readings = {tuple(dates) for order in orders if (dates := _nearest(order, years, today))}
    fitting = [dates for dates in readings if _fit(dates, days_named)]
    if readings and not fitting:
        raise Invalid("calendar", sentence("The weekdays do not fit the dates. Check the month and the year"))
    # Read the wrong way round, a run of days becomes the same day in a run of months.
    close = [dates for dates in fitting if all((b - a).days <= 7 for a, b in pairwise(dates))]
    chosen = close if len(fitting) > 1 else fitting
    if len(chosen) != 1:
        words = sentence("The dates are out of order, or can be read in two ways. Write them like 2027-01-15")
        raise Invalid("calendar", words)
    dates = list(chosen[0])
    is_assumed = months_assumed or len(fitting) > 1 or not (years or written[0].year)
    warning = sentence("The dates were read as {first} to {last}", first=str(dates[0]), last=str(dates[-1]))
    return dates, warning if is_assumed else None


def _under_months(days: Sequence[Written], groups: list[list[str]]) -> tuple[list[Written], bool]:
    """Also says whether a month was assumed. A lone heading names the month that has most of the days."""
    named = ([month for word in group for month in months().get(word, ())] for group in groups)
    headed = list(dict.fromkeys(next(filter(None, named), [])))
    edges = [0, *(place for place, one in enumerate(days) if place and one.day == 1), len(days)]
    lengths = [end - start for start, end in pairwise(edges)]
    if is_assumed := len(headed) == 1 < len(lengths):
        main = lengths.index(max(lengths))
        headed = [(headed[0] - 1 + place - main) % 12 + 1 for place in range(len(lengths))]
    if len(headed) != len(lengths):
        words = sentence("The day numbers from {day} need a heading that names each of their months", day=days[0].day)
        raise Invalid("calendar", words)
    remaining, dated = iter(headed), list[Written]()
    for one in days:
        dated.append(one._replace(month=dated[-1].month if dated and one.day > 1 else next(remaining)))
    return dated, is_assumed


def _nearest(written: Sequence[Written], years: set[int], today: date) -> list[date]:
    """The reading nearest to today among those in the stated years. Empty if there is none."""
    starts = {year - back for year in years for back in (0, 1)} or {today.year - 1, today.year, today.year + 1}
    readings = [
        dates
        for start in sorted(starts)
        if (dates := _from_year(written, start)) and (not years or written[0].year or years & {d.year for d in dates})
    ]
    return min(readings, key=lambda dates: max(dates[0] - today, today - dates[-1]), default=[])


def _from_year(written: Sequence[Written], year: int) -> list[date]:
    dates: list[date] = []
    for one in written:
        year = one.year or year + bool(dates and dates[-1].month >= 11 and one.month <= 2)
        with suppress(ValueError):
            dates.append(date(year, one.month, one.day))
            continue
        rest = written[len(dates) :]
        # A template has 31 columns in every month.
        if not (dates and all(late.day > 28 and late.month == dates[-1].month for late in rest)):
            return []
        break
    return dates if dates == sorted(dates) else []


def _fit(dates: Sequence[date], days_named: Sequence[str]) -> bool:
    return all(day.weekday() in weekdays()[name] for day, name in zip(dates, days_named, strict=False) if name)
