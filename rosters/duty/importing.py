"""From a calendar or a grid to shifts of people in the roster."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from config.refusals import Invalid, TooLarge
from config.sentences import Sentence, sentence
from rosters.duty.codes import Codes
from rosters.duty.directory import Directory, refuse_all
from rosters.duty.events import MAX_BYTES, Event, check_shifts, is_calendar, read_events
from rosters.duty.findings import Entry, Findings, not_read, quoted
from rosters.duty.grid.reading import GridReader
from rosters.duty.summaries import Summaries
from rosters.duty_periods import Calendar, Shift
from rosters.roster import Roster
from rosters.wall_clock import shown

DEFAULT_DAYS = 366
MAX_DAYS = 731


class Rota(NamedTuple):
    calendar: Calendar
    gaps: list[Shift]  # from now to the last shift
    warnings: list[Sentence]


def read_rota(
    source: bytes,
    roster: Roster,
    role: str,
    zone: str,
    now: float,
    days: int,
    codes: Iterable[str] = (),
    encoding: str | None = None,
) -> Rota:
    """Each of `codes` is CODE=MEANING. `encoding` is that of a CSV file."""
    if not 1 <= days <= MAX_DAYS:
        raise Invalid("days", sentence("A calendar is imported for 1 to {limit} days ahead", limit=MAX_DAYS))
    if len(source) > MAX_BYTES:
        raise TooLarge(sentence("The calendar is too large: the limit is {limit} bytes", limit=f"{MAX_BYTES:,}"))
    directory, meanings, until = Directory(roster, role), Codes(codes), now + days * 86400
    summaries = Summaries(directory, role, meanings)
    if is_calendar(source):
        found = _read_calendar(read_events(source, zone, now, until), summaries, zone)
    else:
        found = GridReader(directory, summaries, meanings, zone, now, until).read(source, encoding)
    refuse_all("calendar", found.problems.listed())
    check_shifts(len(found.entries))
    shifts = [shift for shift in _shifts(found, roster, zone) if shift.end > now]
    if not shifts:
        raise Invalid("calendar", sentence("The calendar has no shift in the next {days} days", days=days))
    calendar = Calendar(tuple(shifts), max(shift.end - shift.start for shift in shifts), until)
    return Rota(calendar, _gaps(shifts, now), found.warnings.listed())


def _read_calendar(events: list[Event], summaries: Summaries, zone: str) -> Findings:
    found, read = Findings(), cache(summaries.read)
    readings = [
        (event, read(event.summary, event.attendees, event.organiser, event.declined, event.labels)) for event in events
    ]
    single = [(event, reading.on) for event, reading in readings if not event.repeats]
    for event, reading in readings:
        place, summary = shown(event.start, zone), quoted(event.summary)
        found.problems.add(place, *reading.problems)
        found.warnings.add(place, *reading.warnings)
        if reading.on:
            hours = summaries.shifts_in(event.summary) if event.is_all_day else []
            found.warnings.add(place, *map(not_read, hours))
            for address in event.optional:
                words = sentence("The optional attendee {address} was passed over", address=quoted(address))
                found.warnings.add(place, words)
        if event.is_tentative:
            found.warnings.add(place, sentence("{summary} is tentative, but was read as settled", summary=summary))
        if event.end <= event.start:
            found.problems.add(place, sentence("{summary} has no length", summary=summary))
        # The other event may be the shift that is cancelled, or one made in its place.
        if reading.cancelled and any(
            other.start < event.end and event.start < other.end and set(on) & set(reading.off) for other, on in single
        ):
            found.problems.add(place, sentence("{text} contradicts another entry. Remove one", text=summary))
        found.entries.append(Entry(event.start, event.end, reading.on, reading.off, event.summary))
    return found


def _shifts(found: Findings, roster: Roster, zone: str) -> list[Shift]:
    """The entries' shifts, less the times for which any entry takes someone off."""
    absences: dict[str, list[Entry]] = {}
    for entry in found.entries:
        for person in entry.off:
            absences.setdefault(person, []).append(entry)
            name = roster.people[person].name
            warning = sentence("{text} takes {name} off duty", text=quoted(entry.text), name=name)
            found.warnings.add(shown(entry.start, zone), warning)
    shifts: set[Shift] = set()
    for entry in found.entries:
        crews: dict[tuple[float, float], list[str]] = {}
        for person in entry.on:
            for span in _outside(entry.start, entry.end, absences.get(person, ())):
                crews.setdefault(span, []).append(person)
        shifts.update(Shift(*span, tuple(crew)) for span, crew in crews.items())
        check_shifts(len(shifts))
    return sorted(shifts, key=lambda shift: (shift.start, shift.end, shift.people))


def _outside(start: float, end: float, periods: Sequence[Entry | Shift]) -> list[tuple[float, float]]:
    """The parts of a span that none of the periods covers."""
    spans = []
    for begins, ends in sorted((one.start, one.end) for one in periods if one.start < end and one.end > start):
        if begins > start:
            spans.append((start, begins))
        start = max(start, ends)
    return [*spans, (start, end)] if start < end else spans


def _gaps(shifts: list[Shift], now: float) -> list[Shift]:
    return [Shift(start, end, ()) for start, end in _outside(now, shifts[-1].start, shifts)]
