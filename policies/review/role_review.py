"""What is owed for each role: while a place is open, somebody is being asked or somebody is woken."""

from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.attention.outages import has_failed_role
from policies.roles import ladder, reliefs
from policies.roles.hope import first_shortfall, short_after_the_unfilled
from policies.roles.informed_roles import review_informed
from policies.roles.mutual_aid import call_aid
from policies.roles.relays import reopen_if_outdated
from policies.roles.strength import could_lend, fill_places
from policies.state.incident import Incident, Moment
from policies.state.overview import RoleCall

CLIMB_IS_STALE_AFTER = 30 * 60  # those who were silent then may well answer now


def next_move(incident: Incident, moment: Moment) -> bool:
    """Count every role, and make the most pressing move that is owed. False once there is none."""
    fill_places(incident, moment)
    for call in incident.calls():
        reopen_if_outdated(incident, moment, call)
        (review_informed if call.order == "inform" else _count)(incident, moment, call)
        if incident.plan.roles[call.role].via and call.state == "calling" and _is_due(moment, call):
            call.state, call.next_step_at = "unfilled", None
    if any(reliefs.change_shift(incident, moment, call) for call in incident.calls()) or call_aid(incident, moment):
        return True
    _end_needless_cover(incident)
    wanting = [call for call in incident.calls() if call.wants_people and not incident.plan.roles[call.role].via]
    # All that is due goes first, so that someone with several roles is asked once for them all.
    if [call for call in wanting if _ask_whoever_is_due(incident, moment, call)]:
        return True
    if wanting and (roles := first_shortfall(incident)):
        _meet_shortfall(incident, moment, [incident.overview.roles[role] for role in roles])
        return True
    short = [incident.overview.roles[role] for role in short_after_the_unfilled(incident)]
    if any(ladder.reach_further(incident, moment, call) for call in short if call.state == "calling"):
        return True
    return any(_pass_due_report(incident, moment, call) or _try_all_else(incident, moment, call) for call in wanting)


def settle_roles(incident: Incident, moment: Moment) -> None:
    """After the last move: each role's wait, timer and alarm, and the times of the whole."""
    overview, calls = incident.overview, list(incident.calls())
    for call in calls:
        if incident.plan.roles[call.role].via:
            _settle_relay(incident, moment, call)
            continue
        if call.handing_over and not (call.wants_people and incident.outbox.holding[call.hold]):
            ladder.start_wait(incident, moment, call)
        times = [at for at in (call.next_step_at, call.roster_until) if at is not None and call.wants_people]
        incident.timers.set("step", call.role, min(times, default=None))
        is_being_told = call.order == "inform" and call.handing_over  # in a moment there may be nothing to report
        if call.state in ("calling", "unfilled") and not is_being_told:
            _report_if_owed(incident, moment, call)
        if incident.plan.roles[call.role].shift:
            reliefs.settle_handovers(incident, moment, call)
    asked, sent = [call for call in calls if call.need], [call for call in calls if call.order == "go"]
    if sent and overview.manned_at is None and all(call.is_manned for call in sent):
        overview.manned_at = max(_manned_since(incident, call) for call in sent)
    if asked and overview.promised_at is None and all(call.standing == "filled" for call in asked):
        overview.promised_at = max(call.refilled_at or call.filled_at or 0 for call in asked)


def _count(incident: Incident, moment: Moment, call: RoleCall) -> None:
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
        call.manned_at = _manned_since(incident, call)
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


def _manned_since(incident: Incident, call: RoleCall) -> float:
    """When the last of the people that it needs arrived."""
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
    """A place has fallen vacant."""
    was_climbing, call.opened_at = call.state == "calling" or call.covering, moment.now
    if call.state == "filled":
        call.state, call.covering = "calling", False
        _log_vacancy(incident, moment, call)
        _touch_the_late(incident, call)
    elif call.state == "unfilled" and (alarm := incident.alarms.open.get(("role_unfilled", call.role))):
        alarms.ask_attention_anew(incident, moment, alarm)
    if not was_climbing or call.next_step_at is None:
        _resume(incident, moment, call)


def _log_vacancy(incident: Incident, moment: Moment, call: RoleCall) -> None:
    text = sentence(
        "{role} is down to {have} of {need}", role=incident.label(call.role), have=call.have, need=call.need
    )
    incident.log(moment, "role_reopened", text)


