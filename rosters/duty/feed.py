"""A person's duty as an iCalendar feed."""

from collections.abc import Iterable
from datetime import UTC, datetime
from uuid import NAMESPACE_URL, uuid5

import icalendar

from rosters.duty_periods import Shift


def write_feed(title: str, shifts: Iterable[tuple[str, Shift]], now: float) -> bytes:
    """Returns an iCalendar file with an event for each pair of a title and a shift."""
    feed = icalendar.Calendar()
    for name, value in (("prodid", "-//Tocsin//Duty//EN"), ("version", "2.0"), ("x-wr-calname", title)):
        feed.add(name, value)
    for summary, shift in shifts:
        event = icalendar.Event()
        event.add("uid", str(uuid5(NAMESPACE_URL, f"tocsin:{shift.people}/{summary}/{shift.start:.0f}")))
        event.add("summary", summary)
        for name, at in (("dtstamp", now), ("dtstart", shift.start), ("dtend", shift.end)):
            event.add(name, datetime.fromtimestamp(at, UTC))
        feed.add_component(event)
    return bytes(feed.to_ical())
