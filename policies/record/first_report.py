"""The answers to the plan's first-report questions. None is required: a call-out never waits."""

from collections.abc import Mapping

from config.refusals import Invalid
from config.sentences import sentence
from policies.plan.free_text import operator_text
from policies.plan.schema import Plan
from policies.state.incident import Incident, Moment


def checked(plan: Plan, given: Mapping[str, str]) -> dict[str, str]:
    """Validates the answers, and returns those that are not empty in the plan's order."""
    for field in given:
        if field not in plan.first_report:
            reason = sentence("The plan has no first-report field {field}", field=repr(field[:80]))
            raise Invalid("first_report", reason, plan.first_report)
    answers = {field: operator_text(given[field], "first_report") for field in plan.first_report if field in given}
    return {field: value for field, value in answers.items() if value}


def complete(incident: Incident, moment: Moment, given: Mapping[str, str]) -> None:
    """Merges answers into the first report. An empty answer removes the earlier one."""
    before = incident.overview.first_report
    after = incident.overview.first_report = checked(incident.plan, {**before, **given})
    fields = incident.plan.first_report.items()
    if lines := [f"{one.label}: {after.get(key, '-')}" for key, one in fields if after.get(key) != before.get(key)]:
        quote = "".join(f"\n{line}" for line in lines)
        incident.log(moment, "first_report", sentence("The first report is updated"), moment.actor, quote=quote)


def as_sent(incident: Incident) -> tuple[tuple[str, str], ...]:
    """Returns the answers that the plan includes in messages."""
    return tuple(pair for pair in incident.overview.first_report.items() if incident.plan.first_report[pair[0]].send)
