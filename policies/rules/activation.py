"""Starting an incident, and calling a role to one."""

from collections.abc import Iterable, Mapping

from config.refusals import Invalid
from policies.plan.schema import AXES, Plan
from policies.rules import broadcast, ladder, meetings, radio, status_calls
from policies.rules.relays import first_wait
from policies.situation import Situation, operator_text, roles_called
from policies.state.head import Head, RoleCall
from policies.state.incident import Incident, Moment


def activate(head: Head, plan: Plan, moment: Moment) -> Incident:
    incident, head.roster_revision = Incident(head, plan), moment.roster_revision
    facts = [f"{'Drill' if head.drill else 'Live'} activation {head.ref}: {summary(plan, head.situation)}"]
    if head.requested_by:
        facts.append(f"Requested by {head.requested_by}")
    facts += [f"{plan.first_report[field].label}: {value}" for field, value in head.first_report.items()]
    incident.log(moment, "activation", "\n".join(facts), moment.actor)
    incident.bulletins.issue("Alert", moment.now, head.situation)

    call_roles(incident, moment, roles_called(plan, head.situation))
    keep_rhythm(incident, moment)
    return incident


def keep_rhythm(incident: Incident, moment: Moment) -> None:
    """Have running just the meetings, status calls and patches that the plan has for the situation."""
    meetings.follow_plan(incident, moment)
    status_calls.follow_plan(incident, moment)
    radio.follow_plan(incident, moment)


def call_roles(incident: Incident, moment: Moment, roles: Iterable[str], need: int | None = None) -> None:
    """Start each role at the foot of its ladder, whatever happened in an earlier call."""
    head, calls = incident.head, [_new_call(incident, moment, role, need) for role in roles]
    everyone = head.roles | {call.role: call for call in calls}
    head.roles = {role: everyone[role] for role in incident.plan.roles if role in everyone}
    _forgive_releases(incident, {call.role for call in calls})
    for call in calls:
        if incident.plan.roles[call.role].via:
            call.next_step_at = moment.now + first_wait(incident, call.role)
        else:
            ladder.climb(incident, moment, call, 0)
    broadcast.alert(incident, moment, "callout", [call.role for call in calls])


def summary(plan: Plan, situation: Situation) -> str:
    """The situation in one line, for the log."""
    axes = ", ".join(label for axis in AXES if (label := plan.label(axis, situation.on(axis))))
    position = " ({:.4f}, {:.4f})".format(*situation.position) if situation.position else ""
    return f"{axes}{position}" + (f". {situation.text}" if situation.text else "")


def first_report(plan: Plan, given: Mapping[str, str]) -> dict[str, str]:
    """The answers to the plan's first-report questions, in its order. None is required: a call-out never waits."""
    for field in given:
        if field not in plan.first_report:
            raise Invalid("first_report", f"The plan has no first-report field {field[:80]!r}", plan.first_report)
    answers = {field: operator_text(given[field], "first_report") for field in plan.first_report if field in given}
    return {field: value for field, value in answers.items() if value}


def _new_call(incident: Incident, moment: Moment, role: str, given_need: int | None) -> RoleCall:
    need = given_need or incident.plan.roles[role].need_of(moment.roster.tiers(role, moment.now))
    return RoleCall(role, need, moment.now, len(incident.outbox))


def _forgive_releases(incident: Incident, roles: set[str]) -> None:
    for responder in incident.muster.everyone if roles else ():
        if roles.intersection(responder.released_from):
            responder.released_from = tuple(role for role in responder.released_from if role not in roles)
            incident.muster.save(responder)
