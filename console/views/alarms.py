"""An alarm as the API and the pages show it."""

from dataclasses import dataclass
from datetime import datetime

from config.sentences import Translate, Words, in_language, stored_in_language
from console.views.times import when
from policies.attention import line_of_duty, waking
from policies.state.alarm import Alarm, AlarmKind
from policies.state.gateway import Fault
from policies.state.incident import Incident, Moment
from policies.state.outage import Outage
from policies.state.responder import Responder

ALARMS_SHOWN = 200


@dataclass
class Woken:
    """Someone who was alerted about an alarm. `reached` means only that a provider took a text or call for them."""

    person: str
    name: str
    at: datetime
    reached: bool


@dataclass
class AlarmView:
    id: int
    kind: AlarmKind
    role: str | None
    subject: str
    person: str | None
    name: str | None
    phone: str | None
    text: str
    local_text: str  # in the reader's language
    quotes: list[str]
    raised_at: datetime
    acknowledged_by: str | None
    acknowledged_at: datetime | None
    woken: list[Woken]
    wakes_at: datetime | None
    nobody_to_wake: bool


def alarm_view(incident: Incident, moment: Moment, alarm: Alarm, translate: Translate) -> AlarmView:
    responder = None if alarm.responder is None else incident.muster[alarm.responder]
    nobody_to_wake = waking.has_nobody_to_wake(incident, moment, alarm)
    return AlarmView(
        id=alarm.number,
        kind=alarm.kind,
        role=alarm.role,
        subject=alarm.subject,
        person=responder.person.id if responder else None,
        name=responder.person.name if responder else alarm.unit or None,
        phone=next(iter(responder.phones), None) if responder else None,
        text=alarm.text,
        local_text=stored_in_language(alarm.text, alarm.said, translate),
        quotes=list(alarm.quotes),
        raised_at=when(alarm.raised_at),
        acknowledged_by=alarm.acknowledged_by,
        acknowledged_at=when(alarm.acknowledged_at),
        woken=[_woken(incident, alarm, incident.muster[number]) for number in alarm.woken],
        wakes_at=None if nobody_to_wake else when(alarm.wake_at),
        nobody_to_wake=nobody_to_wake,
    )


def fault_view(kind: AlarmKind, subject: str, words: Words, fault: Outage | Fault, translate: Translate) -> AlarmView:
    """Shows a provider's outage or a gateway's fault as an alarm. No incident holds it, so it wakes nobody."""
    return AlarmView(
        id=0,
        kind=kind,
        role=None,
        subject=subject,
        person=None,
        name=None,
        phone=None,
        text=str(words),
        local_text=in_language(words, translate),
        quotes=[],
        raised_at=when(fault.raised_at),
        acknowledged_by=fault.acknowledged_by,
        acknowledged_at=when(fault.acknowledged_at),
        woken=[],
        wakes_at=None,
        nobody_to_wake=False,
    )


def _woken(incident: Incident, alarm: Alarm, responder: Responder) -> Woken:
    at = max(
        (message.created_at for message in line_of_duty.wake_ups(incident, alarm, responder)), default=alarm.raised_at
    )
    return Woken(
        responder.person.id, responder.person.name, when(at), line_of_duty.was_woken(incident, alarm, responder)
    )
