"""The events of an iCalendar file, with their repeats expanded."""

import codecs
import re
import time
from collections.abc import Iterator
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import icalendar
import recurring_ical_events

from config.refusals import Invalid, TooLarge
from config.sentences import Words, sentence
from rosters.duty.recurrence import as_list, check_rules
from rosters.duty.series import align_times, align_whole_days, series_within
from rosters.duty.zones import with_zone_ids
from rosters.wall_clock import instant

MAX_BYTES = 2_000_000
MAX_SHIFTS = 10_000
PATIENCE = 10  # seconds of processor time: a rule that never matches is cheap to write and slow to search

_DAY = 86400
_LONGEST_REASON = 200
_TIMES = ("DTSTART", "DTEND", "RECURRENCE-ID", "EXDATE", "RDATE")
_NEEDED = {*_TIMES, "DURATION", "RRULE", "ATTENDEE", "SUMMARY", "STATUS"}


class Event(NamedTuple):
    start: float
    end: float
    summary: str
    attendees: tuple[str, ...]  # email addresses
    organiser: str
    repeats: bool
    declined: tuple[str, ...]  # the addresses of those who declined or passed it on
    labels: tuple[str, ...]  # its categories, and how Outlook shows the time
    is_all_day: bool
    optional: tuple[str, ...]  # the addresses of those who need not come
    is_tentative: bool


def is_calendar(source: bytes) -> bool:
    return re.search(rb"(?i)BEGIN:V(CALENDAR|EVENT)", source[:4096].replace(b"\0", b"")) is not None


def check_shifts(count: int) -> None:
    if count > MAX_SHIFTS:
        raise TooLarge(
            sentence("The calendar has more than {limit} shifts; import fewer days", limit=f"{MAX_SHIFTS:,}")
        )


def read_events(source: bytes, zone: str, start: float, end: float) -> list[Event]:
    """Returns the events that overlap the period and are not cancelled. Times without a zone are in `zone`."""
    events: list[Event] = []
    try:
        for occurrence, repeats in _expand(_parse(source), zone, start - _DAY, end + _DAY):
            event = _event(occurrence, zone, repeats)
            if str(occurrence.get("STATUS")).strip().upper() != "CANCELLED" and event.end > start and event.start < end:
                events.append(event)
            check_shifts(len(events))
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, OSError, RecursionError) as error:
        # The libraries have no one error for a damaged file.
        raise _damaged(str(error)) from None
    return sorted(events)


def _damaged(reason: Words) -> Invalid:
    if len(str(reason)) > _LONGEST_REASON:
        reason = str(reason)[:_LONGEST_REASON]
    return Invalid("calendar", sentence("This is not a readable iCalendar file: {reason}", reason=reason))


def _text(source: bytes) -> str:
    if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        source = source.decode("utf-16").encode()
    # Unfolded first, since some programs fold a line in the middle of a letter.
    source = re.sub(rb"\n[ \t]", b"", re.sub(rb"\r+\n?", b"\n", source))
    try:
        text = source.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = source.decode("cp1252")
    return "\r\n".join(line.rstrip(" \t\x1a") for line in text.strip().split("\n"))


def _parse(source: bytes) -> list[Any]:
    text = with_zone_ids(_text(source))
    if not (text.upper().startswith("BEGIN:VCALENDAR") and text.upper().rstrip().endswith("END:VCALENDAR")):
        raise _damaged(sentence("it must begin with BEGIN:VCALENDAR and end with END:VCALENDAR"))
    # Forget the zones that an earlier file defined, perhaps under the same names
    icalendar.use_zoneinfo()  # type: ignore[no-untyped-call]
    calendars: list[Any] = icalendar.Calendar.from_ical(text, multiple=True)
    for calendar in calendars:
        if str(calendar.get("METHOD")).strip().upper() == "CANCEL":
            for event in calendar.walk("VEVENT"):
                event["STATUS"] = "CANCELLED"
    return [part for calendar in calendars for part in calendar.walk()]


