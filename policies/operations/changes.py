"""A change of stage, colour, location, phase, text, places or first report."""

from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from config.sentences import sentence
from policies.operations.activation import keep_rhythm, summary
from policies.outgoing import broadcast
from policies.people.callouts import ask_afresh
from policies.people.notifications import send_update
from policies.plan.schema import AXES
from policies.plan.situation import Situation, describe, is_upgrade, with_places
from policies.record import first_report
from policies.roles import ladder, orders
from policies.roles.orders import Task
from policies.roles.releases import drop_roles
from policies.roles.role_calls import call_roles
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall
from policies.units import unit_reports


class Change(Struct, frozen=True):
    """What the operator gave. Whatever is left out stays as it is."""

    axes: Mapping[str, str | None]
    text: str | None = None
    position: tuple[float, float] | None = None
    places: Mapping[str, str] = {}
    first_report: Mapping[str, str] = {}


def change(incident: Incident, moment: Moment, given: Change) -> None:
    incident.require_active()
    overview, plan, before = incident.overview, incident.plan, incident.overview.situation
    after, report_sent = _situation_after(incident, given), first_report.as_sent(incident)
    first_report.complete(incident, moment, given.first_report)
    if after == before and first_report.as_sent(incident) == report_sent:
        return
    already_asked = [responder for responder in incident.muster.everyone if responder.roles]
    upgrade, kept = is_upgrade(plan, before, after), [call.role for call in incident.calls()]
    if after != before:
        overview.situation = after
        incident.log(moment, "change", sentence("Changed to {situation}", situation=summary(plan, after)), moment.actor)
        incident.bulletins.issue("Update", moment.now, after)
    if after.location != before.location:
        unit_reports.follow_location(incident, moment)
    if (after.location, after.places) != (before.location, before.places):
        overview.moved_at = moment.now
        for responder in (one for one in already_asked if one.said_yes):
            incident.muster.touch(responder)
    if any(after.on(axis) != before.on(axis) for axis in AXES):  # a mere new text must not bring in later hours' rules
        _follow_the_rules(incident, moment, before, upgrade)
    for responder in already_asked:
        if responder.roles and responder.unreachable and upgrade:
            ask_afresh(incident, moment, responder, overview.roles[responder.roles[0]])
        if responder.roles:
            send_update(incident, moment, responder)
    broadcast.alert(incident, moment, "update", filter(incident.call, kept))
    keep_rhythm(incident, moment)


def _follow_the_rules(incident: Incident, moment: Moment, before: Situation, upgrade: bool) -> None:
    """Calls, re-orders and releases roles, so that they match the plan's rules for the new situation."""

    def tasks(situation: Situation, at: float) -> dict[str, Task]:
        rules = orders.rules_in_force(incident, situation, at)
        return {role: orders.task_by(incident, moment, role, rules[role]) for role in rules}

    overview = incident.overview
    matched, matches = tasks(before, overview.rules_read_at), tasks(overview.situation, moment.now)
    overview.judged_at = moment.now
    # A role that was released by hand stays released, unless things have got worse.
    added = {role: one for role, one in matches.items() if not incident.call(role) and (upgrade or role not in matched)}
    # Real plans have gaps, so an upgrade releases nobody.
    dropped = [] if upgrade else [role for role in matched if role not in matches and incident.call(role)]
    kept = [call for call in incident.calls() if call.role in matches]
    # Calling comes first, so that someone who moves from one role to another keeps their order and their answer.
    call_roles(incident, moment, added)
    orders.assign(
        incident, moment, {c.role: _task_after(c, matched.get(c.role), matches[c.role], upgrade) for c in kept}
    )
    for call in incident.calls() if upgrade else ():
        if call.state == "unfilled":  # the update is then its first step's text
            ladder.rewind(incident, moment, call)
    drop_roles(incident, moment, dropped)


def _task_after(call: RoleCall, before: Task | None, after: Task, upgrade: bool) -> Task:
    """Returns a called role's task after a change.

    An upgrade weakens nothing. What an operator has set by hand stays, unless the plan's rules for the role have
    changed.
    """
    if upgrade or before is None:
        stands = before is not None and before.directive == after.directive and call.order == after.directive.order
        keeps_need = before is not None and before.need == after.need and call.need > 0
        task = Task(call.directive if stands else after.directive, call.need if keeps_need else after.need)
        return orders.at_least(call, task)
    stands = before.directive == after.directive or before.directive.order == after.directive.order != call.order
    directive = call.directive if stands else after.directive
    need = call.need if before.need == after.need else after.need
    return Task(directive, 0 if directive.order == "inform" else need or after.need or call.need)


def _situation_after(incident: Incident, given: Change) -> Situation:
    plan, before = incident.plan, incident.overview.situation
    axes: dict[str, str | None] = {axis: (given.axes.get(axis) or "").strip() or before.on(axis) for axis in AXES}
    after = describe(plan, axes, before.text if given.text is None else given.text, given.position)
    if after.location == before.location:  # or the old coordinates would send people to where the ship no longer is
        after = replace(after, position=given.position or before.position, places=before.places)
    return with_places(plan, after, given.places)
