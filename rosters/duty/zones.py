"""Time zones as Outlook displays them, and the times that Exchange writes for whole days."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

_DISPLAYED = re.compile(r';TZID="?(\((?:UTC|GMT)(?:([+-])(\d\d)[:.](\d\d))?\)([^":;\r\n]{0,200}))"?')
_WITHOUT_A_CITY = {
    "coordinated universal time": "UTC",
    "eastern time (us & canada)": "America/New_York",
    "central time (us & canada)": "America/Chicago",
    "mountain time (us & canada)": "America/Denver",
    "pacific time (us & canada)": "America/Los_Angeles",
    "atlantic time (canada)": "America/Halifax",
    "alaska": "America/Anchorage",
    "arizona": "America/Phoenix",
    "hawaii": "Pacific/Honolulu",
}


def with_zone_ids(calendar: str) -> str:
    """Replaces each displayed name that the file does not define by the zone of a city in it with that offset."""
    defined = {name.replace("\\", "") for name in re.findall(r"\nTZID:([^\r]*)", calendar)}

    def zone_id(match: re.Match[str]) -> str:
        name, sign, hours, minutes, places = match.groups("0")
        offset = timedelta(hours=int(hours), minutes=int(minutes)) * (-1 if sign == "-" else 1)
        zones = (_zones_by_place().get(place.strip(" \\").casefold()) for place in places.split(","))
        zone = next((zone for zone in zones if zone and _winter_offset(zone) == offset), None)
        return f";TZID={zone}" if zone and name not in defined else match[0]

    return _DISPLAYED.sub(zone_id, calendar)


def day_meant(written: date, zone: str) -> date:
    """The day that a time stands for in an all-day series: its local midnight or last second, often given in UTC."""
    if not isinstance(written, datetime):
        return written
    if written.utcoffset() != timedelta():
        return written.date()
    local = written.astimezone(ZoneInfo(zone))
    if local.time() in (time(), time(23, 59, 59)):
        return local.date()
    # It was written in another zone than the plan's.
    return (written + timedelta(hours=-11 if written.minute == 59 else 11)).date()


@cache
def _zones_by_place() -> dict[str, str]:
    cities = {zone.rpartition("/")[2].replace("_", " ").casefold(): zone for zone in sorted(available_timezones())}
    return cities | _WITHOUT_A_CITY


def _winter_offset(zone: str) -> timedelta:
    return min(datetime(2025, month, 1, tzinfo=ZoneInfo(zone)).utcoffset() or timedelta() for month in (1, 7))