def _resume(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Carry on where the climb stopped, unless that was long ago."""
    if moment.now - call.step_taken_at > CLIMB_IS_STALE_AFTER:
        ladder.rewind(incident, moment, call)
    elif (
        not ladder.follows_roster(moment, call) and ladder.catch_up(incident, moment, call)
    ) or incident.muster.has_any("owed_call", call.role):
        ladder.allow_time(incident, moment, call)


def _touch_the_late(incident: Incident, call: RoleCall) -> None:
    for responder in incident.muster.group("late", call.role):
        incident.muster.touch(responder)


def _ask_whoever_is_due(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    steps = incident.plan.ladder(call.role)
    if incident.muster.has_any("owed_call", call.role):
        ladder.ask_those_owed(incident, moment, call)
    elif not ladder.follows_roster(moment, call):
        ladder.catch_up(incident, moment, call)
    elif call.due_steps:
        ladder.take_due_steps(incident, moment, call)
    elif _is_due(moment, call) and call.step + 1 < len(steps) and steps[call.step + 1].channels:
        if not ladder.join_those_coming(incident, moment, call, call.step + 1):
            ladder.climb(incident, moment, call, call.step + 1)
    elif call.state == "calling" and call.step >= len(steps):
        call.state = "unfilled"
    else:
        return False
    return True


def _meet_shortfall(incident: Incident, moment: Moment, calls: list[RoleCall]) -> None:
    """The first cannot be filled by those asked so far. One more person in any of them would help."""
    short, *others = calls
    if ladder.reach_further(incident, moment, short):
        return
    if (
        any(_start_covering(incident, moment, call, short) for call in others)
        or any(ladder.reach_further(incident, moment, call) for call in others)
        or any(ladder.summon_spares(incident, moment, call, short) for call in calls)
    ):
        ladder.allow_time(incident, moment, short)
    else:
        ladder.give_up(incident, moment, short)


def _pass_due_report(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    if is_due := _is_due(moment, call):
        ladder.pass_report(incident, moment, call, call.step + 1)
    return is_due


def _try_all_else(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Once a role is reported, its silent are no reason to leave anyone else unasked."""
    if call.covering or not (call.state == "unfilled" or ladder.reports_reached(incident, call)):
        return False
    if ladder.summon_spares(incident, moment, call, call):
        return True
    for lender in (incident.overview.roles[role] for role in could_lend(incident, call.role)):
        if _start_covering(incident, moment, lender, call):
            return True
        if lender.covering and lender.next_step_at is not None and not incident.muster.waiting[lender.role]:
            if not ladder.reach_further(incident, moment, lender):
                ladder.give_up(incident, moment, lender)
            return True
        if lender.covering and lender.next_step_at is None and ladder.summon_spares(incident, moment, lender, call):
            return True
    return False


def _start_covering(incident: Incident, moment: Moment, call: RoleCall, short: RoleCall) -> bool:
    if call.state != "filled" or call.covering:
        return False
    call.covering = True
    text = sentence(
        "{role} is filled, but one more would free someone for {other}",
        role=incident.label(call.role),
        other=incident.label(short.role),
    )
    incident.log(moment, "step", text)
    _resume(incident, moment, call)
    return True


def _end_needless_cover(incident: Incident) -> None:
    if covering := [call for call in incident.calls() if call.covering]:
        short = (call.role for call in incident.calls() if call.state in ("calling", "unfilled"))
        lenders = {lender for role in short for lender in could_lend(incident, role)}
        for call in covering:
            call.covering = call.role in lenders


def _is_due(moment: Moment, call: RoleCall) -> bool:
    return call.next_step_at is not None and call.next_step_at <= moment.now


def _report_if_owed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    report_to = tuple(dict.fromkeys(ladder.reports_reached(incident, call)))
    if not report_to and call.state != "unfilled":
        return
    text = _what_is_lacking(incident, moment, call)
    if has_failed_role(incident, moment, call.role):
        text = joined(". ", (text, sentence("The provider failed, so some have not had their call-out")))
    alarm = alarms.raise_alarm(incident, moment, "role_unfilled", call.role, text, role=call.role)
    if (alarm.text, alarm.report_to) != (str(text), report_to):
        if set(report_to) - set(alarm.report_to):
            alarm.reports, alarm.woken_at = 0, None
        alarm.reword(text)
        alarm.report_to = report_to
        incident.alarms.save(alarm)


def _what_is_lacking(incident: Incident, moment: Moment, call: RoleCall) -> Sentence:
    role = incident.label(call.role)
    if call.relief_at is not None:
        due = incident.clock_time(call.relief_at, call.relief_at)
        return sentence("{role} has no relief for {time}", role=role, time=due)
    is_unrostered = not moment.roster.tiers(call.role, moment.now)
    if call.order == "inform" and is_unrostered:
        return sentence("{role} could not be informed: nobody on the roster can be called for it", role=role)
    if call.order == "inform":
        return sentence("{role} could not be informed: no message has reached anyone in it", role=role)
    if is_unrostered:
        return sentence("{role} is not filled: nobody on the roster can be called for it", role=role)
    if call.order == "stand-by":
        return sentence(
            "{role} is not filled: it needs {need}, and too few of those called can stand by", role=role, need=call.need
        )
    return sentence(
        "{role} is not filled: it needs {need}, and too few of those called are coming", role=role, need=call.need
    )


def _settle_relay(incident: Incident, moment: Moment, call: RoleCall) -> None:
    incident.timers.set("relay", call.role, call.next_step_at if call.state == "calling" else None)
    if call.state == "unfilled":
        via = incident.label(incident.plan.roles[call.role].via or "")
        text = sentence("{via} has not confirmed telling {role}", via=via, role=incident.label(call.role))
        alarms.raise_alarm(incident, moment, "role_unfilled", call.role, text, role=call.role)
