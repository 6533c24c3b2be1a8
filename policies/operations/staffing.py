"""What an operator does beyond the plan: adding a role or a person, calling a role again, and writing to roles."""

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from policies.outgoing import broadcast
from policies.people.callouts import ask_afresh, join_role
from policies.people.notifications import announce, send_update
from policies.plan.directives import Directive, directive_of
from policies.plan.free_text import one_line, operator_text
from policies.plan.schema import MAX_ORDER_TEXT, Order
from policies.plan.situation import option_named
from policies.roles import ladder, orders
from policies.roles.relays import update_relayers
from policies.roles.role_calls import call_roles
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall
from rosters.mentions import named
from rosters.person import Person


def add_role(
    incident: Incident,
    moment: Moment,
    role: str,
    need: int | None = None,
    order: Order | None = None,
    text: str | None = None,
    go_to: str | None = None,
) -> None:
    """Calls a further role. For a role that is called already, changes the need, order, text or place given."""
    incident.require_active()
    role = option_named("role", incident.plan.roles, role)
    call = incident.call(role)
    if call and (need, order, text, go_to) == (None, None, None, None):
        raise Conflict(sentence("{role} is called already", role=incident.label(role)))
    rules = orders.rules_in_force(incident, incident.overview.situation, moment.now).get(role, [])
    usual = orders.task_by(incident, moment, role, [rule for rule in rules if rule.order != "inform"])
    directive = call.directive if call else directive_of(rules) if rules else _usual_directive(incident, role, "go")
    if order and order != directive.order:
        directive = _usual_directive(incident, role, order)
    text = directive.text if text is None else one_line(text, "text", MAX_ORDER_TEXT)
    go_to = directive.go_to if go_to is None else one_line(go_to, "go_to", MAX_ORDER_TEXT)
    if need and directive.order == "inform":
        reason = sentence(
            "{role} is only informed, and fills no place; give it another order too", role=incident.label(role)
        )
        raise Invalid("need", reason)
    need = 0 if directive.order == "inform" else need or (call and call.need) or usual.need
    tasks = {role: orders.Task(Directive(directive.order, text, go_to), need)}
    if call:
        orders.assign_and_tell(incident, moment, tasks, moment.actor)
        return
    incident.log(moment, "role_added", sentence("{role} is added by hand", role=incident.label(role)), moment.actor)
    call_roles(incident, moment, tasks)
    update_relayers(incident, moment, role)


def _usual_directive(incident: Incident, role: str, order: Order) -> Directive:
    """Returns the order with the place that the plan gives this role for it, such as a crew's boathouse."""
    location = incident.overview.situation.location
    rules = [rule for rule in incident.plan.callouts if role in rule.roles and rule.order == order]
    rules = [rule for rule in rules if not rule.when.location or location in rule.when.location]
    return Directive(order, go_to=directive_of(rules).go_to if rules else "")


def add_person(incident: Incident, moment: Moment, person: Person, role: str | None = None) -> None:
    """Asks a person now, whatever their tier, and again at each later step of the role's ladder."""
    incident.require_active()
    call = direct_call(incident, role or _own_called_role(incident, person))
    responder = incident.muster.enrol(person)
    if call.role in responder.roles:
        raise Conflict(
            sentence("{name} is called as {role} already", name=named(person), role=incident.label(call.role))
        )
    text = sentence("{name} is added as {role}", name=named(person), role=incident.label(call.role))
    incident.log(moment, "person_added", text, moment.actor)
    was_called = bool(responder.roles)
    call.added = (*call.added, responder.number)
    join_role(incident, moment, responder, call.role)
    if was_called:
        send_update(incident, moment, responder)
    else:
        ask_afresh(incident, moment, responder, call)


def call_again(incident: Incident, moment: Moment, role: str) -> None:
    """Restart a ladder for those who have not answered. A role that is filled takes only its first step."""
    incident.require_active()
    call = incident.called(role)
    if call.relayed_at is not None:
        raise Conflict(sentence("{role} has been told already", role=incident.label(call.role)))
    incident.log(moment, "call_again", sentence("{role} is called again", role=incident.label(call.role)), moment.actor)
    ladder.rewind(incident, moment, call, by_hand=True)
    if incident.plan.roles[call.role].via:
        update_relayers(incident, moment, call.role)
    else:
        ladder.climb(incident, moment, call, 0)
        broadcast.alert(incident, moment, "callout", [call.role])


def message_roles(incident: Incident, moment: Moment, roles: list[str], text: str) -> None:
    """Sends an operator's text to the named roles, or to every called role if none is named."""
    incident.require_active()
    roles = list(dict.fromkeys(incident.called(role).role for role in roles)) or [c.role for c in incident.calls()]
    if not (note := operator_text(text)):
        raise Invalid("text", sentence("The message is empty"))
    heading = sentence("To {roles}", roles=", ".join(map(incident.label, roles)))
    incident.log(moment, "announcement", heading, moment.actor, quote=f": {note}")
    # A relayed role hears through the role that notifies it.
    reached = [incident.plan.roles[role].via or role for role in roles]
    announce(incident, moment, incident.muster.members(*reached), "message", note)
    broadcast.publish_note(incident, moment, "message", roles, note)


def direct_call(incident: Incident, role: str) -> RoleCall:
    """Returns the call of a role that has people of its own. Refuses a relayed role."""
    call = incident.called(role)
    if via := incident.plan.roles[call.role].via:
        raise Conflict(
            sentence(
                "{role} is notified by {via}, and has no people here",
                role=incident.label(call.role),
                via=incident.label(via),
            )
        )
    return call


def _own_called_role(incident: Incident, person: Person) -> str:
    called = [call.role for call in incident.calls() if not incident.plan.roles[call.role].via]
    own = [held.role for held in person.roles if held.role in called]
    own.sort(key=lambda role: incident.overview.roles[role].order == "inform")
    if not own:
        raise Invalid("role", sentence("Say which role to call {name} as", name=named(person)), called)
    return own[0]
