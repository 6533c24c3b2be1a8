"""From a calendar's events to shifts of people in the roster."""

from functools import cache

from config.refusals import Invalid
from config.sentences import Sentence, joined, sentence
from rosters.duty.directory import Directory, refuse_all
from rosters.duty.events import read_events
from rosters.duty_periods import Calendar, Shift
from rosters.roster import Roster
from rosters.wall_clock import shown

DEFAULT_DAYS = 366
MAX_DAYS = 731


def read_calendar(source: bytes, roster: Roster, role: str, zone: str, now: float, days: int) -> Calendar:
    if not 1 <= days <= MAX_DAYS:
        raise Invalid("days", sentence("A calendar is imported for 1 to {limit} days ahead", limit=MAX_DAYS))
    directory, until = Directory(roster, role), now + days * 86400
    crew_of = cache(lambda *event: _crew(directory, role, *event))
    shifts: list[Shift] = []
    dated_problems: dict[str, Sentence] = {}  # each only for the first event that has it
    for event in read_events(source, zone, now, until):
        crew, problems = crew_of(event.summary, event.attendees, event.organiser)
        if event.end <= event.start:
            problems = [*problems, sentence("{summary} has no length", summary=repr(event.summary[:80]))]
        for problem in problems:
            dated_problems.setdefault(str(problem), joined(": ", [shown(event.start, zone), problem]))
        shifts.append(Shift(event.start, event.end, crew))
    refuse_all("calendar", dated_problems.values())
    if not shifts:
        raise Invalid("calendar", sentence("The calendar has no shift in the next {days} days", days=days))
    return Calendar(tuple(shifts), max(shift.end - shift.start for shift in shifts), until)


def _crew(
    directory: Directory, role: str, summary: str, attendees: tuple[str, ...], organiser: str
) -> tuple[tuple[str, ...], list[Sentence]]:
    """Whom an event puts on duty, and what is wrong with it."""
    mentioned = directory.mentioned(summary)
    # Calendar programs list whoever drew up the rota among its attendees.
    invited = [email for email in attendees if email != organiser] or ([] if mentioned else attendees)
    clues = [(email, directory.at_email(email)) for email in invited] + [(one[0].name, one) for one in mentioned]
    crew = dict.fromkeys(people[0].id for _, people in clues if len(people) == 1)
    # A shared mailbox or name is settled when another clue picks out one of its holders.
    problems = [
        directory.why_unclear(clue, people) for clue, people in clues if all(one.id not in crew for one in people)
    ]
    if not clues:
        problems.append(
            sentence(
                "{summary} has no attendee, and the full name of nobody in the role {role}",
                summary=repr(summary[:80]),
                role=role,
            )
        )
    return tuple(crew), problems
