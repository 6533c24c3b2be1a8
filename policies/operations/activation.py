"""Starting an incident, and calling a role to one."""

from collections.abc import Mapping

from policies.outgoing import broadcast
from policies.plan.directives import Directive, rules_by_role
from policies.plan.schema import AXES, Plan
from policies.plan.situation import Situation
from policies.rhythm import meetings, radio, status_calls
from policies.roles import ladder, orders
from policies.roles.relays import first_wait
from policies.state.incident import Incident, Moment
from policies.state.overview import Head, RoleCall


def activate(head: Head, plan: Plan, moment: Moment) -> Incident:
    incident, head.roster_revision = Incident(head, plan), moment.roster_revision
    facts = [f"{'Drill' if head.drill else 'Live'} activation {head.ref}: {summary(plan, head.situation)}"]
    if head.requested_by:
        facts.append(f"Requested by {head.requested_by}")
    facts += [f"{plan.first_report[field].label}: {value}" for field, value in head.first_report.items()]
    incident.log(moment, "activation", "\n".join(facts), moment.actor)
    incident.bulletins.issue("Alert", moment.now, head.situation)

    rules = rules_by_role(plan, head.situation, moment.now)
    call_roles(incident, moment, {role: orders.task_by(incident, moment, role, rules[role]) for role in rules})
    keep_rhythm(incident, moment)
    return incident


def keep_rhythm(incident: Incident, moment: Moment) -> None:
    """Have running just the meetings, status calls and patches that the plan has for the situation."""
    meetings.follow_plan(incident, moment)
    status_calls.follow_plan(incident, moment)
    radio.follow_plan(incident, moment)


def call_roles(incident: Incident, moment: Moment, tasks: Mapping[str, orders.Task]) -> None:
    """Start each role at the foot of its ladder, whatever happened in an earlier call."""
    head, first = incident.head, len(incident.outbox)
    calls = [RoleCall(role, task.need, moment.now, first, task.directive) for role, task in tasks.items()]
    everyone = head.roles | {call.role: call for call in calls}
    head.roles = {role: everyone[role] for role in incident.plan.roles if role in everyone}
    _forgive_releases(incident, {call.role for call in calls})
    for call in calls:
        if call.directive != Directive():
            incident.log(moment, "order", f"{incident.label(call.role)}: {orders.in_words(incident, call.directive)}")
        if incident.plan.roles[call.role].via:
            call.next_step_at = moment.now + first_wait(incident, call.role)
        else:
            ladder.climb(incident, moment, call, 0)
    broadcast.alert(incident, moment, "callout", [call.role for call in calls])


def summary(plan: Plan, situation: Situation) -> str:
    """The situation in one line, for the log."""
    axes = ", ".join(label for axis in AXES if (label := plan.label(axis, situation.on(axis))))
    position = " ({:.4f}, {:.4f})".format(*situation.position) if situation.position else ""
    places = "".join(f", {key}: {address}" for key, address in situation.places)
    return f"{axes}{position}{places}" + (f". {situation.text}" if situation.text else "")


def _forgive_releases(incident: Incident, roles: set[str]) -> None:
    for responder in incident.muster.everyone if roles else ():
        if roles.intersection(responder.released_from):
            responder.released_from = tuple(role for role in responder.released_from if role not in roles)
            incident.muster.save(responder)
