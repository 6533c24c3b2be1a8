"""Raising, reporting, acknowledging and clearing alarms."""

from config.refusals import NotFound
from policies.rules.queueing import queue_for
from policies.state.alarm import Alarm, AlarmKind
from policies.state.incident import Incident, Moment
from policies.state.message import MessageKind
from policies.state.responder import Responder

MAX_REPORTS = 3
REPORT_AGAIN_AFTER = 180
MAX_QUOTES = 5

# Nothing later shows that these are over, so acknowledging one ends it.
_CLEARED_BY_ACKNOWLEDGING: tuple[AlarmKind, ...] = (
    "agency_alert",
    "unclear_reply",
    "status_report",
    "need_help",
    "not_told",
    "opted_out",
    "internal_error",
)
_REPORTED_AS: dict[AlarmKind, MessageKind] = {"need_help": "help", "patch_unconfirmed": "patch"}


def raise_alarm(
    incident: Incident,
    moment: Moment,
    kind: AlarmKind,
    subject: str,
    text: str,
    *,
    role: str | None = None,
    responder: Responder | None = None,
    quote: str | None = None,
    renew: bool = False,
) -> Alarm:
    """Open an alarm unless it is open already. A further quote, or other words with `renew`, need attention anew."""
    alarm = incident.alarms.open.get((kind, subject))
    if alarm and quote is None and not (renew and text != alarm.text):
        return alarm
    if alarm is None:
        number = responder.number if responder else None
        alarm = Alarm(len(incident.alarms.all), kind, subject, text, moment.now, role, number)
    alarm.text, alarm.acknowledged_at, alarm.acknowledged_by = text, None, None
    if quote is not None:
        alarm.quotes = (*alarm.quotes, quote)[-MAX_QUOTES:]
        alarm.text = f"{text}: " + ", ".join(f"“{words}”" for words in alarm.quotes)
    incident.alarms.save(alarm)
    incident.log(moment, "alarm", alarm.text)
    return alarm


def clear(incident: Incident, moment: Moment, kind: AlarmKind, subject: str) -> None:
    if alarm := incident.alarms.open.get((kind, subject)):
        alarm.cleared_at = moment.now
        incident.alarms.save(alarm)
        incident.timers.cancel("report", str(alarm.number))
        incident.log(moment, "alarm_cleared", alarm.text)


def clear_all(incident: Incident, moment: Moment) -> None:
    for kind, subject in list(incident.alarms.open):
        clear(incident, moment, kind, subject)


def acknowledge(incident: Incident, moment: Moment, number: int, by: str | None = None) -> None:
    """Somebody is dealing with it: stop reporting it."""
    if not 0 <= number < len(incident.alarms.all):
        raise NotFound(f"Incident {incident.head.ref} has no alarm {number}")
    alarm = incident.alarms.all[number]
    if not needs_attention(alarm):
        return
    alarm.acknowledged_at, alarm.acknowledged_by = moment.now, by or moment.actor
    incident.alarms.save(alarm)
    incident.timers.cancel("report", str(number))
    incident.log(moment, "alarm_acknowledged", alarm.text, alarm.acknowledged_by)
    if alarm.kind in _CLEARED_BY_ACKNOWLEDGING:
        clear(incident, moment, alarm.kind, alarm.subject)


def needs_attention(alarm: Alarm) -> bool:
    return alarm.cleared_at is None and alarm.acknowledged_at is None


def report(incident: Incident, moment: Moment, alarm: Alarm, to_role: str) -> None:
    """Tell a role about an alarm by SMS and voice, and again until it is acknowledged or clears."""
    if to_role not in alarm.report_to and needs_attention(alarm):
        alarm.report_to += (to_role,)
        alarm.reports = 0
        _send_reports(incident, moment, alarm)


def report_again(incident: Incident, moment: Moment, alarm_number: str) -> None:
    _send_reports(incident, moment, incident.alarms.all[int(alarm_number)])


def _send_reports(incident: Incident, moment: Moment, alarm: Alarm) -> None:
    alarm.reports += 1
    incident.alarms.save(alarm)
    if alarm.reports < MAX_REPORTS:
        incident.timers.set("report", str(alarm.number), moment.now + REPORT_AGAIN_AFTER)
    kind, subjects = _REPORTED_AS.get(alarm.kind, "report"), (str(alarm.number),)
    for role in alarm.report_to:
        # A chief who stays silent has deputies too: each repeat reaches one tier further.
        tiers = list(moment.roster.tiers(role, moment.now).values())[: alarm.reports]
        if not tiers:
            incident.log(moment, "report", f"Nobody is rostered as {incident.label(role)} to be told: {alarm.text}")
        for person in (person for tier in tiers for person in tier):
            responder = incident.muster.enrol(person)
            queue_for(incident, moment, responder, kind, "sms", subjects=subjects)
            if not queue_for(incident, moment, responder, kind, "voice", subjects=subjects):
                queue_for(incident, moment, responder, kind, "email", subjects=subjects)
