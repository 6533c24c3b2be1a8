"""Starting an incident."""

from config.sentences import joined, sentence
from policies.plan.directives import rules_by_role
from policies.plan.schema import AXES, Plan
from policies.plan.situation import Situation
from policies.rhythm import meetings, radio, status_calls
from policies.roles import orders
from policies.roles.role_calls import call_roles
from policies.state.incident import Incident, Moment
from policies.state.overview import Overview


def activate(overview: Overview, plan: Plan, moment: Moment) -> Incident:
    incident, overview.roster_revision = Incident(overview, plan), moment.roster_revision
    _log_activation(incident, moment)
    incident.bulletins.issue("Alert", moment.now, overview.situation)

    rules = rules_by_role(plan, overview.situation, moment.now)
    call_roles(incident, moment, {role: orders.task_by(incident, moment, role, rules[role]) for role in rules})
    keep_rhythm(incident, moment)
    return incident


def _log_activation(incident: Incident, moment: Moment) -> None:
    overview, plan = incident.overview, incident.plan
    situation = summary(plan, overview.situation)
    if overview.drill:
        text = sentence("Drill activation {ref}: {situation}", ref=overview.ref, situation=situation)
    else:
        text = sentence("Live activation {ref}: {situation}", ref=overview.ref, situation=situation)
    if overview.requested_by:
        text = joined("\n", (text, sentence("Requested by {name}", name=overview.requested_by)))
    report = "".join(f"\n{plan.first_report[field].label}: {value}" for field, value in overview.first_report.items())
    incident.log(moment, "activation", text, moment.actor, quote=report)


def keep_rhythm(incident: Incident, moment: Moment) -> None:
    """Starts and stops meetings, status calls and patches, so that they match the plan for the situation."""
    meetings.follow_plan(incident, moment)
    status_calls.follow_plan(incident, moment)
    radio.follow_plan(incident, moment)


def summary(plan: Plan, situation: Situation) -> str:
    """Returns the situation in one line, for the log."""
    axes = ", ".join(label for axis in AXES if (label := plan.label(axis, situation.on(axis))))
    position = " ({:.4f}, {:.4f})".format(*situation.position) if situation.position else ""
    places = "".join(f", {key}: {address}" for key, address in situation.places)
    return f"{axes}{position}{places}" + (f". {situation.text}" if situation.text else "")
