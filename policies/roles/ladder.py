"""The moves on a role's ladder: take a step, wait, jump ahead, start again.

A ladder is the plan's list of escalation steps for a role. `review/role_review.py` decides which move is due.
"""

from config.sentences import Sentence, all_of, sentence
from policies.attention import alarms
from policies.people.callouts import ask, join_role
from policies.people.shifts import choose_question
from policies.plan.directives import is_stronger
from policies.plan.schema import Step
from policies.roles.step_members import members_of_step, reaches_someone_new
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall
from rosters.roster import SHIFTS_FORESEEN


def climb(incident: Incident, moment: Moment, call: RoleCall, first: int) -> None:
    """Takes steps from `first` on, until one has somebody to wait for. It stops before a step that reports."""
    ladder = incident.plan.ladder(call.role)
    if first == 0:
        note_roster(moment, call)
    for index in range(first, len(ladder)):
        if ladder[index].report_to or (index > first and join_those_coming(incident, moment, call, index)):
            break
        call.step, call.step_taken_at = index, moment.now
        if take_step(incident, moment, call, index, holds=(call.hold,)):
            # The latest that the wait can end; it is brought forward when the last message is handed over.
            call.handing_over, call.next_step_at = True, moment.now + 2 * ladder[index].wait
            return
        if incident.muster.have[call.role] >= call.need or _may_have_enough(incident, call):
            break
    call.handing_over, call.next_step_at = False, moment.now


def _may_have_enough(incident: Incident, call: RoleCall) -> bool:
    """Whether someone who was already coming has just joined the role, and has yet to be given a place."""
    return any(call.role in (one := incident.muster[n]).roles and one.said_yes for n in incident.muster.touched)


def pass_report(incident: Incident, moment: Moment, call: RoleCall, index: int) -> None:
    """Moves to a step that reports, or to the ladder's end. The review then raises the alarm."""
    ladder = incident.plan.ladder(call.role)
    call.step, call.step_taken_at, call.handing_over = index, moment.now, False
    if index + 1 < len(ladder):
        call.next_step_at = moment.now + ladder[index].wait
        return
    call.step, call.next_step_at = len(ladder), None


def reports_reached(incident: Incident, call: RoleCall) -> list[str]:
    """Returns the roles that the ladder has reported to.

    A report that was jumped over counts once its time has come, or once the ladder has ended.
    """
    ladder = incident.plan.ladder(call.role)
    return [
        step.report_to
        for index, step in enumerate(ladder[: call.step + 1])
        if step.report_to
        and (call.step == len(ladder) or incident.timers.due_at("skipped_step", f"{call.role} {index}") is None)
    ]


