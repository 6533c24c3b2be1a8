"""What someone who rings our number hears: the most urgent thing that concerns them."""

from collections.abc import Iterable
from typing import Literal

from config.channels import PHONE_CALL
from policies.replies.senders import Sender, sender_in
from policies.state.incident import Incident
from policies.state.message import Message

Concern = Literal["help", "report", "status_call", "callout"]


def most_urgent(incidents: Iterable[Incident], phone: str) -> tuple[Sender, Concern] | None:
    senders = (sender for incident in incidents if (sender := sender_in(incident, phone)))
    found = [(sender, concern) for sender in senders if (concern := _concern(sender))]
    return max(found, key=lambda pair: _urgency(*pair), default=None)


def as_call(sender: Sender, concern: Concern, now: float) -> Message:
    """Returns the call that would have told them this, so that it can be worded. It is never queued."""
    incident, responder = sender.incident, sender.responder
    call = Message(-1, concern, PHONE_CALL, sender.handset, now, (responder.number,))
    if concern in ("help", "report"):
        about = (alarm for alarm in sender.alarms_rung_about() if (alarm.kind == "need_help") == (concern == "help"))
        call.subjects = tuple(str(alarm.number) for alarm in about)
    elif concern == "status_call":
        call.note = ", ".join(incident.overview.checks[key].title for key in responder.owes)
    return call


def _concern(sender: Sender) -> Concern | None:
    if alarms := sender.alarms_rung_about():
        return "help" if any(alarm.kind == "need_help" for alarm in alarms) else "report"
    if not (sender.incident.active and sender.responder.roles):
        return None
    return "status_call" if sender.responder.owes and not sender.responder.is_awaited else "callout"


def _urgency(sender: Sender, concern: Concern) -> tuple[int, ...]:
    """A sort key, highest first. A call for help is real even in a drill."""
    overview, responder = sender.incident.overview, sender.responder
    return (
        concern == "help",
        not overview.drill,
        concern == "report",
        responder.is_awaited and not responder.committed_to,
        concern == "status_call",
        responder.is_awaited,
        responder.attends,
        overview.number,
    )
