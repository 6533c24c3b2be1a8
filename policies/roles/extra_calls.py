"""Asking people outside the ladder's order: newcomers to the roster, those owed a call, and spares."""

from config.sentences import sentence
from policies.people.callouts import ask_afresh, is_busy_elsewhere
from policies.people.personal_orders import raise_order
from policies.people.shifts import rostered_at
from policies.roles.ladder import note_roster, take_step
from policies.roles.step_members import reaches_someone_new, stays_on_stand_by
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall


def follows_roster(moment: Moment, call: RoleCall) -> bool:
    """Whether the steps taken so far used the present roster and duty period."""
    in_shift = call.roster_until is None or moment.now < call.roster_until
    return call.step < 0 or (call.roster_revision == moment.roster_revision and in_shift)


def catch_up(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Gives newcomers the steps that they missed, after a change of roster or shift. True if there were any."""
    note_roster(moment, call)
    tiers = moment.roster.tiers(call.role, rostered_at(incident, moment, call))
    rostered = {person.id for tier in tiers.values() for person in tier}
    for responder in incident.muster.members(call.role):
        is_gone = responder.person.id not in rostered and responder.number not in call.added
        if is_gone and call.role not in responder.dormant:
            responder.dormant += (call.role,)
            incident.muster.save(responder)
    ladder, found = incident.plan.ladder(call.role), False
    for first, *later in _passed_steps_by_tier(incident, call):
        if reaches_someone_new(incident, moment, call, ladder[first]):
            take_step(incident, moment, call, first, holds=())
            _schedule_later_steps(incident, moment, call, first, later)
            found = True
    return found


def ask_those_owed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Asks those who are owed a call, and schedules for them the later steps that the ladder has already passed."""
    for responder in incident.muster.group("owed_call", call.role):
        ask_afresh(incident, moment, responder, call)
    for first, *later in _passed_steps_by_tier(incident, call):
        _schedule_later_steps(incident, moment, call, first, later)


def summon_spares(incident: Incident, moment: Moment, call: RoleCall, short: RoleCall) -> bool:
    """Tells a role's spares that they are needed, because `short` lacks people.

    Spares are those who come only if needed, or who stand by for another role. Returns False if there are none.
    """
    # A post that stands by is given up only so that somebody can go now.
    is_urgent = short.order == "go" and short.relief_at is None
    spares = incident.muster.group("spare", call.role)
    spares = [one for one in spares if not one.post or (is_urgent and not is_busy_elsewhere(incident, one, call.role))]
    if not (spares := [one for one in spares if not stays_on_stand_by(incident, one, call)]):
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


def _passed_steps_by_tier(incident: Incident, call: RoleCall) -> list[list[int]]:
    tiers: dict[int, list[int]] = {}
    for index, step in enumerate(incident.plan.ladder(call.role)[: call.step + 1]):
        if step.channels:
            tiers.setdefault(step.tier, []).append(index)
    return list(tiers.values())


def _schedule_later_steps(incident: Incident, moment: Moment, call: RoleCall, first: int, later: list[int]) -> None:
    """Sets timers to repeat a tier's later steps. Those who have had a step already are not sent it twice."""
    ladder = incident.plan.ladder(call.role)
    due_at = moment.now + ladder[first].wait
    for index in later:
        if incident.timers.due_at("skipped_step", f"{call.role} {index}") is None:
            incident.timers.set("skipped_step", f"{call.role} {index}", due_at)
        due_at += ladder[index].wait
