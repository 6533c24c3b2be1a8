"""What follows from any change: roles fill, reopen, hurry, or start their wait."""

from collections.abc import Callable

from policies.rules import alarms, answers, bell, broadcast, comms_test, ladder, meetings, radio, relays, status_calls
from policies.rules.strength import fill_places, record_strength
from policies.state.head import RoleCall
from policies.state.incident import Incident, Moment
from policies.state.timers import Timer, TimerKind

_ON_TIMER: dict[TimerKind, Callable[[Incident, Moment, str], None]] = {
    "step": ladder.next_step,
    "skipped_step": ladder.take_skipped_step,
    "relay": relays.relay_overdue,
    "report": alarms.report_again,
    "overdue": answers.overdue,
    "warning": bell.warn,
    "bell": meetings.begin,
    "check": status_calls.start_round,
    "check_again": status_calls.ask_again,
    "check_missed": status_calls.note_silence,
    "patch": radio.chase,
    "test_ends": comms_test.finish,
    "clear_topics": broadcast.clear_topics,
}


def fire(incident: Incident, moment: Moment, timer: Timer) -> None:
    incident.timers.cancel(timer.kind, timer.subject)
    _ON_TIMER[timer.kind](incident, moment, timer.subject)


def review(incident: Incident, moment: Moment) -> None:
    """Its cost depends on the number of roles, not of people."""
    if incident.head.test:
        return
    moved = incident.active
    while moved:
        fill_places(incident, moment)
        moved = False
        for call in incident.calls():
            moved |= _review_role(incident, moment, call)
    record_strength(incident, moment)
    broadcast.publish_if_changed(incident, moment)


def _review_role(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """True if the role took a step, which may change the strength of others."""
    relayed = incident.plan.roles[call.role].via is not None
    call.have = call.need if call.relayed_at is not None else incident.muster.have[call.role]
    if call.have >= call.need:
        if call.state != "filled":
            _fill(incident, moment, call)
        return False
    if call.state == "filled":
        incident.log(moment, "role_reopened", f"{incident.label(call.role)} is down to {call.have} of {call.need}")
        ladder.reopen(incident, moment, call)
    if relayed or call.state != "calling":
        return False
    if call.have + incident.muster.waiting[call.role] < call.need:
        ladder.hurry(incident, moment, call)
        return True
    if call.handing_over and not incident.outbox.holding[call.hold]:
        ladder.start_wait(incident, moment, call)
    return False


def _fill(incident: Incident, moment: Moment, call: RoleCall) -> None:
    if call.handing_over:
        ladder.start_wait(incident, moment, call)
    call.state = "filled"
    call.filled_at = call.filled_at or moment.now
    incident.timers.cancel("step", call.role)
    incident.log(moment, "role_filled", f"{incident.label(call.role)} is filled")
    alarms.clear(incident, moment, "role_unfilled", call.role)
    if all(other.state == "filled" for other in incident.calls()):
        incident.log(moment, "all_filled", "Every role is filled")
