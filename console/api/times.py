"""Times as the API writes them."""

from datetime import UTC, datetime
from typing import overload


@overload
def when(unix_time: float) -> datetime: ...
@overload
def when(unix_time: float | None) -> datetime | None: ...
def when(unix_time: float | None) -> datetime | None:
    return None if unix_time is None else datetime.fromtimestamp(round(unix_time, 3), UTC)
