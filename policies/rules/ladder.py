"""Each role's climb: step, wait, step, until it is filled or the ladder runs out."""

from collections.abc import Sequence

from policies.plan.schema import Step
from policies.rules import alarms
from policies.rules.asking import ask, join
from policies.rules.strength import fill_places
from policies.rules.telling import update
from policies.state.alarm import Alarm
from policies.state.head import RoleCall
from policies.state.incident import Incident, Moment
from rosters.person import Person


def climb(incident: Incident, moment: Moment, call: RoleCall, first: int) -> None:
    """Take steps from `first` until one has somebody to wait for."""
    ladder = incident.plan.ladder(call.role)
    for index in range(first, len(ladder)):
        call.step, call.step_taken_at = index, moment.now
        if _take(incident, moment, call, index, holds=(call.hold,)):
            # The latest that the wait can end; it is brought forward when the last message is handed over.
            call.handing_over = True
            _wait_until(incident, call, moment.now + 2 * ladder[index].wait)
            return
        if incident.muster.have[call.role] >= call.need:
            call.handing_over, call.next_step_at = False, moment.now
            return
    call.step, call.handing_over = len(ladder), False
    run_out(incident, moment, call)


def next_step(incident: Incident, moment: Moment, role: str) -> None:
    call = incident.head.roles[role]
    climb(incident, moment, call, call.step + 1)


def start_wait(incident: Incident, moment: Moment, call: RoleCall) -> None:
    wait = incident.plan.ladder(call.role)[call.step].wait
    call.handing_over = False
    _wait_until(incident, call, min(moment.now, call.step_taken_at + wait) + wait)


def hurry(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Those asked so far cannot meet the need: go straight to someone new.

    The steps jumped over still run when they would have, so that the silent keep their reminders.
    """
    ladder = incident.plan.ladder(call.role)
    ahead = range(call.step + 1, len(ladder))
    reaching = (index for index in ahead if _reaches_someone_new(incident, moment, call, ladder[index]))
    reporting = (index for index in ahead if ladder[index].report_to)
    target = next(reaching, None) or next(reporting, len(ladder))
    due_at = moment.now if call.next_step_at is None else call.next_step_at
    if call.handing_over:
        due_at = max(moment.now, call.step_taken_at + ladder[call.step].wait)
    for index in range(call.step + 1, target):
        incident.timers.set("skipped_step", f"{call.role} {index}", due_at)
        due_at += ladder[index].wait
    climb(incident, moment, call, target)


def take_skipped_step(incident: Incident, moment: Moment, role_and_step: str) -> None:
    role, _, index = role_and_step.rpartition(" ")
    call = incident.head.roles[role]
    if call.state in ("calling", "unfilled"):
        _take(incident, moment, call, int(index), holds=())


def reopen(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Carry on where the climb stopped. If the ladder had run out, report again."""
    ladder = incident.plan.ladder(call.role)
    call.state = "calling"
    if call.step < len(ladder):
        _wait_until(incident, call, max(moment.now, call.next_step_at or 0))
        return
    for step in ladder:
        if step.report_to:
            alarms.report(incident, moment, _raise_unfilled(incident, moment, call), step.report_to)
    run_out(incident, moment, call)


def run_out(incident: Incident, moment: Moment, call: RoleCall) -> None:
    call.state, call.next_step_at = "unfilled", None
    incident.timers.cancel("step", call.role)
    _raise_unfilled(incident, moment, call)


def cancel_timers(incident: Incident, call: RoleCall) -> None:
    incident.timers.cancel("step", call.role)
    for index in range(len(incident.plan.ladder(call.role))):
        incident.timers.cancel("skipped_step", f"{call.role} {index}")


def _take(incident: Incident, moment: Moment, call: RoleCall, index: int, holds: tuple[str, ...]) -> bool:
    """Carry out one step. True if there is then something to wait for."""
    ladder = incident.plan.ladder(call.role)
    step = ladder[index]
    if step.report_to:
        alarms.report(incident, moment, _raise_unfilled(incident, moment, call), step.report_to)
        return step.wait > 0 and index + 1 < len(ladder)

    same_tier = [earlier for earlier in ladder[: index + 1] if earlier.tier == step.tier]
    turns = {channel: sum(channel in earlier.channels for earlier in same_tier) for channel in step.channels}
    asked, already_coming = 0, []
    for person in _members(incident, moment, call, step):
        responder = incident.muster.enrol(person)
        if responder.answer and responder.roles and call.role not in responder.roles:
            already_coming.append(responder)
        join(incident, moment, responder, call.role)
        if responder.answer is None:
            ask(incident, moment, responder, call, turns, holds)
            asked += responder.unreachable is None
    if already_coming:
        fill_places(incident, moment)
        for responder in already_coming:
            if responder.post == call.role:
                update(incident, moment, responder)
    if asked:
        text = f"{incident.label(call.role)}: calling {asked} of tier {step.tier} by {' and '.join(step.channels)}"
        incident.log(moment, "step", text)
    return asked > 0


def _members(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> Sequence[Person]:
    """The step's tier in today's roster and those added by hand, less anyone sent home from this role."""
    tier = moment.roster.tiers(call.role, moment.now).get(step.tier, ())
    if call.added:
        tier = list({one.id: one for one in (*tier, *(incident.muster[n].person for n in call.added))}.values())
    known = ((person, incident.muster.find(person.id)) for person in tier)
    return [person for person, responder in known if not responder or call.role not in responder.released_from]


def _reaches_someone_new(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> bool:
    if step.report_to:
        return False
    responders = (incident.muster.find(person.id) for person in _members(incident, moment, call, step))
    return any(responder is None or call.role not in responder.roles for responder in responders)


def _wait_until(incident: Incident, call: RoleCall, due_at: float) -> None:
    call.next_step_at = due_at
    incident.timers.set("step", call.role, due_at)


def _raise_unfilled(incident: Incident, moment: Moment, call: RoleCall) -> Alarm:
    label = incident.label(call.role)
    if moment.roster.tiers(call.role, moment.now):
        text = f"{label} is not filled: it needs {call.need}, and too few of those called are coming"
    else:
        text = f"{label} is not filled: nobody on the roster can be called for it"
    return alarms.raise_alarm(incident, moment, "role_unfilled", call.role, text, role=call.role)
