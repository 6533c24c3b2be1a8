"""Mutual aid: the plan's rules that call further roles when one is unfilled. Each applies once for each shortage."""

from config.sentences import sentence
from policies.plan.directives import is_in_force
from policies.plan.schema import Callout
from policies.roles import orders
from policies.roles.relays import update_relayers
from policies.roles.role_calls import call_roles
from policies.state.incident import Incident, Moment


def call_aid(incident: Incident, moment: Moment) -> bool:
    """Applies the first mutual-aid rule that is due. Returns False if none is."""
    for number, rule in incident.plan.aid_rules.items():
        calls = filter(None, map(incident.call, rule.when.short))
        short = [call for call in calls if call.standing == "unfilled" and number not in call.aided_by]
        if short and is_in_force(incident.plan, rule, incident.overview.situation, moment.now):
            for call in short:
                call.aided_by += (number,)
            labels = ", ".join(incident.label(call.role) for call in short)
            aid = ", ".join(map(incident.label, rule.roles))
            incident.log(moment, "mutual_aid", sentence("{role} is short: calling {roles}", role=labels, roles=aid))
            _call(incident, moment, number, rule)
            return True
    return False


def _call(incident: Incident, moment: Moment, number: int, rule: Callout) -> None:
    new = [role for role in rule.roles if not incident.call(role)]
    called = [incident.overview.roles[role] for role in rule.roles if role not in new]
    for call in called:
        call.aid += (number,) * (number not in call.aid)
    rules = orders.rules_in_force(incident, incident.overview.situation, incident.overview.rules_read_at)
    tasks = {
        one.role: orders.at_least(one, orders.task_by(incident, moment, one.role, rules[one.role])) for one in called
    }
    orders.assign_and_tell(incident, moment, tasks)
    call_roles(incident, moment, {role: orders.task_by(incident, moment, role, [rule]) for role in new})
    for role in new:
        incident.overview.roles[role].aid = (number,)
        update_relayers(incident, moment, role)
