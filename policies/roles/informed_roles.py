"""A role that is only informed. Its ladder is climbed just until somebody in it has been told."""

from collections.abc import Iterator
from itertools import islice

from config.sentences import sentence
from policies.attention import alarms
from policies.outgoing.queueing import briefings_to
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, HANDED_OVER, PENDING, Message
from policies.state.responder import Responder
from policies.state.role_call import RoleCall

PATIENCE = 30  # seconds: enough for a provider's first retry, or for its report that a message is lost
FIRST_IN_LINE = 20


def has_been_told(incident: Incident, responder: Responder) -> bool:
    return responder.answer is not None or any(one.state in HANDED_OVER for one in briefings_to(incident, responder))


def being_told_until(incident: Incident, moment: Moment, call: RoleCall) -> float | None:
    """Returns how long to wait for a message that may soon inform the role, whichever role it was sent for."""
    if call.order != "inform" or not call.wants_people:
        return None
    times: list[float] = []
    for responder in _members(incident, call):
        briefings = _briefings(incident, responder, call)
        for message in briefings:
            deadline = message.created_at + PATIENCE
            if message.state in HANDED_OVER:
                times.append(_trusted_at(message, briefings))
            elif message.stranded_at is not None or (message.state in PENDING and message.due_at < deadline):
                times.append(deadline)
    return min((at for at in times if at > moment.now), default=None)


def _members(incident: Incident, call: RoleCall) -> Iterator[Responder]:
    """Yields only the first few while a step's messages are leaving, or each send would cost a look at them all."""
    return islice(incident.muster.each(call.role), FIRST_IN_LINE if incident.outbox.holding[call.hold] else None)


def _briefings(incident: Incident, responder: Responder, call: RoleCall) -> list[Message]:
    """Returns a person's briefings, with those from before they were asked afresh for another role."""
    is_asked_anew = responder.missed_release and (responder.raised_at or responder.relief or call.state == "informed")
    messages = incident.outbox.to(responder.number, 0 if is_asked_anew else responder.since_message)
    return [message for message in messages if message.kind in BRIEFINGS]


def _trusted_at(message: Message, briefings: list[Message]) -> float:
    """Returns when a message that was handed over counts as told.

    Where one has been taken and then lost, the next needs a receipt or some time without bad news. Otherwise each
    retry would clear the alarm, and each loss would wake somebody again.
    """
    has_lost_one = any(one.lost_tries and one.line == message.line for one in briefings)
    return (message.handed_over_at or 0) + PATIENCE if has_lost_one and message.state != "delivered" else 0


def _knows(incident: Incident, moment: Moment, responder: Responder, call: RoleCall) -> bool:
    if responder.answer is not None:
        return True
    briefings = _briefings(incident, responder, call)
    return any(one.state in HANDED_OVER and _trusted_at(one, briefings) <= moment.now for one in briefings)


def review_informed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Marks the role as informed once one member has been told. If every message is lost, its next step is due now."""
    call.have = call.present = call.outgoing = call.incoming = 0
    members = incident.muster.each(call.role) if call.state == "informed" else _members(incident, call)
    if call.relayed_at is not None or any(_knows(incident, moment, one, call) for one in members):
        if call.state != "informed":
            call.state, call.filled_at = "informed", call.filled_at or moment.now
            incident.log(moment, "role_informed", sentence("{role} has been informed", role=incident.label(call.role)))
            alarms.clear(incident, moment, "role_unfilled", call.role)
        return
    if call.state == "informed":  # a receipt has shown that the message was lost
        call.state, call.filled_at = "calling", None
    if incident.plan.roles[call.role].via or incident.outbox.holding[call.hold]:
        return
    if call.state == "calling" and call.step >= 0 and (until := being_told_until(incident, moment, call)):
        call.handing_over, call.next_step_at = False, until
    elif call.next_step_at is not None:
        call.handing_over, call.next_step_at = False, moment.now  # there is no answer to wait for
