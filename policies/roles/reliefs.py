"""Changing the shift in a role. Its holders stay, and count, until somebody is there to take over."""

from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.outgoing import broadcast
from policies.people.notifications import announce, tell
from policies.people.personal_orders import void_answer
from policies.people.punctuality import ETA_GRACE
from policies.people.shifts import send_to_rest, shift_ends_at
from policies.roles import ladder
from policies.roles.releases import release_from_roles
from policies.state.incident import DAEMON, Incident, Moment
from policies.state.responder import Responder
from policies.state.role_call import RoleCall
from rosters.mentions import named
from rosters.person import Person

NAMES_SHOWN = 5


def outgoing_holders(incident: Incident, call: RoleCall) -> list[Responder]:
    """Returns the holders whose shift is near its end, the longest on duty first."""
    return sorted(incident.muster.group("outgoing", call.role), key=lambda one: one.on_duty_at or 0)


def handover_to_fill(incident: Incident, call: RoleCall) -> float | None:
    """Returns the time of the first handover that has no relief. None if there is none, or the role is short now."""
    lacking = call.need - incident.muster.have[call.role]
    return (
        shift_ends_at(incident, outgoing_holders(incident, call)[-lacking])
        if call.have >= call.need and lacking > 0
        else None
    )


def seek(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Restarts the ladder to find a relief.

    Those who said no to the call-out are asked too, as they may be free now.
    """
    assert call.relief_at
    due = incident.clock_time(call.relief_at, moment.now)
    text = sentence("{role}: calling a relief for {time}", role=incident.label(call.role), time=due)
    incident.log(moment, "relief", text)
    ladder.rewind(incident, moment, call)
    for responder in incident.muster.members(call.role):
        if not responder.said_yes and call.role not in responder.dormant:
            responder.dormant += (call.role,)
            incident.muster.save(responder)


def change_shift(incident: Incident, moment: Moment, call: RoleCall) -> bool:
    """Make one change that is due. False if there is none."""
    if not (call.outgoing or call.incoming):
        return False
    holders, reliefs = outgoing_holders(incident, call), incident.muster.group("incoming", call.role)
    for relief in reliefs:
        if _due_at(relief) <= moment.now and (relief.answer == "arrived" or not holders):
            take_over(incident, moment, call, relief, next(iter(holders), None))
            return True
    if call.have < call.need and len(reliefs) > len(holders):
        _bring_forward(incident, moment, call, max(reliefs, key=lambda one: one.answer == "arrived"))
        return True
    if holders and (shift_ends_at(incident, holders[0]) or 0) <= moment.now and _is_spare(incident, call, holders[0]):
        note = sentence(
            "{role}: {name} has finished their shift", role=incident.label(call.role), name=named(holders[0].person)
        )
        incident.log(moment, "handover", note)
        _send_home(incident, moment, call, holders[0], "")
        return True
    return False


def settle_handovers(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Sets the role's handover timer, and raises or clears the alarm for holders whom nobody has relieved."""
    patience = ETA_GRACE + incident.plan.confirm_within  # the relief has been asked where they are
    ends = [(shift_ends_at(incident, one) or 0, one.person) for one in outgoing_holders(incident, call)]
    times = [at for end, _ in ends for at in (end, end + patience)]
    times += map(_due_at, incident.muster.group("incoming", call.role))
    incident.timers.set("handover", call.role, min((at for at in times if at > moment.now), default=None))
    names = [person for end, person in ends if end + patience <= moment.now][:NAMES_SHOWN]
    if not names:
        alarms.clear(incident, moment, "handover_overdue", call.role)
    elif ("role_unfilled", call.role) not in incident.alarms.open:
        text = sentence(
            "{role}: the shift is over, and nobody has taken over from {names}",
            role=incident.label(call.role),
            names=named(*names),
        )
        alarms.raise_alarm(incident, moment, "handover_overdue", call.role, text, role=call.role, renew=True)


def _due_at(relief: Responder) -> float:
    return relief.relief.due_at if relief.relief else 0


def handover_words(role: str, holder: Person, successor: Person) -> Sentence:
    return joined(": ", (role, joined(" -> ", (named(holder), named(successor)))))


def take_over(
    incident: Incident, moment: Moment, call: RoleCall, relief: Responder, holder: Responder | None, actor: str = DAEMON
) -> None:
    relief.relief, relief.on_duty_at, relief.took_over_at = None, moment.now, moment.now
    incident.muster.save(relief)
    if holder is None:
        text = sentence("{role}: {name} starts their shift", role=incident.label(call.role), name=named(relief.person))
        incident.log(moment, "handover", text, actor)
        return
    note = str(words := handover_words(incident.label(call.role), holder.person, relief.person))
    incident.log(moment, "handover", words, actor)
    _send_home(incident, moment, call, holder, note)
    if call.need == 1:  # everyone has to know who holds a post, but not who is in a crew
        announce(incident, moment, incident.muster.everyone, "handover", note)
    else:
        tell(incident, moment, relief, "handover", note)
    told = [one.role for one in incident.calls()] if call.need == 1 else [call.role]
    broadcast.publish_note(incident, moment, "handover", told, note)


def _bring_forward(incident: Incident, moment: Moment, call: RoleCall, relief: Responder) -> None:
    """Asks a relief to come now, since the place has fallen vacant early. Their yes for later does not count."""
    if relief.answer == "arrived":
        take_over(incident, moment, call, relief, None)
        return
    text = sentence(
        "{name} is asked to come now, since {role} is short", name=named(relief.person), role=incident.label(call.role)
    )
    incident.log(moment, "relief", text)
    void_answer(incident, moment, relief)
    relief.asked_anew = relief.owed_call = True
    incident.muster.save(relief)


def _is_spare(incident: Incident, call: RoleCall, holder: Responder) -> bool:
    """Whether the role is filled without its outgoing holders. Only people who have arrived can replace one who has."""
    fresh = incident.muster.have[call.role] - call.incoming
    if holder.answer == "arrived":
        fresh = call.present - sum(one.answer == "arrived" for one in incident.muster.group("outgoing", call.role))
    return fresh >= call.need


def _send_home(incident: Incident, moment: Moment, call: RoleCall, holder: Responder, note: str) -> None:
    send_to_rest(incident, moment, holder, call.role)
    release_from_roles(incident, moment, holder, holder.roles, note)
