"""The days and hours of a call-out rule."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Annotated, Any

from pydantic import BeforeValidator

from policies.plan.findings import quoted
from policies.plan.values import NO_REPEATS, ONE_OR_MANY

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
MINUTES_IN_A_DAY = 24 * 60
MINUTES_IN_A_WEEK = 7 * MINUTES_IN_A_DAY

_DASH = r"\s*[-\u2013\u2014]\s*"
_WEEKDAY = re.compile(r"(mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?")
_TIME = r"([01]?[0-9]|2[0-3]|24(?=[:.]00))[:.]([0-5][0-9])"
_HOURS = re.compile(_TIME + _DASH + _TIME)


def minutes_of(hours: str) -> tuple[int, int]:
    """The first minute of the day that is in `18:00-06:00`, and the first that is not."""
    start, end = (60 * int(time[:2]) + int(time[3:]) for time in hours.split("-"))
    return start % MINUTES_IN_A_DAY, end


def holds_minute(hours: str, minute: int) -> bool:
    start, end = minutes_of(hours)
    return start <= minute < end if start < end else not end <= minute < start


def timetable(stretches: Iterable[range], names: Sequence[str] = WEEKDAYS) -> str:
    """Such as `mon-fri 06:00-08:00; sat, sun`, for stretches of minutes from Monday 00:00 that each lie in one day."""
    spans_on: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for stretch in sorted(stretches, key=lambda one: one.start):
        day, start = divmod(stretch.start, MINUTES_IN_A_DAY)
        spans, end = spans_on[day], start + len(stretch)
        spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
    days_with = defaultdict(list)
    for day, spans in spans_on.items():
        days_with[_spans_in_words(spans)].append(day)
    return "; ".join(f"{_days_in_words(days, names)} {hours}".strip() for hours, days in days_with.items())


def _spans_in_words(spans: list[tuple[int, int]]) -> str:
    if spans[0][0] == 0 and spans[-1][1] == MINUTES_IN_A_DAY:
        spans = [*spans[1:-1], (spans[-1][0], spans[0][1])] if spans[1:] else []
    return ", ".join("{:02}:{:02}-{:02}:{:02}".format(*divmod(start, 60), *divmod(end, 60)) for start, end in spans)


def _days_in_words(days: list[int], names: Sequence[str]) -> str:
    runs = [[names[day] for day in run] for _, run in groupby(days, lambda day: day - days.index(day))]
    return "" if len(days) == 7 else ", ".join(f"{run[0]}-{run[-1]}" if run[2:] else ", ".join(run) for run in runs)


def _days(value: Any) -> Any:
    written = [value] if isinstance(value, str) else value
    if not isinstance(written, list | tuple) or not all(isinstance(one, str) for one in written):
        raise ValueError("write the days like [sat, sun] or mon-fri")
    named = {day for one in written for day in _run_of_days(one)}
    return [day for day in WEEKDAYS if day in named]


def _run_of_days(text: str) -> tuple[str, ...]:
    ends = [_WEEKDAY.fullmatch(one) for one in re.split(_DASH, text.strip().lower())]
    numbers = [WEEKDAYS.index(match[1][:3]) for match in ends if match]
    if len(numbers) != len(ends) or len(numbers) > 2:
        raise ValueError(f"{quoted(text)} is not a day; write the days like [sat, sun] or mon-fri")
    return (WEEKDAYS * 2)[numbers[0] : numbers[0] + (numbers[-1] - numbers[0]) % 7 + 1]


def _hours(text: object) -> str:
    if not isinstance(text, str):
        raise ValueError("write a span of hours like 18:00-06:00")
    if not (match := _HOURS.fullmatch(text.strip())):
        raise ValueError(f"{quoted(text)} is not a span of hours; write it like 18:00-06:00")
    hours = "{:0>2}:{}-{:0>2}:{}".format(*match.groups())
    start, end = minutes_of(hours)
    if start == end:
        raise ValueError(f"{quoted(text)} ends when it starts; leave `hours` out for the whole day")
    return hours


Weekdays = Annotated[tuple[str, ...], BeforeValidator(_days)]
Hours = Annotated[tuple[Annotated[str, BeforeValidator(_hours)], ...], ONE_OR_MANY, NO_REPEATS]
