"""Raising, acknowledging and clearing alarms. `waking` decides who hears of them."""

from config.refusals import NotFound
from config.sentences import Words, sentence
from policies.state.alarm import Alarm, AlarmKind
from policies.state.incident import DAEMON, Incident, Moment
from policies.state.responder import Responder

MAX_QUOTES = 5

# Nothing later shows that these are over, so acknowledging one ends it.
_CLEARED_BY_ACKNOWLEDGING: tuple[AlarmKind, ...] = (
    "agency_proposal",
    "agency_alert",
    "unclear_reply",
    "status_report",
    "need_help",
    "not_told",
    "opted_out",
    "internal_error",
)


def raise_alarm(
    incident: Incident,
    moment: Moment,
    kind: AlarmKind,
    subject: str,
    words: Words,
    *,
    role: str | None = None,
    responder: Responder | None = None,
    quote: str | None = None,
    renew: bool = False,
    quiet: bool = False,
) -> Alarm:
    """Opens an alarm, unless one of this kind and subject is open already.

    An open alarm needs attention again if it gets a further quote, or if `renew` is set and its words have changed.
    """
    alarm, text = incident.alarms.open.get((kind, subject)), str(words)
    if alarm and quote is None and not (renew and text != alarm.text):
        return alarm
    if alarm is None:
        number = responder.number if responder else None
        alarm = Alarm(len(incident.alarms.all), kind, subject, text, moment.now, role, number)
    else:
        ask_attention_anew(incident, moment, alarm)
    alarm.quiet, alarm.of_site = quiet, not incident.active
    if quote is not None:
        alarm.quotes = (*alarm.quotes, quote)[-MAX_QUOTES:]
    alarm.reword(words, with_quotes=quote is not None)
    incident.alarms.save(alarm)
    _log(incident, moment, "alarm", alarm)
    return alarm


def ask_attention_anew(incident: Incident, moment: Moment, alarm: Alarm) -> None:
    """Takes back an alarm's acknowledgement because things have got worse, so that it wakes people again."""
    if alarm.acknowledged_at is not None:
        alarm.reports, alarm.woken, alarm.woken_at, alarm.renewed_at = 0, (), None, moment.now
    elif alarm.woken_at is not None:
        alarm.renewed_at = alarm.renewed_at or moment.now
    alarm.acknowledged_at = alarm.acknowledged_by = None
    incident.alarms.save(alarm)


def clear(incident: Incident, moment: Moment, kind: AlarmKind, subject: str) -> None:
    if alarm := incident.alarms.open.get((kind, subject)):
        alarm.cleared_at = moment.now
        incident.alarms.save(alarm)
        _log(incident, moment, "alarm_cleared", alarm)


def end(incident: Incident, moment: Moment) -> None:
    """Clears the alarms of an incident that is over.

    Calls for help, texts from strangers and unacknowledged missed status calls stay open, and pass to the site.
    """
    for alarm in list(incident.alarms.open.values()):
        is_unaccounted = alarm.kind == "status_call_missed" and alarm.needs_attention and not incident.overview.drill
        if alarm.kind == "need_help" or alarm.is_from_strangers or is_unaccounted:
            # A missed status call wakes nobody now: whoever stood the incident down is there to see it.
            alarm.of_site, alarm.quiet = True, alarm.quiet or is_unaccounted
            incident.alarms.save(alarm)
        else:
            clear(incident, moment, alarm.kind, alarm.subject)


def acknowledge(incident: Incident, moment: Moment, number: int, by: str | None = None) -> None:
    """Records that somebody is dealing with an alarm, in every incident that shows it."""
    if not 0 <= number < len(incident.alarms.all):
        raise NotFound(sentence("Incident {ref} has no alarm {number}", ref=incident.overview.ref, number=number))
    alarm = incident.alarms.all[number]
    if alarm.needs_attention and alarm.is_site_wide:
        acknowledge_everywhere(moment, alarm.kind, alarm.subject, by)
    _acknowledge(incident, moment, alarm, by)


def acknowledge_everywhere(moment: Moment, kind: AlarmKind, subject: str, by: str | None = None) -> None:
    if (outage := moment.outages.get(subject)) and outage.acknowledged_at is None:
        outage.acknowledged_at, outage.acknowledged_by = moment.now, by or moment.actor
    for incident in moment.incidents:
        if alarm := incident.alarms.open.get((kind, subject)):
            _acknowledge(incident, moment, alarm, by)


def _log(incident: Incident, moment: Moment, kind: str, alarm: Alarm, actor: str = DAEMON) -> None:
    words, quotes = alarm.words_and_quotes()
    incident.log(moment, kind, words, actor, incident.quoting(alarm), quotes)


def _acknowledge(incident: Incident, moment: Moment, alarm: Alarm, by: str | None) -> None:
    if not alarm.needs_attention:
        return
    alarm.acknowledged_at, alarm.acknowledged_by = moment.now, by or moment.actor
    incident.alarms.save(alarm)
    _log(incident, moment, "alarm_acknowledged", alarm, alarm.acknowledged_by)
    if alarm.kind in _CLEARED_BY_ACKNOWLEDGING or alarm.of_site:
        clear(incident, moment, alarm.kind, alarm.subject)
