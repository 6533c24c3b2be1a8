"""Refusing repeat rules that would take too long to expand, before expanding them."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from config.refusals import Invalid, TooLarge
from config.sentences import sentence

MAX_REPEATS = 200_000  # counted from each rule's own start, since expanding begins there

_PLAIN = {"FREQ", "INTERVAL", "COUNT", "UNTIL", "WKST"}
_BY_DATE = {"BYDAY", "BYMONTH", "BYMONTHDAY", "BYSETPOS"}
# The most repeats in a day, and the parts allowed. Other mixtures can search for minutes and never match.
_FREQUENCIES: dict[str, tuple[float, set[str]]] = {
    "HOURLY": (24, set()),
    "DAILY": (1, {"BYDAY", "BYMONTH", "BYHOUR"}),
    "WEEKLY": (1 / 7, {"BYDAY", "BYMONTH", "BYHOUR"}),
    "MONTHLY": (1 / 4, _BY_DATE),
    "YEARLY": (1 / 7, _BY_DATE | {"BYWEEKNO", "BYYEARDAY"}),
}


def as_list(value: Any) -> list[Any]:
    """Returns a calendar property's values as a list. The parser gives a list only for a repeated property."""
    return value if isinstance(value, list) else [] if value is None else [value]


def check_rules(components: Iterable[Any], horizon: date) -> None:
    repeats = 0.0
    for component in components:
        title = str(component.get("SUMMARY", component.name))[:80]
        rules = as_list(component.get("RRULE"))
        if len(rules) > 1 or "EXRULE" in component:
            raise Invalid(
                "calendar",
                sentence("{title} has an EXRULE or several RRULEs; use one RRULE, with EXDATE", title=repr(title)),
            )
        for rule in rules:
            a_day = _repeats_a_day(title, rule)
            if component.name == "VEVENT":
                last = min([horizon.toordinal(), *(until.toordinal() for until in rule.get("UNTIL", ()))])
                repeats += min([a_day * max(last - component["DTSTART"].dt.toordinal(), 0), *_counts(rule)])
            elif rule["FREQ"] != ["YEARLY"]:
                raise Invalid("calendar", sentence("A time zone in the calendar changes more often than yearly"))
    if repeats > MAX_REPEATS:
        raise TooLarge(
            sentence("The calendar's rules repeat more than {limit} times since they began", limit=f"{MAX_REPEATS:,}")
        )


def _counts(rule: Any) -> list[int]:
    return [count for count in rule.get("COUNT", ()) if count >= 0]  # some programs write -1 for no limit


def _repeats_a_day(title: str, rule: Any) -> float:
    frequency, interval = str(rule.get("FREQ", [""])[0]).upper(), int(rule.get("INTERVAL", [1])[0])
    if frequency not in _FREQUENCIES or interval < 1:
        raise Invalid(
            "calendar",
            sentence(
                "{title} repeats with FREQ={frequency};INTERVAL={interval}",
                title=repr(title),
                frequency=frequency[:20],
                interval=interval,
            ),
            _FREQUENCIES,
        )
    a_day, allowed = _FREQUENCIES[frequency]
    fixed = {part for part in ("BYHOUR", "BYMINUTE", "BYSECOND") if len(rule.get(part, ())) == 1}
    if extra := set(rule) - _PLAIN - allowed - (set() if frequency == "HOURLY" else fixed):
        raise Invalid(
            "calendar",
            sentence(
                "{title} repeats {frequency} with {parts}, which is not read",
                title=repr(title),
                frequency=frequency,
                parts=", ".join(sorted(extra)),
            ),
        )
    days = max(len(rule.get(part, ())) for part in ("FREQ", "BYDAY", "BYMONTHDAY", "BYYEARDAY"))
    return a_day * days * len(rule.get("BYHOUR", [0])) / interval
