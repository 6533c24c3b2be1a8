"""Devices that only receive, such as pagers. Their holders answer from their own phones."""

from config.channels import ONE_WAY_CHANNELS
from policies.exchange.notice import AnswerNumbers
from policies.state.incident import Incident, Moment
from policies.state.message import FAREWELLS, Message
from policies.state.responder import Responder


def answer_numbers_for(incident: Incident, moment: Moment, message: Message) -> AnswerNumbers:
    """Leaves out a number that none of its readers can use: an answer counts only from a phone in the roster."""
    people, (by_text, by_call) = [incident.muster[number] for number in message.people], moment.answer_numbers
    return AnswerNumbers(
        by_text if any(one.mobiles for one in people) else "", by_call if any(one.phones for one in people) else ""
    )


def bystanders(incident: Incident, message: Message) -> list[Responder]:
    """Returns those who will read a message on a one-way device and might act on it, though it is not for them."""
    holders = incident.muster.on_handset(message.handset) if message.channel in ONE_WAY_CHANNELS else ()
    others = (one for one in holders if one.number not in message.people and one.answer != "declined")
    # Someone who was sent home would take another's update for an order to come back.
    return [one for one in others if one.roles or (one.former_roles and message.kind not in FAREWELLS)]
