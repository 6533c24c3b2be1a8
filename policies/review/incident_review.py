"""After every command: work out from the state what is owed for each person, role and alarm, and do that.

Commands and timers only record what has happened, so a combination of events needs no rule of its own.
"""

from collections.abc import Callable

from policies.attention import alarms
from policies.attention.gateway_alarms import show_missing_gateways, shows_missing_gateways
from policies.attention.outages import show_outages, shows_outages
from policies.attention.waking import review_alarms
from policies.delivery import last_word, stranded_messages
from policies.operations import comms_test
from policies.outgoing import broadcast
from policies.people.commitments import counterparts
from policies.people.roster_changes import follow_roster
from policies.review import person_review, role_review
from policies.rhythm import bell, meetings, radio, status_calls
from policies.roles import ladder
from policies.roles.strength import record_strength
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from policies.state.timers import Timer, TimerKind

MOST_MOVES = 100_000  # in one review: far beyond any plan's, so that a fault in the rules is an error and no hang


def _only_review(_incident: Incident, _moment: Moment, _subject: str) -> None:
    """Does nothing: every review looks at all roles and gateways, so the timer only has to cause one."""


def _look_at_person(incident: Incident, _moment: Moment, number: str) -> None:
    incident.muster.touched[int(number)] = None


def _look_at_alarm(incident: Incident, _moment: Moment, number: str) -> None:
    incident.alarms.touched[int(number)] = None


def _expire_alarm(incident: Incident, moment: Moment, number: str) -> None:
    alarm = incident.alarms.all[int(number)]
    if alarm.cleared_at is None:
        alarms.clear(incident, moment, alarm.kind, alarm.subject)


_ON_TIMER: dict[TimerKind, Callable[[Incident, Moment, str], None]] = {
    "step": _only_review,
    "relay": _only_review,
    "handover": _only_review,
    "gateway": _only_review,
    "shift": _look_at_person,
    "overdue": _look_at_person,
    "doubt": _look_at_person,
    "report": _look_at_alarm,
    "alarm_expires": _expire_alarm,
    "skipped_step": ladder.skipped_step_is_due,
    "retry": stranded_messages.retry_one,
    "last_word": last_word.repeat_unless_delivered,
    "warning": bell.warn,
    "bell": meetings.begin,
    "check": status_calls.start_round,
    "check_again": status_calls.ask_again,
    "check_missed": status_calls.note_silence,
    "patch": radio.raise_patch_alarm,
    "test_ends": comms_test.finish,
    "clear_topics": broadcast.clear_topics,
}


def fire(incident: Incident, moment: Moment, timer: Timer) -> None:
    incident.timers.cancel(timer.kind, timer.subject)
    _ON_TIMER[timer.kind](incident, moment, timer.subject)


def review(incident: Incident, moment: Moment) -> list[Responder]:
    """Changes this incident alone. Returns the people to pass to `touch_in_other_incidents`.

    Its cost depends on the number of roles, and of the people and alarms that were touched.
    """
    if incident.active:
        show_outages(incident, moment)
    if incident.overview.test:
        incident.muster.touched.clear()
        incident.alarms.touched.clear()
        return []
    if incident.active or incident.alarms.of_site:
        follow_roster(incident, moment)
    reviewed, held_before = _review_people_and_roles(incident, moment)
    if incident.active:
        role_review.settle_roles(incident, moment)
        show_missing_gateways(incident, moment)
        for responder in reviewed:
            person_review.review_messages(incident, moment, responder)
    review_alarms(incident, moment)
    stranded_messages.review_stranded(incident, moment)
    incident.muster.touched.clear()  # what was saved since changes nobody's standing
    if not incident.overview.holder:
        record_strength(incident, moment)
        broadcast.publish_if_changed(incident, moment)
    return [one for one in reviewed if one.holds_yes or one.number in held_before]


def touch_in_other_incidents(incident: Incident, moment: Moment, people: list[Responder]) -> None:
    """Marks these people for review in every other incident, since this one holds their yes or has let it go."""
    for other in moment.others(incident) if people else ():
        for responder in people:
            for counterpart in counterparts(other, responder):
                other.muster.touch(counterpart)


def is_out_of_date(incident: Incident, moment: Moment) -> bool:
    """Whether the site's roster, providers or gateways have changed since the incident was last reviewed."""
    follows_roster = incident.overview.test or incident.overview.roster_revision == moment.roster_revision
    if not incident.active:
        return bool(incident.alarms.of_site) and not follows_roster
    return not (follows_roster and shows_outages(incident, moment) and shows_missing_gateways(incident, moment))


def needs_review(incident: Incident) -> bool:
    return bool(incident.muster.touched or incident.alarms.touched)


def _review_people_and_roles(incident: Incident, moment: Moment) -> tuple[list[Responder], set[int]]:
    """Reviews people and moves roles in turn, until nothing changes.

    Returns the people who were reviewed, and the numbers of those whose yes this incident held before.
    """
    muster, live = incident.muster, [other for other in moment.others(incident) if other.live]
    reviewed: dict[int, Responder] = {}
    held: set[int] = set()
    for _ in range(MOST_MOVES):
        touched, muster.touched = [muster[number] for number in muster.touched], {}
        for responder in touched:
            if responder.holds_yes:
                held.add(responder.number)
            elif not incident.active or person_review.is_plainly_awaited(incident, responder, live):
                continue
            reviewed[responder.number] = responder
            person_review.review_standing(incident, moment, responder, live)
        has_moved = incident.active and not muster.touched and role_review.next_move(incident, moment)
        if not has_moved and not muster.touched:
            return list(reviewed.values()), held
    raise RuntimeError(f"The review of incident {incident.overview.id} does not come to an end")
