"""Relayed roles, which Tocsin does not message: the people of their `via` role notify them."""

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from policies.people.notifications import send_update
from policies.plan.directives import destination
from policies.plan.schema import Order
from policies.plan.situation import option_named
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from policies.state.role_call import RoleCall


def relays_of(incident: Incident, roles: tuple[str, ...]) -> list[RoleCall]:
    """The called roles that someone holding `roles` has to notify, confirmed or not."""
    return [call for call in incident.calls() if incident.plan.roles[call.role].via in roles]


def update_relayers(incident: Incident, moment: Moment, role: str) -> None:
    """Sends an update to those who notify this role, after it was added, changed or released."""
    via = incident.plan.roles[role].via
    for responder in incident.muster.members(via) if via else ():
        send_update(incident, moment, responder)


def reopen_if_outdated(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Reopens a confirmed relay if its order, text or place has changed, since that has to be passed on too."""
    if call.relayed_at is None:
        return
    now_due = _to_pass_on(incident, call)
    was_told, call.relayed_as = call.relayed_as or now_due, now_due  # format 0001 did not keep it
    if was_told != now_due:
        call.relayed_at, call.state, call.have = None, "calling", 0
        call.next_step_at = moment.now + incident.plan.first_wait(call.role)
        text = sentence("{role} has to be told of the change", role=incident.label(call.role))
        incident.log(moment, "role_reopened", text)


def _to_pass_on(incident: Incident, call: RoleCall) -> tuple[Order, str, str]:
    return call.order, call.directive.text, destination(incident.plan, incident.overview.situation, call.directive)


def confirm_relay(incident: Incident, moment: Moment, role: str, by: Responder | None = None) -> None:
    """Record that a `via` role has been told, on the word of a coordinator or of the person who told them."""
    incident.require_active()
    role = option_named("role", incident.plan.roles, role)
    via = incident.plan.roles[role].via
    if via is None:
        relayed = [key for key, other in incident.plan.roles.items() if other.via]
        reason = sentence("{role} is called directly, not through another role", role=incident.label(role))
        raise Invalid("role", reason, relayed)
    call = incident.called(role)
    if by and via not in by.roles:
        raise Conflict(sentence("{role} is notified by {via}", role=incident.label(role), via=incident.label(via)))
    if call.relayed_at is None:
        call.relayed_at, call.relayed_as = moment.now, _to_pass_on(incident, call)
        text = sentence("{role} has been told", role=incident.label(role))
        incident.log(moment, "relay", text, by.person if by else moment.actor)
