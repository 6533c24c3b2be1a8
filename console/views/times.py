"""Times as the API writes and reads them."""

from datetime import UTC, datetime, time
from typing import overload
from zoneinfo import ZoneInfo

from config.refusals import Invalid
from config.sentences import sentence
from policies.plan.schedule import next_time


@overload
def when(unix_time: float) -> datetime: ...
@overload
def when(unix_time: float | None) -> datetime | None: ...
def when(unix_time: float | None) -> datetime | None:
    return None if unix_time is None else datetime.fromtimestamp(round(unix_time, 3), UTC)


def moment_written(text: str, zone: str, after: float) -> float:
    """Reads an ISO date and time, in `zone` unless it names its own; or HH:MM, as the first such time after `after`."""
    try:
        if ":" in text and len(text) <= len("HH:MM"):
            return next_time([time.fromisoformat(text.zfill(len("HH:MM")))], zone, after)
        given = datetime.fromisoformat(text)
        return (given if given.tzinfo else given.replace(tzinfo=ZoneInfo(zone))).timestamp()
    except (ValueError, OverflowError):
        raise Invalid("at", sentence("Write the time like 14:30 or 2027-01-15T14:30")) from None
