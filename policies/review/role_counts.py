"""Counting a role's people, and marking it as filled or reopening it."""

from config.sentences import sentence
from policies.attention import alarms
from policies.roles import extra_calls, ladder, reliefs
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall

CLIMB_IS_STALE_AFTER = 30 * 60  # those who were silent then may well answer now


def count_role(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Copies a role's counts from the muster. It then fills the role, reopens it or seeks a relief, as they require."""
    muster, had, sought_relief = incident.muster, call.lined_up, call.relief_at is not None
    if call.relayed_at is not None:
        call.have = call.need
    elif not incident.plan.roles[call.role].shift:
        call.have, call.present = muster.have[call.role], muster.present[call.role]
    else:
        call.outgoing, call.incoming = muster.size("outgoing", call.role), muster.size("incoming", call.role)
        call.have, call.present = muster.have[call.role] + call.outgoing - call.incoming, muster.present[call.role]
        call.relief_at = reliefs.handover_to_fill(incident, call)
    if call.is_manned and call.manned_at is None:
        call.manned_at = manned_since(incident, call)
    if min(call.have, call.lined_up) >= call.need:
        if call.state != "filled":
            _fill(incident, moment, call, sought_relief)
    elif call.relief_at is not None and not sought_relief:
        if call.state != "filled":
            _fill(incident, moment, call, sought_relief)
        call.state, call.covering = "calling", False
        reliefs.seek(incident, moment, call)
    elif sought_relief and call.relief_at is None:  # those who were asked to come later have to be asked anew
        _log_vacancy(incident, moment, call)
        ladder.rewind(incident, moment, call)
    elif call.state == "filled" or call.lined_up < had:
        _reopen(incident, moment, call)


def manned_since(incident: Incident, call: RoleCall) -> float:
    """Returns when the last of the people that a role needs arrived."""
    holders = (one for one in incident.muster.members(call.role) if one.post == call.role and not one.relief)
    present = (one for one in holders if one.answer == "arrived")
    return call.relayed_at or sorted(one.answered_at or 0 for one in present)[call.need - 1]


def _fill(incident: Incident, moment: Moment, call: RoleCall, by_a_relief: bool) -> None:
    call.state, call.aided_by = "filled", ()
    role = incident.label(call.role)
    if by_a_relief:
        incident.log(moment, "relief", sentence("{role} has a relief", role=role))
    elif call.order == "stand-by":
        incident.log(moment, "role_filled", sentence("{role} has enough who stand by", role=role))
    else:
        incident.log(moment, "role_filled", sentence("{role} is filled", role=role))
    alarms.clear(incident, moment, "role_unfilled", call.role)
    _touch_the_late(incident, call)
    if by_a_relief:
        return
    call.refilled_at, call.filled_at = call.filled_at and moment.now, call.filled_at or moment.now
    if all(other.standing == "filled" for other in incident.calls() if other.need):
        incident.log(moment, "all_filled", sentence("Every role is filled"))


def _reopen(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Has a role call again, because a place has fallen vacant."""
    was_climbing, call.opened_at = call.state == "calling" or call.covering, moment.now
    if call.state == "filled":
        call.state, call.covering = "calling", False
        _log_vacancy(incident, moment, call)
        _touch_the_late(incident, call)
    elif call.state == "unfilled" and (alarm := incident.alarms.open.get(("role_unfilled", call.role))):
        alarms.ask_attention_anew(incident, moment, alarm)
    if not was_climbing or call.next_step_at is None:
        resume_climb(incident, moment, call)


def _log_vacancy(incident: Incident, moment: Moment, call: RoleCall) -> None:
    text = sentence(
        "{role} is down to {have} of {need}", role=incident.label(call.role), have=call.have, need=call.need
    )
    incident.log(moment, "role_reopened", text)


def resume_climb(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Carries on from where the ladder stopped, or from its foot if that was long ago."""
    if moment.now - call.step_taken_at > CLIMB_IS_STALE_AFTER:
        ladder.rewind(incident, moment, call)
    elif (
        not extra_calls.follows_roster(moment, call) and extra_calls.catch_up(incident, moment, call)
    ) or incident.muster.has_any("owed_call", call.role):
        ladder.allow_time(incident, moment, call)


def _touch_the_late(incident: Incident, call: RoleCall) -> None:
    for responder in incident.muster.group("late", call.role):
        incident.muster.touch(responder)
