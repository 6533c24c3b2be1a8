"""An incident's meetings as an iCalendar feed."""

from datetime import UTC, datetime

from icalendar import Calendar, Event

from channels.wording.phrasebook import mark_drill
from policies.rhythm.meetings import programme
from policies.state.incident import Incident

LISTED_AHEAD = 7 * 86400  # seconds


def programme_feed(incident: Incident, now: float) -> bytes:
    overview, plan = incident.overview, incident.plan
    calendar = Calendar()
    for name, value in {
        "prodid": "-//Tocsin//EN",
        "version": "2.0",
        "x-wr-calname": f"{overview.ref} {plan.title}",
    }.items():
        calendar.add(name, value)
    for sitting in programme(incident, now + LISTED_AHEAD):
        event = Event()
        # The id is made from the time, so it stays the same when a forecast meeting of a series is really scheduled.
        event.add("uid", f"{overview.id}-{sitting.series or sitting.number}-{sitting.starts_at:.0f}@tocsin")
        for name, at in {"dtstamp": now, "dtstart": sitting.starts_at, "dtend": sitting.ends_at}.items():
            event.add(name, datetime.fromtimestamp(int(at), UTC))
        event.add("summary", mark_drill(f"{overview.ref} {sitting.title}", plan.language, overview.drill, " - "))
        event.add(
            "description", "\n".join(filter(None, (sitting.leader and incident.label(sitting.leader), *sitting.agenda)))
        )
        event.add("status", "CANCELLED" if sitting.state == "cancelled" else "CONFIRMED")
        calendar.add_component(event)
    return bytes(calendar.to_ical())
