"""The days and hours of a call-out rule."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from policies.plan.findings import quoted
from policies.plan.values import NO_REPEATS, ONE_OR_MANY

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
MINUTES_IN_A_DAY = 24 * 60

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


def _days(value: Any) -> Any:
    written = [value] if isinstance(value, str) else value
    if not isinstance(written, list | tuple) or not all(isinstance(one, str) for one in written):
        raise ValueError("write the days like [sat, sun] or mon-fri")
    named = {day for one in written if one for day in _run_of_days(one)}
    return [day for day in WEEKDAYS if day in named]


def _run_of_days(text: str) -> tuple[str, ...]:
    ends = [_WEEKDAY.fullmatch(one) for one in re.split(_DASH, text.strip().lower())]
    numbers = [WEEKDAYS.index(match[1][:3]) for match in ends if match]
    if len(numbers) != len(ends) or len(numbers) > 2:
        raise ValueError(f"{quoted(text)} is not a day; write the days like [sat, sun] or mon-fri")
    return (WEEKDAYS * 2)[numbers[0] : numbers[0] + (numbers[-1] - numbers[0]) % 7 + 1]


def _hours(text: str) -> str:
    if not (match := _HOURS.fullmatch(text.strip())):
        raise ValueError(f"{quoted(text)} is not a span of hours; write it like 18:00-06:00")
    hours = "{:0>2}:{}-{:0>2}:{}".format(*match.groups())
    start, end = minutes_of(hours)
    if start == end:
        raise ValueError(f"{quoted(text)} ends when it starts; leave `hours` out for the whole day")
    return hours


Weekdays = Annotated[tuple[str, ...], BeforeValidator(_days)]
Hours = Annotated[tuple[Annotated[str, AfterValidator(_hours)], ...], ONE_OR_MANY, NO_REPEATS]
