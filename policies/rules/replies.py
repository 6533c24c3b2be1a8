"""What a text from a responder does, once it has been read and attributed."""

import re
from collections.abc import Sequence
from typing import get_args

from policies.notice import Answer
from policies.rules import alarms, comms_test, status_calls
from policies.rules.answers import answer
from policies.rules.asking import try_another_way
from policies.rules.attribution import Sender
from policies.rules.queueing import queue_for
from policies.state.alarm import STRANGERS
from policies.state.incident import Incident, Moment
from policies.state.message import REPORTS, MessageKind
from policies.state.responder import Status

HINT_LIFETIME = 600
STATUS_GOES_ON_FOR = 300

_BARE_DIGIT = re.compile(r"\W*([a-z]\d{2,}\W*)?[123](\W+\d+ ?(min)?)?\W*([a-z]\d{2,}\W*)?", re.IGNORECASE)
_ASKING: tuple[MessageKind, ...] = ("callout", "reminder", "needed", "overdue")
_ANSWERS: dict[str, Answer] = {given: given for given in get_args(Answer)}


def apply_reply(
    sender: Sender, moment: Moment, text: str, meaning: str, eta_minutes: int | None, given_at: float
) -> None:
    incident, responder = sender.incident, sender.responder
    if not incident.active:
        if meaning in ("acknowledge", "assent"):
            acknowledge_reports(sender, moment)
        return
    if incident.head.test:
        if meaning not in ("automatic", "opt_out"):
            comms_test.confirm(incident, moment, responder, "sms", given_at)
        return
    last = sender.last_text()
    last_kind = last.worded_as if last else None
    if status := _status_in(sender, moment, text, meaning):
        words = "" if status == "all_well" or text.strip() == "9" else text
        status_calls.take_status(incident, moment, responder, status, by="SMS", text=words)
        if not (meaning == "arrived" and responder.answer == "coming"):
            return
    if meaning == "acknowledge" or (last_kind in REPORTS and meaning == "assent"):
        if acknowledge_reports(sender, moment) or not responder.roles:
            return
    elif meaning == "assent" and last_kind in _ASKING and (responder.is_awaited or responder.overdue):
        meaning = "coming"
    elif meaning == "assent" and responder.answer and (responder.counts_for or last_kind not in _ASKING):
        return  # "ok" to an update, or from someone already coming, changes nothing

    if meaning == "opt_in":
        alarms.clear(incident, moment, "opted_out", str(responder.number))
    elif not responder.roles:
        if meaning not in ("assent", "automatic", "declined"):
            _unclear(sender, moment, text, "is not called to this incident, and replied")
    elif given := _ANSWERS.get(meaning):
        phone = sender.phone
        answer(incident, moment, responder, given, by="SMS", eta_minutes=eta_minutes, given_at=given_at, phone=phone)
    elif meaning == "opt_out":
        # CANCEL or END may well mean "I am not coming", and the carrier now blocks any hint.
        _unclear(sender, moment, text, "has opted out of SMS by replying")
        if responder.answer is None:
            try_another_way(incident, moment, responder, "They have opted out of SMS")
    else:
        _unclear(sender, moment, text, "sent a reply that was not understood")
        if meaning != "automatic":
            _hint(sender, moment, "hint")


def in_status_call(sender: Sender, now: float) -> bool:
    """Whether they owe a status, or are still adding to the one just given."""
    last, given_at = sender.last_text(), sender.responder.status_at
    just_answered = last is not None and last.kind == "status_call" and now - (given_at or 0) < STATUS_GOES_ON_FOR
    return bool(sender.responder.owes) or just_answered


def _status_in(sender: Sender, moment: Moment, text: str, meaning: str) -> Status | None:
    """During a status call only a bare digit answers the call-out: "no injuries" is not a refusal."""
    if meaning in ("all_well", "need_help"):
        return "all_well" if meaning == "all_well" else "need_help"
    about_something_else = meaning in ("acknowledge", "automatic", "opt_in", "opt_out") or _BARE_DIGIT.fullmatch(text)
    if about_something_else or not text or not in_status_call(sender, moment.now):
        return None
    last = sender.last_text()
    if meaning == "assent":  # "ok" is about whatever they read last
        return "all_well" if last and last.kind == "status_call" else None
    return "all_well" if meaning == "arrived" and sender.responder.answer == "coming" else "report"


def ask_which(senders: list[Sender], moment: Moment, text: str) -> None:
    """A reply that could belong to several incidents counts in none of them."""
    refs = tuple(sender.incident.head.ref for sender in senders)
    for sender in senders:
        _unclear(sender, moment, text, f"replied without saying which of {', '.join(refs)} they mean")
    # A drill's marks must not wrap a question that is also about a live incident.
    asker = min(senders, key=lambda sender: (sender.incident.head.drill, sender.responder.hinted))
    _hint(asker, moment, "which", refs)
    for sender in senders:
        sender.responder.hinted = True
        sender.incident.muster.save(sender.responder)


def reply_from_stranger(incidents: Sequence[Incident], moment: Moment, who: str, text: str) -> None:
    """It may be from a responder with a borrowed phone. Each incident shows it, and the first wakes somebody."""
    about = "Texts came from people who were not called"
    for place, incident in enumerate(incidents):
        alarms.raise_alarm(incident, moment, "unclear_reply", STRANGERS, about, quote=f"{who}: {text}", quiet=place > 0)


def acknowledge_reports(sender: Sender, moment: Moment) -> bool:
    """Acknowledge the alarms that were reported to this phone. False if there are none."""
    told_of = sender.alarms_told_of()
    for alarm in told_of:
        alarms.acknowledge(sender.incident, moment, alarm.number, sender.responder.person.name)
    return bool(told_of)


def _unclear(sender: Sender, moment: Moment, text: str, what: str) -> None:
    responder = sender.responder
    alarms.raise_alarm(
        sender.incident,
        moment,
        "unclear_reply",
        str(responder.number),
        f"{responder.person.name} {what}",
        role=next(iter(responder.roles), None),
        responder=responder,
        quote=text,
    )


def _hint(sender: Sender, moment: Moment, kind: MessageKind, refs: tuple[str, ...] = ()) -> None:
    incident, responder = sender.incident, sender.responder
    if not responder.hinted:
        responder.hinted = True
        incident.muster.save(responder)
        expires_at = moment.now + HINT_LIFETIME
        queue_for(incident, moment, responder, kind, "sms", subjects=refs, expires_at=expires_at, only_to=sender.phone)
