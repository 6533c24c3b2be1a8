"""The review of roles: while a place is open, somebody is being asked or somebody is woken."""

from config.sentences import sentence
from policies.review.role_alarms import report_if_owed, settle_relay
from policies.review.role_counts import count_role, manned_since, resume_climb
from policies.roles import extra_calls, ladder, reliefs
from policies.roles.hope import first_shortfall, short_after_the_unfilled
from policies.roles.informed_roles import being_told_until, review_informed
from policies.roles.mutual_aid import call_aid
from policies.roles.relays import reopen_if_outdated
from policies.roles.strength import could_lend, fill_places
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall


def next_move(incident: Incident, moment: Moment) -> bool:
    """Count every role, and make the most pressing move that is owed. False once there is none."""
    fill_places(incident, moment)
    for call in incident.calls():
        reopen_if_outdated(incident, moment, call)
        (review_informed if call.order == "inform" else count_role)(incident, moment, call)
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
    """After the last move, sets each role's wait, timer and alarm, and notes when all roles were filled and manned."""
    overview, calls = incident.overview, list(incident.calls())
    for call in calls:
        if incident.plan.roles[call.role].via:
            settle_relay(incident, moment, call)
            continue
        if call.handing_over and not (call.wants_people and incident.outbox.holding[call.hold]):
            ladder.start_wait(incident, moment, call)
        told_by = being_told_until(incident, moment, call)
        times = [at for at in (call.next_step_at, call.roster_until, told_by) if at is not None and call.wants_people]
        incident.timers.set("step", call.role, min(times, default=None))
        # In a moment there may be nothing to report.
        is_being_told = call.order == "inform" and call.state == "calling" and (call.handing_over or told_by)
        if call.state in ("calling", "unfilled") and not is_being_told:
            report_if_owed(incident, moment, call)
        if incident.plan.roles[call.role].shift:
            reliefs.settle_handovers(incident, moment, call)
    asked, sent = [call for call in calls if call.need], [call for call in calls if call.order == "go"]
    if sent and overview.manned_at is None and all(call.is_manned for call in sent):
        overview.manned_at = max(manned_since(incident, call) for call in sent)
    if asked and overview.promised_at is None and all(call.standing == "filled" for call in asked):
        overview.promised_at = max(call.refilled_at or call.filled_at or 0 for call in asked)


def _ask_whoever_is_due(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Makes the first move that is due on a role's ladder. Returns False if none is."""
    steps = incident.plan.ladder(call.role)
    if incident.muster.has_any("owed_call", call.role):
        extra_calls.ask_those_owed(incident, moment, call)
    elif not extra_calls.follows_roster(moment, call):
        extra_calls.catch_up(incident, moment, call)
    elif call.due_steps:
        ladder.take_due_steps(incident, moment, call)
    elif _is_due(moment, call) and call.step + 1 < len(steps) and steps[call.step + 1].channels:
        if not ladder.join_those_coming(incident, moment, call, call.step + 1):
            ladder.climb(incident, moment, call, call.step + 1)
    elif call.state == "calling" and call.step >= len(steps) and call.next_step_at is None:
        call.state = "unfilled"
    else:
        return False
    return True


def _meet_shortfall(incident: Incident, moment: Moment, calls: list[RoleCall]) -> None:
    """Asks more people for the first role, which cannot be filled by those asked so far.

    One more person in any of the other roles would help too. With nobody left to ask, the role gives up.
    """
    short, *others = calls
    if ladder.reach_further(incident, moment, short):
        return
    if (
        any(_start_covering(incident, moment, call, short) for call in others)
        or any(ladder.reach_further(incident, moment, call) for call in others)
        or any(extra_calls.summon_spares(incident, moment, call, short) for call in calls)
    ):
        ladder.allow_time(incident, moment, short)
    else:
        ladder.give_up(incident, moment, short)


def _pass_due_report(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    if is_due := _is_due(moment, call):
        ladder.pass_report(incident, moment, call, call.step + 1)
    return is_due


def _try_all_else(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """For a role that has been reported as short, asks its spares and the roles that could free somebody for it."""
    if call.covering or not (call.state == "unfilled" or ladder.reports_reached(incident, call)):
        return False
    if extra_calls.summon_spares(incident, moment, call, call):
        return True
    for lender in (incident.overview.roles[role] for role in could_lend(incident, call.role)):
        if _start_covering(incident, moment, lender, call):
            return True
        if lender.covering and lender.next_step_at is not None and not incident.muster.waiting[lender.role]:
            if not ladder.reach_further(incident, moment, lender):
                ladder.give_up(incident, moment, lender)
            return True
        if (
            lender.covering
            and lender.next_step_at is None
            and extra_calls.summon_spares(incident, moment, lender, call)
        ):
            return True
    return False


def _start_covering(incident: Incident, moment: Moment, call: RoleCall, short: RoleCall) -> bool:
    """Has a filled role go on calling, since one more person in it would free somebody for `short`."""
    if call.state != "filled" or call.covering:
        return False
    call.covering = True
    text = sentence(
        "{role} is filled, but one more would free someone for {other}",
        role=incident.label(call.role),
        other=incident.label(short.role),
    )
    incident.log(moment, "step", text)
    resume_climb(incident, moment, call)
    return True


def _end_needless_cover(incident: Incident) -> None:
    if covering := [call for call in incident.calls() if call.covering]:
        short = (call.role for call in incident.calls() if call.state in ("calling", "unfilled"))
        lenders = {lender for role in short for lender in could_lend(incident, role)}
        for call in covering:
            call.covering = call.role in lenders


def _is_due(moment: Moment, call: RoleCall) -> bool:
    return call.next_step_at is not None and call.next_step_at <= moment.now
