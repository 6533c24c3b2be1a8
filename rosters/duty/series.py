"""Sorting a calendar's events into the series that can touch a period."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from typing import Any

from config.refusals import Invalid
from config.sentences import sentence
from rosters.duty.findings import quoted
from rosters.duty.recurrence import as_list
from rosters.duty.zones import day_meant

_UNREADABLE = (ValueError, TypeError, LookupError, AttributeError)
_LONGEST_FLAWED = 92  # days that an event with an unreadable end is taken to last at most
_LONGEST_STEP = {"HOURLY": 1, "DAILY": 7, "WEEKLY": 7, "MONTHLY": 62}  # days


def series_within(events: list[Any], first: date, last: date) -> Iterator[list[Any]]:
    """Each event with its exceptions. Some feeds give separate events one UID, so a UID alone does not join them."""
    by_uid: dict[object, list[Any]] = {}
    for event in events:
        by_uid.setdefault(str(event.get("UID", "")) or id(event), []).append(event)
    for sharing in by_uid.values():
        exceptions = [one for one in sharing if "RECURRENCE-ID" in one and _may_touch(one, first, last)]
        originals = _latest([one for one in sharing if "RECURRENCE-ID" not in one])
        mains = [one for one in originals if _may_touch(one, first, last)]
        excepted = [one for one in mains if "RRULE" in one or "RDATE" in one] or mains
        newest = max(map(_revision, originals), default=0)
        if (exceptions and len(excepted) > 1) or any(_revision(one) < newest for one in mains):
            title = quoted(str(mains[0].get("SUMMARY", "")))
            words = sentence("{title} shares its UID with an event that may replace it. Remove one", title=title)
            raise Invalid("calendar", words)
        if exceptions:
            yield excepted + exceptions
        yield from ([one] for one in mains if not (exceptions and any(one is other for other in excepted)))


def align_whole_days(series: list[Any], zone: str) -> None:
    """Turns the times that bound or change an all-day series into dates."""
    main, *exceptions = series
    if type(main["DTSTART"].dt) is not date:
        return
    for rule in as_list(main.get("RRULE")):
        if "UNTIL" in rule:
            rule["UNTIL"] = [day_meant(until, zone) for until in rule["UNTIL"]]
    for skipped in [one.dt for line in as_list(main.pop("EXDATE", None)) for one in line.dts]:
        main.add("EXDATE", day_meant(skipped, zone))
    for exception in exceptions:
        replaced = exception.pop("RECURRENCE-ID")
        reach = {"RANGE": replaced.params["RANGE"]} if "RANGE" in replaced.params else None
        exception.add("RECURRENCE-ID", day_meant(replaced.dt, zone), reach)


def align_times(series: list[Any]) -> None:
    """Gives a time to the bare days that end or change a series with one start a day. Exchange writes midnight."""
    main, *exceptions = series
    start, rule = main["DTSTART"].dt, main.get("RRULE")
    if not (isinstance(start, datetime) and rule):
        return
    if rule.get("UNTIL") and type(last := rule["UNTIL"][0]) is date:
        until = datetime.combine(last, time(23, 59, 59), start.tzinfo)
        rule["UNTIL"] = [until.astimezone(UTC) if start.tzinfo else until]
    if "BYHOUR" in rule or rule["FREQ"] == ["HOURLY"] or "RDATE" in main:
        return
    for exception in exceptions:
        replaced = exception["RECURRENCE-ID"]
        day = replaced.dt
        if type(day) is date or (day.time() == time() and str(day.tzinfo) in ("None", str(start.tzinfo))):
            reach = {"RANGE": replaced.params["RANGE"]} if "RANGE" in replaced.params else None
            del exception["RECURRENCE-ID"]
            exception.add("RECURRENCE-ID", datetime.combine(day, start.timetz()), reach)


def _revision(event: Any) -> int:
    return number if isinstance(number := event.get("SEQUENCE"), int) else 0


def _latest(events: list[Any]) -> list[Any]:
    """Leaves out an event that has a later revision on the same day."""
    newest: dict[int | None, int] = {}
    for event in events:
        day = _day(event, "DTSTART")
        newest[day] = max(newest.get(day, _revision(event)), _revision(event))
    return [event for event in events if _revision(event) == newest[_day(event, "DTSTART")]]


def _day(event: Any, name: str) -> int | None:
    try:
        return int(event[name].dt.toordinal())
    except _UNREADABLE:
        return None


def _may_touch(event: Any, first: date, last: date) -> bool:
    """True unless what can be read of the event places it outside the period."""
    days = [day for name in ("DTSTART", "DTEND", "RECURRENCE-ID") if (day := _day(event, name))]
    if not days or "RDATE" in event or "RANGE" in getattr(event.get("RECURRENCE-ID"), "params", ()):
        return True
    if min(days) > last.toordinal():
        return False
    try:
        length = event["DURATION"].dt.days + 1 if "DURATION" in event else 1
    except _UNREADABLE:
        length = _LONGEST_FLAWED
    if event.errors and not _day(event, "DTEND"):
        length = max(length, _LONGEST_FLAWED)
    try:
        repeating = max((_days_repeated(rule, min(days)) for rule in as_list(event.get("RRULE"))), default=0)
    except _UNREADABLE:
        return True
    return any(name == "RRULE" for name, _ in event.errors) or max(days) + length + repeating >= first.toordinal()


def _days_repeated(rule: Any, start: int) -> float:
    """At least as long as the rule runs."""
    if "UNTIL" in rule:
        return max(int(rule["UNTIL"][0].toordinal()) - start + 1, 0)
    if rule.get("COUNT", [-1])[0] < 0 or {"BYMONTH", "BYSETPOS"} & set(rule):
        return float("inf")
    return int(rule["COUNT"][0] * rule.get("INTERVAL", [1])[0] * _LONGEST_STEP[rule["FREQ"][0]])