def _expand(components: list[Any], zone: str, start: float, end: float) -> Iterator[tuple[Any, bool]]:
    """Each occurrence, and whether it is one of a series."""
    first, last = datetime.fromtimestamp(start, UTC), datetime.fromtimestamp(end, UTC)
    within = list(series_within([one for one in components if one.name == "VEVENT"], first.date(), last.date()))
    events = [event for series in within for event in series]
    for event in events:
        _check(event)
    check_rules([*events, *(one for one in components if one.name in ("STANDARD", "DAYLIGHT"))], last.date())
    deadline = time.thread_time() + PATIENCE
    for series in within:
        if time.thread_time() > deadline:
            raise TooLarge(
                sentence("The calendar's rules take more than {seconds} seconds to expand", seconds=PATIENCE)
            )
        align_whole_days(series, zone)
        align_times(series)
        calendar = icalendar.Calendar()
        for event in series:
            calendar.add_component(event)
        for occurrence in recurring_ical_events.of(calendar).between(first, last):
            yield occurrence, "RRULE" in series[0] or "RDATE" in series[0]


def _check(event: Any) -> None:
    """Refuses a bad line or an unknown zone. The parser passes over both, which would move or lose a shift."""
    title = repr(str(event.get("SUMMARY", ""))[:80])
    for name, error in event.errors:
        if name is None:
            raise _damaged(sentence("{title} has a bad line: {error}", title=title, error=str(error)))
        if name in _NEEDED:
            raise _damaged(sentence("{title} has a bad {name}: {error}", title=title, name=name, error=str(error)))
    if "DTSTART" not in event:
        raise _damaged(sentence("{title} has no DTSTART", title=title))
    for value in (value for name in _TIMES for value in as_list(event.get(name))):
        written = getattr(value, "dts", [value])[0].dt
        if "TZID" in value.params and isinstance(written, datetime) and written.tzinfo is None:
            raise _damaged(
                sentence("{title} is in the unknown time zone {zone}", title=title, zone=repr(value.params["TZID"]))
            )
    if "DTEND" in event and _moment(event["DTEND"].dt, "UTC") < _moment(event["DTSTART"].dt, "UTC"):
        raise _damaged(sentence("{title} ends before it starts", title=title))


def _event(occurrence: Any, zone: str, repeats: bool) -> Event:
    invited = as_list(occurrence.get("ATTENDEE"))
    declined = [one for one in invited if one.params.get("PARTSTAT", "").upper() in ("DECLINED", "DELEGATED")]
    optional = [one for one in invited if one.params.get("ROLE", "").upper() == "OPT-PARTICIPANT"]
    attendees = [
        attendee
        for attendee in invited
        if attendee not in declined + optional
        and attendee.params.get("ROLE", "").upper() != "NON-PARTICIPANT"
        and attendee.params.get("CUTYPE", "").upper() not in ("ROOM", "RESOURCE")
    ]
    start, end = (_moment(occurrence[name].dt, zone) for name in ("DTSTART", "DTEND"))
    summary, organiser = str(occurrence.get("SUMMARY", "")), _email(occurrence.get("ORGANIZER"))
    labels = [str(one) for line in as_list(occurrence.get("CATEGORIES")) for one in getattr(line, "cats", ())]
    if str(occurrence.get("X-MICROSOFT-CDO-BUSYSTATUS")).upper() == "OOF":
        labels.append("Out of office")
    is_all_day = not isinstance(occurrence["DTSTART"].dt, datetime)
    states = [occurrence.get("STATUS"), occurrence.get("X-MICROSOFT-CDO-BUSYSTATUS")]
    states += [one.params.get("PARTSTAT") for one in attendees]
    is_tentative = any(str(state).strip().upper() == "TENTATIVE" for state in states)
    coming, refusers, extras = (tuple(map(_email, group)) for group in (attendees, declined, optional))
    if extras and coming == (organiser,):  # the planner does not get the shift for want of anyone else
        coming = ()
    return Event(
        start, end, summary, coming, organiser, repeats, refusers, tuple(labels), is_all_day, extras, is_tentative
    )


def _moment(written: date, zone: str) -> float:
    return instant(written if isinstance(written, datetime) else datetime.combine(written, datetime.min.time()), zone)


def _email(address: Any) -> str:
    return str(address.params.get("EMAIL", address)).strip().casefold().removeprefix("mailto:") if address else ""
