"""A reply to someone's mail from an address that is not theirs: an alias, or a colleague who was forwarded it.

Nothing tells the two apart, so it is never an answer. It is shown, and the person is asked at their own address.
"""

from config.sentences import Sentence, sentence
from policies.exchange.reply import Reply
from policies.people import doubts
from policies.replies.attribution import Attribution
from policies.replies.unclear_replies import ask_to_confirm, raise_unclear
from policies.state.incident import Moment


def take_from_other_address(found: Attribution, moment: Moment, reply: Reply) -> None:
    if reply.reading.meaning == "automatic":
        return
    for sender in (*found.certain, *found.possible):
        incident, responder = sender.incident, sender.responder
        if incident.active and responder.roles and responder.order != "inform" and not incident.overview.test:
            if responder.doubt:  # they may think that this has answered our question
                doubts.remind(incident, moment, responder, sender.phone)
            ask_to_confirm([sender], moment, reply, _complaint)
        elif incident.active and not incident.overview.test and not reply.reading.is_nod:
            raise_unclear(sender, moment, reply, _complaint(sender.name))


def _complaint(name: str) -> Sentence:
    return sentence("The mail to {name} was answered from another address, which does not count", name=name)
