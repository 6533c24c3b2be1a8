"""When an alarm wakes somebody, and when it does so again, until one of them acknowledges it."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile

from config.channels import PERSONAL_CHANNELS, WAKING_CHANNELS
from config.sentences import sentence
from policies.attention.line_of_duty import first_roles, may_wake, tiers_to_wake, wake_ups, whom_to_wake
from policies.outgoing.queueing import queue_for
from policies.state.alarm import Alarm
from policies.state.incident import Incident, Moment
from policies.state.message import MessageKind
from policies.state.responder import Responder
from rosters.mentions import named
from rosters.person import Person
from rosters.roster import SHIFTS_FORESEEN

PATIENCE = 60.0  # seconds that an alarm waits for a coordinator; the times below are seconds too
REPEATS = (180, 180, 900, 1800, 3600, 7200, 14400)
REPEATS_IN_A_DRILL = 2
SHARE_A_CALL_WITHIN = 90


def review_alarms(incident: Incident, moment: Moment) -> None:
    """Schedules the next waking of each alarm that has changed, and carries out those that are due."""
    alarms = incident.alarms
    while alarms.touched:
        touched, alarms.touched = [alarms.all[number] for number in alarms.touched], {}
        due = [alarm for alarm in touched if _schedule(incident, moment, alarm) <= moment.now]
        if due:
            _wake(incident, moment, _with_those_due_soon(incident, moment, due))


def enrol_as_listed(incident: Incident, person: Person) -> Responder:
    """Gives them their present addresses, also in a finished incident, which no longer follows the roster."""
    responder = incident.muster.enrol(person)
    if not incident.active and person != (responder.readdressed or responder.person):
        responder.readdressed = person
        incident.muster.save(responder)
    return responder


def wake_person(incident: Incident, moment: Moment, person: Person, kind: MessageKind, about: Sequence[Alarm]) -> int:
    """Uses every channel that wakes a sleeper, or the rest if they have none. Returns their number in the muster."""
    responder, subjects = enrol_as_listed(incident, person), tuple(str(alarm.number) for alarm in about)
    waking = moment.in_use(WAKING_CHANNELS)
    for channel in waking if any(map(responder.addresses, waking)) else moment.in_use(PERSONAL_CHANNELS):
        queue_for(incident, moment, responder, kind, channel, subjects=subjects)
    return responder.number


def wake_at_new_address(incident: Incident, moment: Moment, number: int, person: Person) -> None:
    """Repeats a person's wakings to their new address, since the old one may not have been theirs.

    The alarm's repeats keep their times, so this delays no deputy's waking.
    """
    calls: defaultdict[MessageKind, list[Alarm]] = defaultdict(list)
    for alarm in incident.alarms.open.values():
        if alarm.needs_attention and number in alarm.woken and _patience(incident, moment, alarm) is not None:
            calls[_kind_of_waking(alarm)].append(alarm)
    for kind, about in calls.items():
        wake_person(incident, moment, person, kind, about)


def has_nobody_to_wake(incident: Incident, moment: Moment, alarm: Alarm) -> bool:
    wakes = alarm.needs_attention and _patience(incident, moment, alarm) is not None
    return wakes and not alarm.woken and not any(tiers_to_wake(incident, moment, alarm))


def _patience(incident: Incident, moment: Moment, alarm: Alarm) -> float | None:
    """Returns how many seconds an alarm waits for a coordinator before it wakes somebody. None if it never does."""
    plan = incident.plan
    if alarm.quiet or incident.overview.test or not (incident.active or alarm.of_site):
        return None
    match alarm.kind:
        case "need_help":
            return 0
        case "agency_proposal":  # the first of a burst goes at once, and the rest share a call
            earlier = (incident.alarms.all[number] for number in reversed(range(alarm.number)))
            recent = takewhile(lambda one: one.raised_at > alarm.raised_at - PATIENCE, earlier)
            return PATIENCE if any(one.kind == alarm.kind and not one.quiet for one in recent) else 0
        case "role_unfilled" if alarm.report_to:
            return 0
        case "role_unfilled" if plan.roles[alarm.subject].via:
            return min(PATIENCE, incident.plan.first_wait(alarm.subject))
        case "status_call_missed":
            return min(PATIENCE, incident.overview.checks[alarm.subject.partition(" ")[0]].answer_within)
        case "patch_unconfirmed":
            return min(PATIENCE, plan.radio.patches[alarm.subject].within)
        case "responder_overdue":
            return min(PATIENCE, plan.confirm_within) if incident.muster[int(alarm.subject)].lapsed else None
        case "unclear_reply" if alarm.responder is not None:  # the sender is asked to confirm first
            return PATIENCE if incident.muster[alarm.responder].doubt else None
        case "late_eta" | "opted_out":  # the ladder goes on, and wakes someone if it has to
            return None
        case _:
            return PATIENCE


def _schedule(incident: Incident, moment: Moment, alarm: Alarm) -> float:
    """Sets the alarm's timer, and returns when its next waking is due."""
    due_at = _due_at(incident, moment, alarm)
    wake_at = None if due_at == math.inf else due_at
    if wake_at != alarm.wake_at:
        alarm.wake_at = wake_at
        incident.alarms.save(alarm)
        del incident.alarms.touched[alarm.number]
    look_at = min(due_at, _next_shift_at(incident, moment, alarm))
    incident.timers.set("report", str(alarm.number), None if look_at == math.inf else look_at)
    return due_at


