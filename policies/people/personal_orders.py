"""The one order that a person has, whatever their roles, and what becomes of their answer when it changes."""

from collections.abc import Collection

from config.sentences import sentence
from policies.outgoing.queueing import hang_up, messages_to, queue_for, withdraw
from policies.people.notifications import channels_used, was_reached
from policies.people.punctuality import start_anew
from policies.plan.directives import Directive, destination, is_stronger, strongest
from policies.plan.schema import Order
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, HANDED_OVER, QUESTIONS, REPORTS
from policies.state.responder import Responder
from rosters.mentions import named

_OUTLASTS_A_RELEASE = {"former_roles", "released_from", "readdressed", "interrupted", "first_answered_at", "settled"}
_OUTLASTS_A_NEW_QUESTION = _OUTLASTS_A_RELEASE | {
    *("roles", "order", "dormant", "holds_yes", "committed_to"),
    *("checked_in_at", "checked_out_at", "status", "status_at"),
}
_ABOUT_THE_OLD_QUESTION = (*BRIEFINGS, *QUESTIONS, "read_back", "overdue")


def directive_for(incident: Incident, responder: Responder) -> Directive:
    """Returns the order, text and place that apply to a person.

    They are those of the person's post, or else of a role that has their order, preferring one that lacks people.
    """
    roles = sorted(responder.roles, key=lambda role: not incident.overview.roles[role].wants_people)
    own = (responder.relief and responder.relief.role, responder.post, responder.told_post, *roles)
    calls = (incident.overview.roles[role] for role in own if role in responder.roles)
    return next((call.directive for call in calls if call.order == responder.order), Directive(responder.order))


def strongest_order(incident: Incident, responder: Responder) -> Order:
    return strongest(incident.overview.roles[role].order for role in responder.roles)


def forget_earlier_callout(incident: Incident, responder: Responder) -> None:
    """Resets the record of someone who was released and is being called again."""
    messages = messages_to(incident, responder)
    heard = any(message.kind == "release" and message.state in HANDED_OVER for message in messages)
    missed_release = was_reached(incident, responder) and not heard
    for message in messages:
        if message.kind not in REPORTS:
            withdraw(incident, message, responder)
    _reset(incident, responder, _OUTLASTS_A_RELEASE)
    responder.missed_release = missed_release


def void_answer(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Forgets a person's answer and withdraws the old question, since they are about to be asked something else."""
    knew = was_reached(incident, responder)
    for message in messages_to(incident, responder):
        if message.kind in _ABOUT_THE_OLD_QUESTION:
            withdraw(incident, message, responder)
            if message.people == (responder.number,):
                hang_up(incident, moment, message)
    _reset(incident, responder, _OUTLASTS_A_NEW_QUESTION)
    responder.asked_at, responder.missed_release = moment.now, knew
    incident.muster.save(responder)


def raise_order(incident: Incident, moment: Moment, responder: Responder, order: Order) -> None:
    """Gives a person this order if it is stronger than theirs.

    Their answer is then void, and they get a new call-out on each channel that may have brought them the weaker order.
    """
    if not is_stronger(order, responder.order):
        return
    channels = channels_used(incident, moment, responder) if was_reached(incident, responder) else []
    is_unsent = not channels and any(one.kind in BRIEFINGS and one.unsent for one in messages_to(incident, responder))
    responder.order = order
    if is_unsent:  # it is worded as it leaves
        incident.muster.save(responder)
        return
    if responder.answer:
        text = sentence("{name} has a stronger order, and has to answer again", name=named(responder.person))
        incident.log(moment, "answer", text)
    void_answer(incident, moment, responder)
    responder.raised_at = moment.now if channels else None
    for channel in channels:
        queue_for(incident, moment, responder, "callout", channel)


def lower_order(incident: Incident, moment: Moment, responder: Responder, order: Order) -> None:
    """Gives a person a weaker order. A yes to going counts as a yes to standing by. The caller saves and tells them."""
    knew = was_reached(incident, responder)
    responder.order, responder.raised_at, responder.lowered_at = order, None, moment.now if knew else None
    responder.took_over_at = None
    if order == "inform":
        responder.missed_release |= (
            responder.answer is not None
        )  # the answer, dropped below, proved that they had heard
        responder.answer = responder.eta_minutes = responder.doubt = responder.relief = responder.left_for = None
        responder.asked_anew = responder.summoned = False
        responder.owes = ()


def follow_roles(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Corrects a person's order and post, after they have lost a role or one of their roles has got a weaker order."""
    if not responder.roles:
        return
    own = [role for role in responder.roles if incident.overview.roles[role].order == responder.order]
    if responder.relief and responder.relief.role not in own:
        void_answer(incident, moment, responder)
    if responder.post not in own:  # it is chosen anew, so that a role which still has their order comes first
        responder.post, responder.outgoing = None, False
    if not own:
        _leave_filled_roles(incident, responder)
    if responder.roles and not own:
        if is_stronger(order := strongest_order(incident, responder), responder.order):
            raise_order(incident, moment, responder, order)
        else:
            lower_order(incident, moment, responder, order)
    incident.muster.save(responder)


def _leave_filled_roles(incident: Incident, responder: Responder) -> None:
    """Takes a person's stronger roles from them if all are filled, so that the end of standing by is no order to go."""
    calls = (incident.overview.roles[role] for role in responder.roles)
    stronger = {call.role: call for call in calls if is_stronger(call.order, responder.order)}
    if any(call.standing != "filled" or call.covering or call.have < call.need for call in stronger.values()):
        return
    responder.former_roles = tuple(dict.fromkeys((*responder.former_roles, *stronger)))
    responder.roles = tuple(role for role in responder.roles if role not in stronger)
    responder.dormant = tuple(role for role in responder.dormant if role not in stronger)
    for call in stronger.values():
        call.roster_revision = -1  # if a place falls vacant, they are called as a newcomer would be


def review_destination(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Notes where a person is bound. If that has changed, they are no longer arrived, and get time to travel."""
    situation, was_bound_for = incident.overview.situation, responder.bound_for
    if not (responder.roles and responder.said_yes):
        responder.bound_for = None
        return
    responder.bound_for = (
        situation.location or "",
        destination(incident.plan, situation, directive_for(incident, responder)),
    )
    if was_bound_for not in (None, responder.bound_for):
        responder.answer, responder.moved_at = "coming", moment.now
        if responder.post and not responder.relief:
            start_anew(responder, responder.counts_for, moment.now)


def _reset(incident: Incident, responder: Responder, kept: Collection[str]) -> None:
    blank = Responder(responder.number, responder.person, since_message=len(incident.outbox))
    for field in blank.__struct_fields__:
        if field not in kept:
            setattr(responder, field, getattr(blank, field))
