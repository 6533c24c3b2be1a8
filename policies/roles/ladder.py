"""The moves on a role's ladder: step, wait, jump ahead, start again. `calling` decides which is owed."""

from collections.abc import Sequence

from config.sentences import Sentence, all_of, sentence
from policies.attention import alarms
from policies.people.callouts import ask, ask_afresh, is_busy_elsewhere, join
from policies.people.personal_orders import raise_order
from policies.people.shifts import put_the_question, rostered_at
from policies.plan.directives import is_stronger
from policies.plan.schema import Step
from policies.state.incident import Incident, Moment
from policies.state.overview import RoleCall
from policies.state.responder import Responder
from rosters.person import Person
from rosters.roster import SHIFTS_FORESEEN


def climb(incident: Incident, moment: Moment, call: RoleCall, first: int) -> None:
    """Take steps from `first` until one has somebody to wait for. It stops short of a report, and of the end."""
    ladder = incident.plan.ladder(call.role)
    if first == 0:
        _note_roster(moment, call)
    for index in range(first, len(ladder)):
        if ladder[index].report_to or (index > first and join_those_coming(incident, moment, call, index)):
            break
        call.step, call.step_taken_at = index, moment.now
        if _take(incident, moment, call, index, holds=(call.hold,)):
            # The latest that the wait can end; it is brought forward when the last message is handed over.
            call.handing_over, call.next_step_at = True, moment.now + 2 * ladder[index].wait
            return
        if incident.muster.have[call.role] >= call.need or _may_have_enough(incident, call):
            break
    call.handing_over, call.next_step_at = False, moment.now


def _may_have_enough(incident: Incident, call: RoleCall) -> bool:
    """Someone who was already coming has just joined the role, and has yet to be given a place."""
    return any(call.role in (one := incident.muster[n]).roles and one.said_yes for n in incident.muster.touched)


def pass_report(incident: Incident, moment: Moment, call: RoleCall, index: int) -> None:
    """Move to a step that reports, or to the end."""
    ladder = incident.plan.ladder(call.role)
    call.step, call.step_taken_at, call.handing_over = index, moment.now, False
    if index + 1 < len(ladder):
        call.next_step_at = moment.now + ladder[index].wait
        return
    call.step, call.next_step_at = len(ladder), None


def reports_reached(incident: Incident, call: RoleCall) -> list[str]:
    """The roles that the ladder has reported to. A report that was jumped over waits for its time, or for the end."""
    ladder = incident.plan.ladder(call.role)
    return [
        step.report_to
        for index, step in enumerate(ladder[: call.step + 1])
        if step.report_to
        and (call.step == len(ladder) or incident.timers.due_at("skipped_step", f"{call.role} {index}") is None)
    ]


def start_wait(incident: Incident, moment: Moment, call: RoleCall) -> None:
    wait = incident.plan.ladder(call.role)[call.step].wait
    call.handing_over, call.next_step_at = False, min(moment.now, call.step_taken_at + wait) + wait


