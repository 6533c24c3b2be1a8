"""Texts that are reports and no answers: those sent during a status call, and those of people on scene."""

from config.channels import CHANNELS
from policies.exchange.reply import Reply
from policies.replies.senders import Sender
from policies.rhythm import status_calls
from policies.state.incident import Moment
from policies.state.responder import Status

STATUS_GOES_ON_FOR = 300


def take_as_status(sender: Sender, moment: Moment, reply: Reply) -> bool:
    """Records the text as a status if it is one. Returns True if nothing more is to be done with it."""
    if (status := _status_in(sender, moment, reply)) is None:
        return False
    words = "" if status == "all_well" else reply.text
    status_calls.note_status(
        sender.incident, moment, sender.responder, status, by=CHANNELS[sender.texts_by].name, text=words
    )
    return not (reply.reading.meaning == "arrived" and sender.responder.answer == "coming")


def in_status_call(sender: Sender, now: float) -> bool:
    """Whether they owe a status, or are still adding to the one just given."""
    return bool(sender.responder.owes) or now - (sender.responder.status_call_at or 0) < STATUS_GOES_ON_FOR


def _status_in(sender: Sender, moment: Moment, reply: Reply) -> Status | None:
    reading, meaning = reply.reading, reply.reading.meaning
    if meaning == "all_well":  # from someone whom only the call-out has asked, "I'm good" may be a yes or a no
        is_plain = reply.is_coded or "5" in reply.text
        is_for_the_callout = sender.responder.is_awaited and not sender.responder.owes and not is_plain
        return None if is_for_the_callout else "all_well"
    if meaning in ("acknowledge", "automatic", "opt_in") or not reply.text:
        return None
    if in_status_call(sender, moment.now):
        # Only a bare digit answers the call-out: "no injuries" is not a refusal.
        if meaning == "opt_out" or reply.is_bare_digit:
            return None
        if reading.is_nod:
            return "all_well" if sender.was_last_sent("status_call") else None
        return "all_well" if meaning == "arrived" and sender.responder.answer == "coming" else "report"
    is_on_scene = sender.responder.state == "arrived"
    return "report" if is_on_scene and not (reading.withdraws or reading.is_yes or reading.is_small_talk) else None
