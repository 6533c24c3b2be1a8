"""A role that is only informed. Its ladder is climbed just until somebody in it has been told."""

from config.sentences import sentence
from policies.attention import alarms
from policies.outgoing.queueing import briefings_to
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, HANDED_OVER
from policies.state.responder import Responder
from policies.state.role_call import RoleCall


def has_been_told(incident: Incident, responder: Responder) -> bool:
    return responder.answer is not None or any(one.state in HANDED_OVER for one in briefings_to(incident, responder))


def _knows(incident: Incident, responder: Responder, call: RoleCall) -> bool:
    """Whether a person has been told of the incident, even if they have since been asked afresh for another role."""
    is_asked_anew = responder.missed_release and (responder.raised_at or responder.relief or call.state == "informed")
    earlier = incident.outbox.to(responder.number, 0) if is_asked_anew else ()
    return has_been_told(incident, responder) or any(m.kind in BRIEFINGS and m.state in HANDED_OVER for m in earlier)


def review_informed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Marks the role as informed once one member has been told. If every message is lost, its next step is due now."""
    call.have = call.present = call.outgoing = call.incoming = 0
    is_relayed, is_on_its_way = incident.plan.roles[call.role].via, incident.outbox.holding[call.hold] > 0
    if is_on_its_way and moment.now < (call.next_step_at or 0) and call.state == "calling":
        return
    if call.relayed_at is not None or any(_knows(incident, one, call) for one in incident.muster.each(call.role)):
        if call.state != "informed":
            call.state, call.filled_at = "informed", call.filled_at or moment.now
            incident.log(moment, "role_informed", sentence("{role} has been informed", role=incident.label(call.role)))
            alarms.clear(incident, moment, "role_unfilled", call.role)
        return
    if call.state == "informed":  # a receipt has shown that the message was lost
        call.state, call.filled_at = "calling", None
    if not (is_relayed or is_on_its_way) and call.next_step_at is not None:
        call.handing_over, call.next_step_at = False, moment.now  # there is no answer to wait for
