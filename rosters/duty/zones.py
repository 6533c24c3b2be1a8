"""Time zones as Outlook displays them, and the times that Exchange writes for whole days."""

import re
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo, available_timezones

from babel.core import get_global

from config.languages.in_use import from_languages
from rosters.duty.words import locales

_DISPLAYED = re.compile(r';TZID="?(\((?:UTC|GMT)(?:([+-])(\d\d)[:.](\d\d))?\)([^":;\r\n]{0,200}))"?')
_NAMED = re.compile(r';TZID="?([^":;/\r\n]{6,200})"?(?=[:;])')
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
        zone = next((zone for zone in zones if zone and min(_offsets(zone)) == offset), None)
        return f";TZID={zone}" if zone and name not in defined else match[0]

    def translated(match: re.Match[str]) -> str:
        name = match[1].replace("\\", "")
        zone = None if name in defined else _zones_by_name().get(name.casefold())
        return f";TZID={zone}" if zone else match[0]

    return _NAMED.sub(translated, _DISPLAYED.sub(zone_id, calendar))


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


@from_languages
def _zones_by_name() -> dict[str, str]:
    """Names such as "Mitteleuropäische Zeit", where all of Windows' zones by that name keep the same time."""
    groups: dict[str, list[str]] = {}
    for zone in sorted(available_timezones().intersection(get_global("windows_zone_mapping").values())):
        groups.setdefault(get_global("meta_zones").get(zone, ""), []).append(zone)
    groups.pop("Europe_Western", None)  # Windows calls Berlin's time Western European
    return {
        name.casefold(): zones[0]
        for group, zones in groups.items()
        if len(set(map(_offsets, zones))) == 1
        for locale in locales()
        if locale.language != "en"  # the parser knows Windows' English names
        for name in locale.meta_zones.get(group, {}).get("long", {}).values()
    }


@from_languages
def _zones_by_place() -> dict[str, str]:
    cities = {zone.rpartition("/")[2].replace("_", " ").casefold(): zone for zone in sorted(available_timezones())}
    known = set(cities.values())
    translated = {
        names["city"].casefold(): zone
        for locale in locales()
        for zone, names in locale.time_zones.items()
        if "city" in names and zone in known
    }
    return translated | cities | _WITHOUT_A_CITY


def _offsets(zone: str) -> tuple[timedelta, ...]:
    return tuple(datetime(2025, month, 1, tzinfo=ZoneInfo(zone)).utcoffset() or timedelta() for month in (1, 7))