def start_wait(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Starts the step's wait: now, or as of one wait after the step if handing its messages over took longer."""
    wait = incident.plan.ladder(call.role)[call.step].wait
    call.handing_over, call.next_step_at = False, min(moment.now, call.step_taken_at + wait) + wait


def allow_time(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Delays the next step, so that somebody who was asked outside the ladder's order has time to answer.

    That holds back reserves and reports, but not a step that only reminds the silent.
    """
    upcoming = incident.plan.ladder(call.role)[call.step + 1 : call.step + 2]
    only_reminds = any(step.channels and not reaches_someone_new(incident, moment, call, step) for step in upcoming)
    if call.next_step_at is not None and not only_reminds:
        if call.handing_over:
            start_wait(incident, moment, call)
        call.next_step_at = max(call.next_step_at, moment.now + incident.plan.first_wait(call.role))


def reach_further(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Go straight to the next step that asks someone new. False if there is none."""
    ladder = incident.plan.ladder(call.role)
    for index in range(call.step + 1, len(ladder)):
        if reaches_someone_new(incident, moment, call, ladder[index]):
            if not join_those_coming(incident, moment, call, index):
                _skip_to(incident, moment, call, index)
                climb(incident, moment, call, index)
            return True
    return False


def join_those_coming(incident: Incident, moment: Moment, call: RoleCall, index: int) -> bool:
    """Gives the role to those of a step's people who are already coming for another.

    They may be enough, and then the step need not wake the rest. Returns False if there are none.
    """
    people = members_of_step(incident, moment, call, incident.plan.ladder(call.role)[index]) if index else ()
    known = (incident.muster.find(person.id) for person in people)
    coming = [one for one in known if one and one.post and call.role not in one.roles]
    coming = [one for one in coming if not is_stronger(call.order, one.order)]
    for responder in coming:
        join_role(incident, moment, responder, call.role)
    return bool(coming)


def give_up(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Goes straight to the next step that reports, or to the end, since nobody is left to ask."""
    ladder = incident.plan.ladder(call.role)
    target = next((index for index in range(call.step + 1, len(ladder)) if ladder[index].report_to), len(ladder))
    _skip_to(incident, moment, call, target)
    pass_report(incident, moment, call, target)


def rewind(incident: Incident, moment: Moment, call: RoleCall, *, by_hand: bool = False) -> None:
    """Puts a role back at the foot of its ladder, with its first step due. Answers are kept."""
    cancel_timers(incident, call)
    alarms.clear(incident, moment, "role_unfilled", call.role)
    call.since_message, call.opened_at, call.by_hand = len(incident.outbox), moment.now, by_hand
    call.step, call.step_taken_at, call.handing_over, call.next_step_at = -1, moment.now, False, moment.now
    call.state = "calling" if call.state == "unfilled" else call.state
    if incident.plan.roles[call.role].via:
        call.next_step_at = moment.now + incident.plan.first_wait(call.role)
    for responder in incident.muster.members(call.role):
        if responder.answer == "limited":
            responder.summoned = responder.asked_anew = False
        elif responder.is_awaited:
            responder.dormant += (call.role,) * (call.role not in responder.dormant)
            responder.tries_from = len(incident.outbox)
        else:
            continue
        incident.muster.save(responder)


def skipped_step_is_due(incident: Incident, _moment: Moment, role_and_step: str) -> None:
    role, _, index = role_and_step.rpartition(" ")
    call = incident.overview.roles[role]
    if incident.plan.ladder(role)[int(index)].channels:
        call.due_steps = tuple(sorted({*call.due_steps, int(index)}))


def take_due_steps(incident: Incident, moment: Moment, call: RoleCall) -> None:
    due, call.due_steps = call.due_steps, ()
    for index in due:
        take_step(incident, moment, call, index, holds=())


def cancel_timers(incident: Incident, call: RoleCall) -> None:
    call.due_steps = ()
    incident.timers.cancel("step", call.role)
    for index in range(len(incident.plan.ladder(call.role))):
        incident.timers.cancel("skipped_step", f"{call.role} {index}")


def take_step(incident: Incident, moment: Moment, call: RoleCall, index: int, holds: tuple[str, ...]) -> bool:
    """Carry out one step. True if there is then somebody to wait for."""
    ladder, muster, queued = incident.plan.ladder(call.role), incident.muster, len(incident.outbox)
    step = ladder[index]
    same_tier = [earlier for earlier in ladder[: index + 1] if earlier.tier == step.tier]
    turns = {channel: sum(channel in earlier.channels for earlier in same_tier) for channel in step.channels}
    asked = 0
    for person in members_of_step(incident, moment, call, step):
        responder = muster.enrol(person)
        if call.role in responder.dormant:
            responder.dormant = tuple(role for role in responder.dormant if role != call.role)
            muster.save(responder)
        join_role(incident, moment, responder, call.role)
        choose_question(incident, moment, responder, call)
        if responder.owed_call:
            responder.tries_from, responder.owed_call = len(incident.outbox), False
            muster.save(responder)
        if responder.is_sought:
            asked += ask(incident, moment, responder, call, turns, holds)
    if asked and (holds or len(incident.outbox) > queued):
        incident.log(moment, "step", _step_in_words(incident, call, step, asked))
    return asked > 0


def _step_in_words(incident: Incident, call: RoleCall, step: Step, asked: int) -> Sentence:
    role, channels = incident.label(call.role), all_of(step.channels)
    if call.order == "inform":
        return sentence(
            "{role}: telling {count} of tier {tier} by {channels}",
            role=role,
            count=asked,
            tier=step.tier,
            channels=channels,
        )
    return sentence(
        "{role}: calling {count} of tier {tier} by {channels}",
        role=role,
        count=asked,
        tier=step.tier,
        channels=channels,
    )


def _skip_to(incident: Incident, moment: Moment, call: RoleCall, target: int) -> None:
    """Sets timers for the steps that are jumped over, so that the silent still get their reminders on time."""
    ladder = incident.plan.ladder(call.role)
    due_at = max(moment.now, call.next_step_at or 0)
    if call.handing_over:
        due_at = max(moment.now, call.step_taken_at + ladder[call.step].wait)
    for index in range(call.step + 1, target):
        incident.timers.set("skipped_step", f"{call.role} {index}", due_at)
        due_at += ladder[index].wait


def note_roster(moment: Moment, call: RoleCall) -> None:
    """Records which roster the ladder has used, and when the role's duty period next changes."""
    horizon = moment.now + SHIFTS_FORESEEN
    changes = moment.roster.changes(call.role, moment.now, horizon)
    may_change = call.role in moment.roster.duty or bool(moment.roster.away)
    call.roster_revision = moment.roster_revision
    call.roster_until = changes[0] if changes else horizon if may_change else None
