"""Texts that answer what a phone was asked before, and not what is asked now."""

from config.channels import PHONE_CALL
from policies.delivery.last_word import departure
from policies.outgoing.queueing import briefings_to
from policies.people.answers import CLOCK_SLACK
from policies.plan.directives import is_stronger
from policies.replies.senders import Sender
from policies.state.message import BRIEFINGS, Message, line_of


def answers_something_else(sender: Sender, given_at: float) -> bool:
    """Whether the last that this phone can have heard was a weaker order, or a question that has been replaced."""
    incident, responder = sender.incident, sender.responder
    texts, calls = (
        incident.outbox.on_line(line_of(channel, sender.phone, 0)) for channel in (sender.texts_by, PHONE_CALL)
    )
    arrived = [*(one for one in texts if one.may_have_arrived), *(one for one in calls if one.state == "delivered")]
    heard = [one for one in arrived if one.kind in BRIEFINGS and (one.first_tried_at or 0) <= given_at + CLOCK_SLACK]
    if (last := max(heard, key=departure, default=None)) is None:
        return False
    is_replaced = _is_from_before(sender, last) and all(one.unsent for one in briefings_to(incident, responder))
    return is_replaced or (responder.answer is None and is_stronger(responder.order, last.order))


def _is_from_before(sender: Sender, message: Message) -> bool:
    responder = sender.responder
    return responder.answer is None and message.number < responder.since_message and responder.number in message.people
