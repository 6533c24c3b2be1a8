"""The alarm for a role that is short of people, or whose relay has not been confirmed."""

from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.attention.outages import has_failed_role
from policies.roles import ladder
from policies.state.incident import Incident, Moment
from policies.state.role_call import RoleCall


def report_if_owed(incident: Incident, moment: Moment, call: RoleCall) -> None:
    """Raises or rewords a role's alarm, once its ladder has reached a report or has run out."""
    report_to = tuple(dict.fromkeys(ladder.reports_reached(incident, call)))
    if not report_to and call.state != "unfilled":
        return
    text = _what_is_lacking(incident, moment, call)
    if has_failed_role(incident, moment, call.role):
        text = joined(". ", (text, sentence("The provider failed, so some have not had their call-out")))
    alarm = alarms.raise_alarm(incident, moment, "role_unfilled", call.role, text, role=call.role)
    if (alarm.text, alarm.report_to) != (str(text), report_to):
        if set(report_to) - set(alarm.report_to):
            alarm.reports, alarm.woken_at = 0, None
        alarm.reword(text)
        alarm.report_to = report_to
        incident.alarms.save(alarm)


def _what_is_lacking(incident: Incident, moment: Moment, call: RoleCall) -> Sentence:
    role = incident.label(call.role)
    if call.relief_at is not None:
        due = incident.clock_time(call.relief_at, call.relief_at)
        return sentence("{role} has no relief for {time}", role=role, time=due)
    is_unrostered = not moment.roster.tiers(call.role, moment.now)
    if call.order == "inform" and is_unrostered:
        return sentence("{role} could not be informed: nobody on the roster can be called for it", role=role)
    if call.order == "inform":
        return sentence("{role} could not be informed: no message has reached anyone in it", role=role)
    if is_unrostered:
        return sentence("{role} is not filled: nobody on the roster can be called for it", role=role)
    if call.order == "stand-by":
        return sentence(
            "{role} is not filled: it needs {need}, and too few of those called can stand by", role=role, need=call.need
        )
    return sentence(
        "{role} is not filled: it needs {need}, and too few of those called are coming", role=role, need=call.need
    )


def settle_relay(incident: Incident, moment: Moment, call: RoleCall) -> None:
    incident.timers.set("relay", call.role, call.next_step_at if call.state == "calling" else None)
    if call.state == "unfilled":
        via = incident.label(incident.plan.roles[call.role].via or "")
        text = sentence("{via} has not confirmed telling {role}", via=via, role=incident.label(call.role))
        alarms.raise_alarm(incident, moment, "role_unfilled", call.role, text, role=call.role)
