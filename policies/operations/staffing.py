"""What an operator does beyond the plan: adding a role or a person, calling again, and handing a post over."""

from config.channels import CALL_CHANNELS
from config.refusals import Conflict, Invalid
from config.sentences import sentence
from policies.outgoing import broadcast
from policies.outgoing.queueing import queue_for
from policies.people.answers import answer
from policies.people.callouts import ask_afresh, join
from policies.people.notifications import announce, channels_used, update, was_reached
from policies.people.personal_orders import directive_for
from policies.people.punctuality import start_anew
from policies.people.shifts import send_to_rest
from policies.plan.directives import Directive, directive_of
from policies.plan.schema import MAX_ORDER_TEXT, Order
from policies.plan.situation import one_line, operator_text, option_named
from policies.roles import ladder, orders, reliefs
from policies.roles.relays import update_relayers
from policies.roles.releases import relieve
from policies.roles.role_calls import call_roles
from policies.state.incident import Incident, Moment
from policies.state.overview import RoleCall
from policies.state.responder import Responder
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
    """For a role that is called already, this sets what is given."""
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
    """With the place that the plan gives the role under this order: a boat's crew is not sent to the muster."""
    location = incident.overview.situation.location
    rules = [rule for rule in incident.plan.callouts if role in rule.roles and rule.order == order]
    rules = [rule for rule in rules if not rule.when.location or location in rule.when.location]
    return Directive(order, go_to=directive_of(rules).go_to if rules else "")


def add_person(incident: Incident, moment: Moment, person: Person, role: str | None = None) -> None:
    """They are asked now, whatever their tier, and again at each later step of the role's ladder."""
    incident.require_active()
    call = _direct_call(incident, role or _own_called_role(incident, person))
    responder = incident.muster.enrol(person)
    if call.role in responder.roles:
        raise Conflict(sentence("{name} is called as {role} already", name=person.name, role=incident.label(call.role)))
    text = sentence("{name} is added as {role}", name=person.name, role=incident.label(call.role))
    incident.log(moment, "person_added", text, moment.actor)
    was_called = bool(responder.roles)
    call.added = (*call.added, responder.number)
    join(incident, moment, responder, call.role)
    if was_called:
        update(incident, moment, responder)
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


def hand_over(
    incident: Incident, moment: Moment, role: str, to: Person, from_id: str | None = None, text: str = ""
) -> None:
    """The successor has agreed, so they count at once. Everyone else is told who now holds the post."""
    incident.require_active()
    role, text = _direct_call(incident, role).role, operator_text(text)
    if incident.overview.roles[role].order == "inform":
        raise Conflict(sentence("{role} is only informed, so nobody holds it", role=incident.label(role)))
    holder = _holder(incident, role, from_id)
    if holder.person.id == to.id:
        raise Conflict(sentence("{name} holds that post already", name=to.name))
    successor = incident.muster.enrol(to)
    note = f"{incident.label(role)}: {holder.person.name} -> {to.name}" + (text and f"\n{text}")
    incident.log(moment, "handover", note, moment.actor)
    knew = bool(successor.roles) and was_reached(incident, successor)
    call = incident.overview.roles[role]
    call.added = tuple(dict.fromkeys((*call.added, successor.number)))  # the roster may not give them the role
    join(incident, moment, successor, role)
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
    relieve(incident, moment, holder, (role,), note)
    if holder.roles and directive_for(incident, holder) != former:
        update(incident, moment, holder)
    for channel in channels_used(incident, moment, successor):
        # A spoken call-out only asks, and is taken back from someone who has answered.
        queue_for(incident, moment, successor, "update" if knew or channel in CALL_CHANNELS else "callout", channel)
    announce(incident, moment, incident.muster.everyone, "handover", note)
    broadcast.pass_on(incident, moment, "handover", [call.role for call in incident.calls()], note)


def record_take_over(incident: Incident, moment: Moment, person_id: str, from_id: str | None = None) -> None:
    """The handover to a relief who was found, without waiting for its time or for their check-in."""
    incident.require_active()
    relief = incident.responder(person_id)
    if not (relief.relief and relief.post):
        raise Conflict(sentence("{name} is not waiting to take over a post", name=relief.person.name))
    call = incident.overview.roles[relief.post]
    holders = reliefs.outgoing(incident, call)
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


def message_roles(incident: Incident, moment: Moment, roles: list[str], text: str) -> None:
    """To every called role, if none is named."""
    incident.require_active()
    roles = list(dict.fromkeys(incident.called(role).role for role in roles)) or [c.role for c in incident.calls()]
    if not (note := operator_text(text)):
        raise Invalid("text", sentence("The message is empty"))
    heading = sentence("To {roles}", roles=", ".join(map(incident.label, roles)))
    incident.log(moment, "announcement", heading, moment.actor, quote=f": {note}")
    # A relayed role hears through the role that notifies it.
    reached = [incident.plan.roles[role].via or role for role in roles]
    announce(incident, moment, incident.muster.members(*reached), "message", note)
    broadcast.pass_on(incident, moment, "message", roles, note)


def _direct_call(incident: Incident, role: str) -> RoleCall:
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
        raise Invalid("role", sentence("Say which role to call {name} as", name=person.name), called)
    return own[0]


def _holder(incident: Incident, role: str, person_id: str | None) -> Responder:
    members = incident.muster.members(role)
    if person_id:
        holders = [responder for responder in members if responder.person.id == person_id]
    else:
        holders = reliefs.outgoing(incident, incident.overview.roles[role])[:1]
        holders = holders or [responder for responder in members if responder.post == role and not responder.relief]
    if len(holders) != 1:
        reason = sentence("Say who hands over {role}", role=incident.label(role))
        raise Invalid("from", reason, (one.person.id for one in members[:20]))
    return holders[0]
