"""Mail that may not be from the person: a reply from an address that is not theirs, or a fresh mail in their name.

It is never an answer. It is shown, and the person is asked at their own address.
"""

from collections.abc import Callable

from config.sentences import Sentence, sentence
from policies.exchange.reply import Reply
from policies.people import doubts
from policies.replies.attribution import Attribution
from policies.replies.unclear_replies import ask_to_confirm, raise_unclear
from policies.state.incident import Moment


def take_from_other_address(found: Attribution, moment: Moment, reply: Reply) -> None:
    _show_and_ask(
        found,
        moment,
        reply,
        lambda name: sentence("The mail to {name} was answered from another address, which does not count", name=name),
    )


def take_fresh_mail(found: Attribution, moment: Moment, reply: Reply) -> None:
    _show_and_ask(
        found,
        moment,
        reply,
        lambda name: sentence("{name} wrote a mail that is no reply to ours, which does not count", name=name),
    )


def _show_and_ask(found: Attribution, moment: Moment, reply: Reply, complaint: Callable[[Sentence], Sentence]) -> None:
    if reply.reading.meaning == "automatic":
        return
    for sender in (*found.certain, *found.possible):
        incident, responder = sender.incident, sender.responder
        if incident.active and responder.roles and responder.order != "inform" and not incident.overview.test:
            if responder.doubt:  # they may think that this has answered our question
                doubts.remind(incident, moment, responder, sender.handset)
            ask_to_confirm([sender], moment, reply, complaint)
        elif incident.active and not incident.overview.test and not reply.reading.is_nod:
            raise_unclear(sender, moment, reply, complaint(sender.name))
