"""Answers from a responder's own page, which may have been open since before their order changed."""

import hashlib
from typing import NamedTuple

from config.sentences import Sentence, sentence
from policies.exchange.notice import Answer
from policies.people import answers
from policies.people.personal_orders import directive_for
from policies.plan.directives import destination, is_stronger
from policies.plan.schema import Order
from policies.roles import relays
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named

BY = sentence("their page")
_IN_WORDS: dict[Answer, Sentence] = {
    "coming": sentence("coming"),
    "limited": sentence("limited"),
    "declined": sentence("declined"),
    "arrived": sentence("arrived"),
}


class Question(NamedTuple):
    """What a page asks. Its form sends this back with the answer."""

    order: Order
    handover: str  # the time of a relief; empty for a call to come at once
    place: str  # a digest, since a browser may alter the words


def question_for(incident: Incident, responder: Responder) -> Question:
    situation, relief = incident.overview.situation, responder.relief
    place = f"{situation.location}\n{destination(incident.plan, situation, directive_for(incident, responder))}"
    digest = hashlib.blake2s(place.encode(), digest_size=6).hexdigest()
    return Question(responder.order, f"{relief.due_at:.0f}" if relief else "", digest)


def answer(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    given: Answer,
    eta_minutes: int | None,
    shown: Question | None,
) -> bool:
    """Records an answer from a page.

    Returns False if the page asked something that is no longer asked. Without `shown`, it answers what is asked now.
    """
    incident.require_active()
    if shown and responder.roles and _is_outdated(shown, question_for(incident, responder), responder, given):
        words = sentence(
            "Not applied, since the page showed an earlier order: {name}, {answer} ({source})",
            name=named(responder.person),
            answer=_IN_WORDS[given],
            source=BY,
        )
        incident.log(moment, "answer", words, moment.actor)
        return False
    answers.answer(incident, moment, responder, given, by=BY, eta_minutes=eta_minutes)
    return True


def confirm_relay(incident: Incident, moment: Moment, responder: Responder, role: str, shown: str | None) -> bool:
    """Confirms a relay from a page. Returns False if `shown`, the order that was passed on, is no longer the role's."""
    if shown and (call := incident.call(role)) and call.order != shown:
        return False
    relays.confirm_relay(incident, moment, role, responder)
    return True


def _is_outdated(shown: Question, asked: Question, responder: Responder, given: Answer) -> bool:
    if responder.said_yes and given in ("declined", "limited"):
        return False  # a withdrawal is never lost
    has_moved = given == "arrived" and shown.place != asked.place
    return has_moved or is_stronger(asked.order, shown.order) or shown.handover != asked.handover
