"""Handing a post from one person to another, on the word of an operator."""

from config.channels import CALL_CHANNELS
from config.refusals import Conflict, Invalid
from config.sentences import joined, sentence
from policies.operations.staffing import direct_call
from policies.outgoing import broadcast
from policies.outgoing.queueing import queue_for
from policies.people.answers import answer
from policies.people.callouts import join_role
from policies.people.notifications import announce, channels_used, send_update, was_reached
from policies.people.personal_orders import directive_for
from policies.people.punctuality import start_anew
from policies.people.shifts import send_to_rest
from policies.plan.free_text import operator_text
from policies.roles import reliefs
from policies.roles.releases import release_from_roles
from policies.roles.reliefs import handover_words
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named
from rosters.person import Person


def hand_over(
    incident: Incident, moment: Moment, role: str, to: Person, from_id: str | None = None, text: str = ""
) -> None:
    """Gives a post to a successor, who has agreed and so counts at once. Everyone else is told who now holds it."""
    incident.require_active()
    role, text = direct_call(incident, role).role, operator_text(text)
    if incident.overview.roles[role].order == "inform":
        raise Conflict(sentence("{role} is only informed, so nobody holds it", role=incident.label(role)))
    holder = _holder(incident, role, from_id)
    if holder.person.id == to.id:
        raise Conflict(sentence("{name} holds that post already", name=to.name))
    successor = incident.muster.enrol(to)
    note = str(words := joined("\n", (handover_words(incident.label(role), holder.person, to), text)))
    incident.log(moment, "handover", words, moment.actor)
    knew = bool(successor.roles) and was_reached(incident, successor)
    call = incident.overview.roles[role]
    call.added = tuple(dict.fromkeys((*call.added, successor.number)))  # the roster may not give them the role
    join_role(incident, moment, successor, role)
    successor.relief, successor.order = None, call.order
    successor.on_duty_at = successor.took_over_at = moment.now
    successor.dormant = tuple(other for other in successor.dormant if other != role)
    if successor.answer != "arrived" or successor.left_for:
        answer(incident, moment, successor, "coming", by=sentence("handover"))
    successor.accepted_until = successor.expected_at
    start_anew(successor, (role,), moment.now)
    successor.post = successor.told_post = role
    successor.counts_for = tuple(dict.fromkeys((*successor.counts_for, role)))
    incident.muster.save(successor)
    if holder.roles == (role,):
        send_to_rest(incident, moment, holder, role)
    former = directive_for(incident, holder)
    release_from_roles(incident, moment, holder, (role,), note)
    if holder.roles and directive_for(incident, holder) != former:
        send_update(incident, moment, holder)
    for channel in channels_used(incident, moment, successor):
        # A spoken call-out only asks, and is taken back from someone who has answered.
        queue_for(incident, moment, successor, "update" if knew or channel in CALL_CHANNELS else "callout", channel)
    announce(incident, moment, incident.muster.everyone, "handover", note)
    broadcast.publish_note(incident, moment, "handover", [call.role for call in incident.calls()], note)


def record_take_over(incident: Incident, moment: Moment, person_id: str, from_id: str | None = None) -> None:
    """Lets a relief take over now, without waiting for the time of the handover or for their check-in."""
    incident.require_active()
    relief = incident.responder(person_id)
    if not (relief.relief and relief.post):
        raise Conflict(sentence("{name} is not waiting to take over a post", name=named(relief.person)))
    call = incident.overview.roles[relief.post]
    holders = reliefs.outgoing_holders(incident, call)
    holder = next((one for one in holders if from_id in (None, one.person.id)), None)
    if from_id and holder is None:
        waiting = (one.person.id for one in holders[:20])
        reason = sentence(
            "{id} is not waiting to be relieved as {role}", id=repr(from_id[:80]), role=incident.label(call.role)
        )
        raise Invalid("from", reason, waiting)
    if relief.answer != "arrived":
        answer(incident, moment, relief, "arrived", by=sentence("handover"))
    reliefs.take_over(incident, moment, call, relief, holder, moment.actor)


def _holder(incident: Incident, role: str, person_id: str | None) -> Responder:
    members = incident.muster.members(role)
    if person_id:
        holders = [responder for responder in members if responder.person.id == person_id]
    else:
        holders = reliefs.outgoing_holders(incident, incident.overview.roles[role])[:1]
        holders = holders or [responder for responder in members if responder.post == role and not responder.relief]
    if len(holders) != 1:
        reason = sentence("Say who hands over {role}", role=incident.label(role))
        raise Invalid("from", reason, (one.person.id for one in members[:20]))
    return holders[0]
