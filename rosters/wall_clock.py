"""Local times as moments, across daylight saving."""

from bisect import bisect_left
from datetime import datetime
from zoneinfo import ZoneInfo

from config.refusals import Invalid
from config.sentences import sentence

YEARS = range(2000, 2200)


def instant(written: datetime, zone: str) -> float:
    """The first moment at which the zone's clocks show this time or a later one. A time's own offset wins.

    A later time never gives an earlier moment, so a handover in a repeated or skipped hour happens exactly once.
    """
    if written.tzinfo:
        return written.timestamp()
    first, second = (written.replace(tzinfo=ZoneInfo(zone), fold=fold).timestamp() for fold in (0, 1))
    if first <= second:
        return first
    skipped = range(int(second), int(first) + 1)
    return skipped.start + bisect_left(skipped, written, key=lambda at: wall_time(at, zone))


def wall_time(at: float, zone: str) -> datetime:
    return datetime.fromtimestamp(at, ZoneInfo(zone)).replace(tzinfo=None)


def shown(at: float, zone: str) -> str:
    return f"{wall_time(at, zone):%Y-%m-%d %H:%M}"


def read_time(field: str, text: str) -> datetime:
    """Reads an ISO date or time. A date alone means the start of that day."""
    try:
        written = datetime.fromisoformat(text.strip())
    except ValueError:
        raise Invalid(
            field, sentence("{text} is not a time; write it like 2027-01-15 or 2027-01-15T08:00", text=repr(text[:40]))
        ) from None
    if written.year not in YEARS:
        raise Invalid(
            field,
            sentence(
                "The year of {text} must be from {first} to {last}",
                text=repr(text[:40]),
                first=YEARS[0],
                last=YEARS[-1],
            ),
        )
    return written.replace(microsecond=0)
