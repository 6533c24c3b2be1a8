"""Texts that answer what a phone or a mail was asked before, and not what is asked now."""

from collections.abc import Iterable

from config.channels import ONE_WAY_CHANNELS, PHONE_CALL, WAKING_CHANNELS, Channel
from policies.delivery.last_word import departure
from policies.exchange.reply import Reading, Reply
from policies.outgoing.queueing import briefings_to
from policies.people.answers import CLOCK_SLACK
from policies.plan.directives import is_stronger
from policies.replies.senders import Sender
from policies.state.message import BRIEFINGS, Message, line_of


def answers_something_else(sender: Sender, reply: Reply) -> bool:
    """Whether the last that this phone can have heard was a weaker order, or a question that has been replaced."""
    if sender.replied_to:
        return _is_outdated(sender, sender.replied_to, reply.reading)
    incident, responder = sender.incident, sender.responder
    if (last := max(_briefings_answered(sender, reply.given_at), key=departure, default=None)) is None:
        return False
    is_replaced = _is_from_before(sender, last) and all(one.unsent for one in briefings_to(incident, responder))
    return is_replaced or (responder.answer is None and is_stronger(responder.order, last.order))


def _briefings_answered(sender: Sender, given_at: float) -> list[Message]:
    """Returns those that a text may answer: this handset's, and the pages that send their reader to it.

    If there are none, it answers what the person's other devices have had.
    """

    def heard_on(channel: Channel, address: str) -> list[Message]:
        sent = sender.incident.outbox.on_line(line_of(channel, address, sender.responder.number))
        arrived = (one for one in sent if (one.state == "delivered" if channel == PHONE_CALL else one.may_have_arrived))
        return [one for one in arrived if one.kind in BRIEFINGS and (one.first_tried_at or 0) <= given_at + CLOCK_SLACK]

    def heard_by(channels: Iterable[Channel]) -> list[Message]:
        lines = ((channel, address) for channel in channels for address in sender.responder.addresses(channel))
        return [one for line in lines for one in heard_on(*line) if sender.responder.number in one.people]

    own = [*heard_on(sender.texts_by, sender.address), *heard_on(PHONE_CALL, sender.handset)]
    return [*own, *heard_by(ONE_WAY_CHANNELS)] or heard_by(WAKING_CHANNELS)


def _is_outdated(sender: Sender, mail: Message, reading: Reading) -> bool:
    """Whether the mail that was answered asked something else than is asked now."""
    incident, responder = sender.incident, sender.responder
    if responder.said_yes and reading.may_withdraw:
        return False  # a withdrawal is never lost
    moved_at = max(incident.overview.moved_at or 0, responder.moved_at or 0) if reading.meaning == "arrived" else 0
    left_at = mail.handed_over_at or mail.first_tried_at or 0
    if mail.number < responder.since_message or left_at < max(responder.asked_at or 0, moved_at):
        return True
    # Any other mail gives no order, so it is taken to be about the briefings that they have had.
    told = [mail] if mail.kind in BRIEFINGS else briefings_to(incident, responder)
    is_told = any(one.may_have_arrived or one is mail for one in told if not is_stronger(responder.order, one.order))
    return not is_told and (mail.kind in BRIEFINGS or responder.answer is None)


def _is_from_before(sender: Sender, message: Message) -> bool:
    responder = sender.responder
    return responder.answer is None and message.number < responder.since_message and responder.number in message.people
