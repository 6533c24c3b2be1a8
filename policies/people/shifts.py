"""One person's shift, in a role that has them: when it began, when a relief is due, and being asked to be one."""

from policies.people.personal_orders import void_answer
from policies.people.punctuality import LATEST_ETA, time_from
from policies.state.incident import Incident, Moment
from policies.state.responder import Relief, Responder
from policies.state.role_call import RoleCall


def shift_of(incident: Incident, role: str) -> float:
    """Returns the length of the role's shift in seconds, or 0 if it has none."""
    return incident.plan.roles[role].shift or 0


def shift_ends_at(incident: Incident, responder: Responder) -> float | None:
    if responder.on_duty_at is None or not responder.post or not (shift := shift_of(incident, responder.post)):
        return None
    return responder.on_duty_at + shift


def review_shift(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Works out when a person's shift began, and when to look for their relief.

    A shift runs from their arrival. Many sites check nobody in, so until then it runs from their ETA, or from their
    yes.
    """
    post, given_at = responder.post, responder.answered_at or 0
    if not responder.said_yes or responder.order != "go" or responder.relief:
        responder.on_duty_at = None
    elif responder.on_duty_at is None:
        responder.on_duty_at = (responder.expected_at or given_at) if post and shift_of(incident, post) else None
    elif responder.answer == "arrived" and responder.checked_in_at == given_at and not responder.outgoing:
        # A check-in hours later only catches up with the facts, and must not lengthen the shift.
        is_timely = given_at < max(responder.on_duty_at, responder.asked_at or 0) + LATEST_ETA
        responder.on_duty_at = max(given_at, responder.took_over_at or 0) if is_timely else responder.on_duty_at
    ends_at = shift_ends_at(incident, responder)
    call_at = ends_at - incident.plan.roles[post].notice if ends_at and post else None
    responder.outgoing = call_at is not None and call_at <= moment.now
    incident.timers.set("shift", str(responder.number), None if responder.outgoing else call_at)


def rostered_at(incident: Incident, moment: Moment, call: RoleCall) -> float:
    """Returns the time whose duty roster a ladder calls from: now, or for a relief the middle of the next shift."""
    return moment.now if call.relief_at is None else max(moment.now, call.relief_at + shift_of(incident, call.role) / 2)


def send_to_rest(incident: Incident, moment: Moment, responder: Responder, role: str) -> None:
    if shift := shift_of(incident, role):
        responder.rests_until = moment.now + shift / 2


def choose_question(incident: Incident, moment: Moment, responder: Responder, call: RoleCall) -> None:
    """Decides whether a person is asked to come now or to take over later, and voids an answer to the other."""
    asked = responder.relief
    if (asked is None and call.relief_at is None) or responder.said_yes or call.order != responder.order:
        return
    if call.relief_at is None:
        void_answer(incident, moment, responder)
        return
    is_recent = asked and call.relief_at - asked.due_at < shift_of(incident, call.role) / 2
    if asked and is_recent and (asked.role == call.role or responder.is_awaited):
        return
    others = (incident.overview.roles[role] for role in responder.roles if role != call.role)
    is_wanted_now = responder.is_awaited and any(one.wants_people and one.relief_at is None for one in others)
    sought_since = call.relief_at - incident.plan.roles[call.role].notice
    has_just_refused = not asked and responder.answer == "declined" and (responder.answered_at or 0) >= sought_since
    if not (is_wanted_now or has_just_refused or responder.committed_to):
        void_answer(incident, moment, responder)
        responder.relief = Relief(call.role, call.relief_at)
        time_from(responder, call.role, max(call.relief_at, moment.now))


def ask_for_missed_relief(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Asks someone who had said no, and whom the search for a relief passed over while another incident had them."""
    for role in responder.roles:
        call = incident.overview.roles[role]
        if responder.answer == "declined" and call.relief_at is not None and role not in responder.dormant:
            choose_question(incident, moment, responder, call)
            responder.owed_call |= responder.is_awaited
