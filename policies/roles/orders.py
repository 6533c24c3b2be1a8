"""The order and the need of each role: what the plan says of them now, and what follows when they change."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec import Struct

from config.sentences import joined, sentence
from policies.attention import alarms
from policies.outgoing import broadcast
from policies.people.notifications import send_update
from policies.people.personal_orders import follow_roles, raise_order
from policies.plan.directives import Directive, destination, directive_of, is_in_force, is_stronger, need_of
from policies.plan.schema import Callout
from policies.plan.situation import Situation
from policies.roles import ladder
from policies.roles.relays import update_relayers
from policies.state.incident import DAEMON, Incident, Moment
from policies.state.role_call import RoleCall

_IN_WORDS = {"go": sentence("go"), "stand-by": sentence("stand by"), "inform": sentence("only informed")}


class Task(Struct, frozen=True):
    """All that the rules, or an operator, ask of one role."""

    directive: Directive
    need: int


def rules_in_force(incident: Incident, situation: Situation, at: float) -> dict[str, list[Callout]]:
    """Returns the plan's call-out rules that apply, by role, in the plan's order.

    A called role also keeps the rules of the hours in which it was called and got its order, so the passing of time
    sends nobody home.
    """
    plan, found = incident.plan, defaultdict[str, list[Callout]](list)
    for number, rule in enumerate(plan.callouts):
        for role in rule.roles if rule.when.short or situation.matches(rule.when) else ():
            call = incident.call(role)
            if rule.when.short:
                applies = call is not None and number in call.aid
            else:
                times = (at, call.called_at, call.ordered_at or call.called_at) if call else (at,)
                applies = any(is_in_force(plan, rule, situation, time) for time in times)
            found[role] += [rule] * applies
    return {role: found[role] for role in plan.roles if found[role]}


def task_by(incident: Incident, moment: Moment, role: str, rules: Sequence[Callout]) -> Task:
    """Returns the task that these rules give a role. With no rules, it is to go, with the role's usual need."""
    first_tier = next(iter(moment.roster.tiers(role, moment.now).values()), ())
    return Task(directive_of(rules) if rules else Directive(), need_of(incident.plan, role, rules, len(first_tier)))


def at_least(call: RoleCall, task: Task) -> Task:
    """Returns the task, with the role's present order or need wherever that is stronger."""
    is_weaker = is_stronger(call.order, task.directive.order)
    return Task(call.directive if is_weaker else task.directive, max(call.need, task.need))


def assign(incident: Incident, moment: Moment, tasks: Mapping[str, Task], actor: str = DAEMON) -> list[str]:
    """Gives new tasks to roles that are called already.

    Returns the roles whose people have news, which the caller has to send.
    """
    calls = [incident.overview.roles[role] for role in tasks]
    changed = [call for call in calls if call.directive != tasks[call.role].directive]
    raised = [call for call in changed if is_stronger(tasks[call.role].directive.order, call.order)]
    for call in calls:
        _set_need(incident, moment, call, tasks[call.role].need, actor)
    for call in changed:
        _set_directive(incident, moment, call, tasks[call.role].directive, actor)
    for call in raised:
        for responder in incident.muster.members(call.role):
            raise_order(incident, moment, responder, call.order)
    for responder in incident.muster.members(*(call.role for call in changed)):
        follow_roles(incident, moment, responder)
    for call in raised:
        _call_afresh(incident, moment, call)
    return [call.role for call in changed]


def assign_and_tell(incident: Incident, moment: Moment, tasks: Mapping[str, Task], actor: str = DAEMON) -> None:
    roles = assign(incident, moment, tasks, actor)
    for responder in incident.muster.members(*roles):
        send_update(incident, moment, responder)
    for role in roles:
        update_relayers(incident, moment, role)
    broadcast.alert(incident, moment, "update", roles)


def log_order(incident: Incident, moment: Moment, call: RoleCall, actor: str = DAEMON) -> None:
    place = destination(incident.plan, incident.overview.situation, call.directive)
    order = joined(
        ". ", (_IN_WORDS[call.order], call.directive.text, place and sentence("Place: {place}", place=place))
    )
    incident.log(moment, "order", joined(": ", (incident.label(call.role), order)), actor)


def _set_need(incident: Incident, moment: Moment, call: RoleCall, need: int, actor: str) -> None:
    if need > call.need and (alarm := incident.alarms.open.get(("role_unfilled", call.role))):
        alarms.ask_attention_anew(incident, moment, alarm)
    if need and call.need and need != call.need:
        text = sentence("{role} now needs {count}", role=incident.label(call.role), count=need)
        incident.log(moment, "role_added", text, actor)
    call.need = need


def _set_directive(incident: Incident, moment: Moment, call: RoleCall, directive: Directive, actor: str) -> None:
    if directive.order != call.order:
        call.ordered_at = moment.now
        alarms.clear(incident, moment, "role_unfilled", call.role)
    if directive.order == "inform" and call.order != "inform":
        call.state, call.covering, call.relief_at = "calling", False, None
        ladder.rewind(incident, moment, call)  # or an ended ladder would never report that nobody was told
    call.directive = directive
    log_order(incident, moment, call, actor)


def _call_afresh(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Restarts a role's call-out after its order was raised, since a yes to the weaker order no longer counts."""
    call.state, call.covering, call.relayed_at, call.aided_by = "calling", False, None, ()
    call.have = call.present = 0
    call.filled_at = call.refilled_at = call.manned_at = incident.overview.promised_at = incident.overview.manned_at = (
        None
    )
    ladder.rewind(incident, moment, call)
    if not incident.plan.roles[call.role].via:
        ladder.climb(incident, moment, call, 0)
    broadcast.alert(incident, moment, "callout", [call.role])