def _next_shift_at(incident: Incident, moment: Moment, alarm: Alarm) -> float:
    """For an alarm that has reached nobody, returns when the next duty period may bring somebody to wake."""
    if not (alarm.needs_attention and _has_reached_nobody(incident, moment, alarm)):
        return math.inf
    roles, horizon = (*alarm.report_to, *incident.plan.roles_to_wake(alarm.role)), moment.now + SHIFTS_FORESEEN
    return min((at for role in roles for at in moment.roster.changes(role, moment.now, horizon)), default=math.inf)


def _has_reached_nobody(incident: Incident, moment: Moment, alarm: Alarm) -> bool:
    """Whether the alarm has tried to wake people, and none of them can have been woken."""
    woken = (incident.muster[number] for number in alarm.woken)
    people = (one.readdressed or one.person for one in woken)
    return alarm.reports > 0 and not any(may_wake(incident, moment, alarm, person) for person in people)


def _due_at(incident: Incident, moment: Moment, alarm: Alarm) -> float:
    patience = _patience(incident, moment, alarm) if alarm.needs_attention else None
    if patience is None:
        return math.inf
    news_at = (alarm.renewed_at or alarm.raised_at) + patience
    if alarm.woken_at is None:
        return news_at
    if _must_pass_over(incident, moment, alarm):
        return moment.now
    is_drill = incident.overview.drill and alarm.kind != "need_help"
    repeats = REPEATS[:REPEATS_IN_A_DRILL] if is_drill else REPEATS
    repeat_at = math.inf
    if alarm.reports <= len(repeats):
        repeat_at = alarm.woken_at + repeats[min(alarm.reports, _separate_wakings(incident, alarm)) - 1]
    if alarm.renewed_at is None:
        return repeat_at
    return min(repeat_at, max(news_at, alarm.woken_at + (PATIENCE if alarm.kind == "need_help" else REPEATS[0])))


def _separate_wakings(incident: Incident, alarm: Alarm) -> int:
    """Counts the wakings that left as separate messages.

    Those that merged in a busy provider's queue were heard as one, and must not lengthen the pause before the next.
    """
    messages = (message for number in alarm.woken for message in wake_ups(incident, alarm, incident.muster[number]))
    return max(Counter(message.line for message in messages).values(), default=alarm.reports)


def _must_pass_over(incident: Incident, moment: Moment, alarm: Alarm) -> bool:
    """Whether to go on to the next person at once, because nobody has been reached. That uses up no repeat."""
    if not _has_reached_nobody(incident, moment, alarm):
        return False
    untried = (incident.muster.find(person.id) for person in whom_to_wake(incident, moment, alarm))
    return any(responder is None or responder.number not in alarm.woken for responder in untried)


def _with_those_due_soon(incident: Incident, moment: Moment, due: list[Alarm]) -> list[Alarm]:
    """Adds the alarms that would soon wake the same roles, so that they share one call.

    A call for help goes alone, so that nothing distracts from it.
    """
    if not (called := {first_roles(incident, alarm) for alarm in due if alarm.kind != "need_help"}):
        return due
    waiting = (incident.alarms.all[number] for number in sorted(incident.alarms.waking - {one.number for one in due}))
    soon = (alarm for alarm in waiting if (alarm.wake_at or 0) <= moment.now + SHARE_A_CALL_WITHIN)
    return due + [alarm for alarm in soon if alarm.kind != "need_help" and first_roles(incident, alarm) in called]


def _wake(incident: Incident, moment: Moment, due: list[Alarm]) -> None:
    calls: defaultdict[tuple[Person, MessageKind], list[Alarm]] = defaultdict(list)
    for alarm in due:
        alarm.reports += not _must_pass_over(incident, moment, alarm)
        alarm.woken_at, alarm.renewed_at = moment.now, None
        people = whom_to_wake(incident, moment, alarm)
        for person in people:
            calls[person, _kind_of_waking(alarm)].append(alarm)
        words, quotes = alarm.words_and_quotes()
        if people:
            names = named(*people)
            incident.log(
                moment,
                "report",
                sentence("Waking {names}: {alarm}", names=names, alarm=words),
                details=incident.quoting(alarm),
                quote=quotes,
            )
        elif alarm.reports == 1:
            incident.log(
                moment,
                "report",
                sentence("Nobody is rostered to be woken: {alarm}", alarm=words),
                details=incident.quoting(alarm),
                quote=quotes,
            )
    for (person, kind), about in calls.items():
        number = wake_person(incident, moment, person, kind, about)
        for alarm in about:
            alarm.woken += (number,) * (number not in alarm.woken)
    for alarm in due:
        incident.alarms.save(alarm)


def _kind_of_waking(alarm: Alarm) -> MessageKind:
    return "help" if alarm.kind == "need_help" else "report"
