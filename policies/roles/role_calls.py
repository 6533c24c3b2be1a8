"""Calling roles to an incident, at its start or later."""

from collections.abc import Mapping

from policies.outgoing import broadcast
from policies.plan.directives import Directive
from policies.roles import ladder, orders
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall


def call_roles(incident: Incident, moment: Moment, tasks: Mapping[str, orders.Task]) -> None:
    """Start each role at the foot of its ladder, whatever happened in an earlier call."""
    overview, first = incident.overview, len(incident.outbox)
    calls = [RoleCall(role, task.need, moment.now, first, task.directive) for role, task in tasks.items()]
    everyone = overview.roles | {call.role: call for call in calls}
    overview.roles = {role: everyone[role] for role in incident.plan.roles if role in everyone}
    _forgive_releases(incident, {call.role for call in calls})
    for call in calls:
        if call.directive != Directive():
            orders.log_order(incident, moment, call)
        if incident.plan.roles[call.role].via:
            call.next_step_at = moment.now + incident.plan.first_wait(call.role)
        else:
            ladder.climb(incident, moment, call, 0)
    broadcast.alert(incident, moment, "callout", [call.role for call in calls])


def _forgive_releases(incident: Incident, roles: set[str]) -> None:
    for responder in incident.muster.everyone if roles else ():
        if roles.intersection(responder.released_from):
            responder.released_from = tuple(role for role in responder.released_from if role not in roles)
            incident.muster.save(responder)