def allow_time(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Somebody has just been asked outside the ladder's order, and gets a step's time to answer.

    That holds back reserves and reports, but not a step that only reminds the silent.
    """
    upcoming = incident.plan.ladder(call.role)[call.step + 1 : call.step + 2]
    only_reminds = any(step.channels and not _reaches_someone_new(incident, moment, call, step) for step in upcoming)
    if call.next_step_at is not None and not only_reminds:
        if call.handing_over:
            start_wait(incident, moment, call)
        call.next_step_at = max(call.next_step_at, moment.now + incident.plan.first_wait(call.role))


def reach_further(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Go straight to the next step that asks someone new. False if there is none."""
    ladder = incident.plan.ladder(call.role)
    for index in range(call.step + 1, len(ladder)):
        if _reaches_someone_new(incident, moment, call, ladder[index]):
            if not join_those_coming(incident, moment, call, index):
                _skip_to(incident, moment, call, index)
                climb(incident, moment, call, index)
            return True
    return False


def join_those_coming(incident: Incident, moment: Moment, call: RoleCall, index: int) -> bool:
    """Before a step wakes its reserves: those of them who are coming anyway may be enough. False if there are none."""
    people = _members(incident, moment, call, incident.plan.ladder(call.role)[index]) if index else ()
    known = (incident.muster.find(person.id) for person in people)
    coming = [one for one in known if one and one.post and call.role not in one.roles]
    coming = [one for one in coming if not is_stronger(call.order, one.order)]
    for responder in coming:
        join(incident, moment, responder, call.role)
    return bool(coming)


def give_up(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Nobody is left to ask, so go straight to the next report, or to the end."""
    ladder = incident.plan.ladder(call.role)
    target = next((index for index in range(call.step + 1, len(ladder)) if ladder[index].report_to), len(ladder))
    _skip_to(incident, moment, call, target)
    pass_report(incident, moment, call, target)


def rewind(incident: Incident, moment: Moment, call: RoleCall, *, by_hand: bool = False) -> None:
    """Put a role back at the foot of its ladder, with its first step due. Only answers are remembered."""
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


def follows_roster(moment: Moment, call: RoleCall) -> bool:
    in_shift = call.roster_until is None or moment.now < call.roster_until
    return call.step < 0 or (call.roster_revision == moment.roster_revision and in_shift)


def catch_up(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """The roster or the shift has changed: give newcomers the steps that they missed. True if there were any."""
    _note_roster(moment, call)
    tiers = moment.roster.tiers(call.role, rostered_at(incident, moment, call))
    rostered = {person.id for tier in tiers.values() for person in tier}
    for responder in incident.muster.members(call.role):
        is_gone = responder.person.id not in rostered and responder.number not in call.added
        if is_gone and call.role not in responder.dormant:
            responder.dormant += (call.role,)
            incident.muster.save(responder)
    ladder, found = incident.plan.ladder(call.role), False
    for first, *later in _passed_steps_by_tier(incident, call):
        if _reaches_someone_new(incident, moment, call, ladder[first]):
            _take(incident, moment, call, first, holds=())
            _follow_on(incident, moment, call, first, later)
            found = True
    return found


def ask_those_owed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """They are asked now, and get the later steps that the ladder has passed as if it had just started."""
    for responder in incident.muster.group("owed_call", call.role):
        ask_afresh(incident, moment, responder, call)
    for first, *later in _passed_steps_by_tier(incident, call):
        _follow_on(incident, moment, call, first, later)


def summon_spares(incident: Incident, moment: Moment, call: RoleCall, short: RoleCall) -> bool:
    """Tell those who come only if needed, or who stand by for another role, that they are. False if there are none."""
    # A post that stands by is given up only so that somebody can go now.
    is_urgent = short.order == "go" and short.relief_at is None
    spares = incident.muster.group("spare", call.role)
    spares = [one for one in spares if not one.post or (is_urgent and not is_busy_elsewhere(incident, one, call.role))]
    if not (spares := [one for one in spares if not _stays(incident, one, call)]):
        return False
    for responder in spares:
        raise_order(incident, moment, responder, call.order)
        responder.summoned = responder.asked_anew = responder.owed_call = True
        incident.muster.save(responder)
    text = sentence(
        "{role}: calling {count} who come only if needed", role=incident.label(call.role), count=len(spares)
    )
    incident.log(moment, "step", text)
    ask_those_owed(incident, moment, call)
    return True


def skipped_step_is_due(incident: Incident, _moment: Moment, role_and_step: str) -> None:
    role, _, index = role_and_step.rpartition(" ")
    call = incident.overview.roles[role]
    if incident.plan.ladder(role)[int(index)].channels:
        call.due_steps = tuple(sorted({*call.due_steps, int(index)}))


def take_due_steps(incident: Incident, moment: Moment, call: RoleCall) -> None:
    due, call.due_steps = call.due_steps, ()
    for index in due:
        _take(incident, moment, call, index, holds=())


def cancel_timers(incident: Incident, call: RoleCall) -> None:
    call.due_steps = ()
    incident.timers.cancel("step", call.role)
    for index in range(len(incident.plan.ladder(call.role))):
        incident.timers.cancel("skipped_step", f"{call.role} {index}")


def _take(incident: Incident, moment: Moment, call: RoleCall, index: int, holds: tuple[str, ...]) -> bool:
    """Carry out one step. True if there is then somebody to wait for."""
    ladder, muster, queued = incident.plan.ladder(call.role), incident.muster, len(incident.outbox)
    step = ladder[index]
    same_tier = [earlier for earlier in ladder[: index + 1] if earlier.tier == step.tier]
    turns = {channel: sum(channel in earlier.channels for earlier in same_tier) for channel in step.channels}
    asked = 0
    for person in _members(incident, moment, call, step):
        responder = muster.enrol(person)
        if call.role in responder.dormant:
            responder.dormant = tuple(role for role in responder.dormant if role != call.role)
            muster.save(responder)
        join(incident, moment, responder, call.role)
        put_the_question(incident, moment, responder, call)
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
    """The steps jumped over still run when they would have, so that the silent keep their reminders."""
    ladder = incident.plan.ladder(call.role)
    due_at = max(moment.now, call.next_step_at or 0)
    if call.handing_over:
        due_at = max(moment.now, call.step_taken_at + ladder[call.step].wait)
    for index in range(call.step + 1, target):
        incident.timers.set("skipped_step", f"{call.role} {index}", due_at)
        due_at += ladder[index].wait


def _passed_steps_by_tier(incident: Incident, call: RoleCall) -> list[list[int]]:
    tiers: dict[int, list[int]] = {}
    for index, step in enumerate(incident.plan.ladder(call.role)[: call.step + 1]):
        if step.channels:
            tiers.setdefault(step.tier, []).append(index)
    return list(tiers.values())


def _follow_on(incident: Incident, moment: Moment, call: RoleCall, first: int, later: list[int]) -> None:
    """Those who have had a step already are not sent it twice."""
    ladder = incident.plan.ladder(call.role)
    due_at = moment.now + ladder[first].wait
    for index in later:
        if incident.timers.due_at("skipped_step", f"{call.role} {index}") is None:
            incident.timers.set("skipped_step", f"{call.role} {index}", due_at)
        due_at += ladder[index].wait


def _note_roster(moment: Moment, call: RoleCall) -> None:
    horizon = moment.now + SHIFTS_FORESEEN
    changes = moment.roster.changes(call.role, moment.now, horizon)
    may_change = call.role in moment.roster.duty or bool(moment.roster.away)
    call.roster_revision = moment.roster_revision
    call.roster_until = changes[0] if changes else horizon if may_change else None


def _members(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> Sequence[Person]:
    """The step's tier in today's roster and those added by hand, less anyone sent home from this role."""
    tier = moment.roster.tiers(call.role, rostered_at(incident, moment, call)).get(step.tier, ())
    if call.added:
        tier = list({one.id: one for one in (*tier, *(incident.muster[n].person for n in call.added))}.values())
    known = ((person, incident.muster.find(person.id)) for person in tier)
    return [
        person
        for person, one in known
        if not (one and (_is_sent_home(moment, one, call) or _stays(incident, one, call)))
    ]


def _stays(incident: Incident, responder: Responder, call: RoleCall) -> bool:
    """A relief for later is no reason to take someone from standing by now, or from being asked to."""
    if call.relief_at is None or responder.order != "stand-by" or not responder.roles:
        return False
    others = (incident.overview.roles[role] for role in responder.roles if role != call.role)
    return bool(responder.post) or (responder.is_awaited and any(one.state == "calling" for one in others))


def _is_sent_home(moment: Moment, responder: Responder, call: RoleCall) -> bool:
    if responder.rests_until is not None and not responder.roles:
        return max(moment.now, call.relief_at or 0) < responder.rests_until
    return call.role in responder.released_from


def _reaches_someone_new(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> bool:
    if step.report_to:
        return False
    responders = (incident.muster.find(person.id) for person in _members(incident, moment, call, step))
    return any(one is None or call.role not in one.roles or call.role in one.dormant for one in responders)
