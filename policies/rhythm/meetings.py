"""The plan's meetings, and those that a coordinator adds, moves or skips. Only a series' next meeting is stored."""

from collections.abc import Iterator

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import sentence
from policies.plan.free_text import operator_text
from policies.plan.schedule import next_time
from policies.plan.schema import Meeting
from policies.plan.situation import option_named
from policies.rhythm import bell
from policies.state.incident import Incident, Moment
from policies.state.sitting import Sitting

MAX_UPCOMING = 200
FURTHEST_AHEAD = 366 * 86400
BELL_IS_STALE_AFTER = 120
MISSED_LOGGED = 20  # after downtime, of a meeting held at an interval


def follow_plan(incident: Incident, moment: Moment) -> None:
    """Start and stop the plan's meetings as the situation matches them."""
    running = incident.overview.series
    for key, meeting in incident.plan.meetings.items():
        matches = incident.overview.situation.matches(meeting.when)
        if matches and key not in running:
            _plan_next(incident, moment, key, moment.now)
        elif key in running and not matches:
            del running[key]
            for sitting in (one for one in incident.sittings.upcoming() if one.series == key):
                bell.call_off(incident, moment, sitting)


def begin(incident: Incident, moment: Moment, number: str) -> None:
    sitting = incident.sittings.all[int(number)]
    bell.ring(incident, moment, sitting)
    _carry_on(incident, moment, sitting)


def ring_bell(incident: Incident, moment: Moment, title: str, delay: float) -> None:
    """Ring, announce how long until the news, and ring again. With no delay, ring once."""
    add(incident, moment, Sitting(0, title, moment.now + delay, BELL_IS_STALE_AFTER, warn=delay, kind="bell"))


def add(incident: Incident, moment: Moment, sitting: Sitting) -> None:
    incident.require_active()
    _check_time(moment, sitting.starts_at)
    if len(incident.sittings.upcoming()) >= MAX_UPCOMING:
        raise Conflict(sentence("An incident can have {most} coming meetings and bells", most=MAX_UPCOMING))
    sitting.title = " ".join(operator_text(sitting.title, "title", 200).split())
    sitting.agenda = tuple(filter(None, (operator_text(item, "agenda", 200) for item in sitting.agenda)))
    sitting.roles = tuple(dict.fromkeys(incident.called(role).role for role in sitting.roles))
    sitting.leader = sitting.leader and option_named("leader", incident.plan.roles, sitting.leader)
    if not sitting.title:
        raise Invalid("title", sentence("Give it a title"))
    if (sitting.conference or sitting.channels) and not sitting.roles:
        raise Invalid("roles", sentence("Say which roles to ring or write to"))
    sitting.number = len(incident.sittings.all)
    words = sentence(
        "{title} is set for {time}", title=sitting.title, time=incident.clock_time(sitting.starts_at, moment.now)
    )
    incident.log(moment, sitting.kind, words, moment.actor)
    bell.schedule(incident, moment, sitting)


def move(incident: Incident, moment: Moment, number: int, starts_at: float) -> None:
    """Moves one meeting or bell. The later meetings of its series keep their times."""
    sitting = _upcoming(incident, number)
    _check_time(moment, starts_at)
    _carry_on(incident, moment, sitting)
    old, new = (incident.clock_time(at, moment.now) for at in (sitting.starts_at, starts_at))
    words = sentence("{title} is moved from {old} to {new}", title=sitting.title, old=old, new=new)
    incident.log(moment, sitting.kind, words, moment.actor)
    if sitting.state == "announced":  # people are expecting it, so they hear of the new time at once
        sitting.warn = starts_at - moment.now
    bell.take_back(incident, sitting)
    sitting.starts_at, sitting.state = starts_at, "planned"
    bell.schedule(incident, moment, sitting)


def cancel(incident: Incident, moment: Moment, number: int) -> None:
    sitting = _upcoming(incident, number)
    bell.call_off(incident, moment, sitting)
    _carry_on(incident, moment, sitting)


def programme(incident: Incident, until: float, most: int = 200) -> Iterator[Sitting]:
    """Yields the stored meetings, past and coming, and then those that their series will bring before `until`."""
    yield from (sitting for sitting in incident.sittings.all if sitting.kind == "meeting")
    for key, number in incident.overview.series.items():
        meeting, starts_at = incident.plan.meetings[key], incident.sittings.all[number].starts_at
        for _ in range(most):
            if (starts_at := _next_start(incident, meeting, starts_at)) > until:
                break
            yield _one_of(key, meeting, -1, starts_at)


def _upcoming(incident: Incident, number: int) -> Sitting:
    incident.require_active()
    if not 0 <= number < len(incident.sittings.all):
        raise NotFound(
            sentence("Incident {ref} has no meeting or bell {number}", ref=incident.overview.ref, number=number)
        )
    sitting = incident.sittings.all[number]
    match sitting.state:
        case "held":
            raise Conflict(sentence("{title} is already held", title=sitting.title))
        case "cancelled":
            raise Conflict(sentence("{title} is already cancelled", title=sitting.title))
        case "missed":
            raise Conflict(sentence("{title} is already missed", title=sitting.title))
    return sitting


def _check_time(moment: Moment, starts_at: float) -> None:
    if not moment.now <= starts_at <= moment.now + FURTHEST_AHEAD:
        raise Invalid("at", sentence("The time must be in the future, and within a year"))


def _carry_on(incident: Incident, moment: Moment, sitting: Sitting) -> None:
    """Plans the next meeting of a series, if this sitting was its latest."""
    if sitting.series and incident.overview.series.get(sitting.series) == sitting.number:
        _plan_next(incident, moment, sitting.series, sitting.starts_at)


def _plan_next(incident: Incident, moment: Moment, key: str, after: float) -> None:
    meeting = incident.plan.meetings[key]
    if meeting.every:
        after += max((moment.now - after) // meeting.every - MISSED_LOGGED, 0) * meeting.every
    sitting = _one_of(key, meeting, len(incident.sittings.all), _next_start(incident, meeting, after))
    incident.overview.series[key] = sitting.number
    bell.schedule(incident, moment, sitting)


def _next_start(incident: Incident, meeting: Meeting, after: float) -> float:
    return after + meeting.every if meeting.every else next_time(meeting.at, incident.plan.timezone, after)


def _one_of(key: str, meeting: Meeting, number: int, starts_at: float) -> Sitting:
    details = {name: getattr(meeting, name) for name in ("leader", "agenda", "roles", "channels", "conference")}
    return Sitting(number, meeting.title, starts_at, meeting.lasts, meeting.warn, series=key, **details)
