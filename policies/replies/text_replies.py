"""What a text from a responder does, once it has been read and attributed to an incident.

Safety does not rest on word lists: a text that is not certain goes to `unclear_replies`, which asks its sender.
"""

from typing import get_args

from config.channels import CHANNELS
from config.sentences import sentence
from policies.attention import alarms
from policies.attention.calls_for_help import is_still_out
from policies.exchange.notice import Answer
from policies.exchange.reply import Reply
from policies.operations import comms_test
from policies.outgoing.queueing import briefings_to, queue_for
from policies.people import doubts
from policies.people.answers import answer
from policies.people.callouts import try_another_way
from policies.people.commitments import would_take_from_another
from policies.people.shared_phones import named_in
from policies.replies.attribution import Attribution
from policies.replies.senders import Sender
from policies.replies.stale_answers import answers_something_else
from policies.replies.status_replies import in_status_call, take_as_status
from policies.replies.unclear_replies import ASKING, ask_other_holders, ask_to_confirm, raise_unclear
from policies.state.incident import Moment
from policies.state.message import PENDING, QUESTIONS, REPORTS
from policies.state.responder import Responder

_ANSWERS: dict[str, Answer] = {given: given for given in get_args(Answer)}


def apply_reply(found: Attribution, moment: Moment, reply: Reply) -> None:
    for sender in (*found.certain, *found.possible) if reply.reading.meaning in ("declined", "limited") else ():
        is_report = in_status_call(sender, moment.now) and not reply.is_bare_digit
        if sender.voice and sender.incident.active and not is_report:
            ask_other_holders(sender, moment, reply)
    for sender in found.certain:
        _apply_in_incident(sender, moment, reply)
    possible = [sender for sender in found.possible if not take_as_status(sender, moment, reply)]
    refs = tuple(
        one.incident.overview.ref for one in sorted(found.possible, key=lambda one: one.incident.overview.drill)
    )
    if len(refs) > 1:
        ask_to_confirm(
            possible,
            moment,
            reply,
            lambda name: sentence(
                "{name} replied without saying which of {refs} they mean", name=name, refs=", ".join(refs)
            ),
            refs,
        )
    else:
        ask_to_confirm(
            possible,
            moment,
            reply,
            lambda name: sentence("{name} sent a reply that may be about something else", name=name),
        )


def _apply_in_incident(sender: Sender, moment: Moment, reply: Reply) -> None:
    incident, responder, meaning = sender.incident, sender.responder, reply.reading.meaning
    if incident.overview.test:
        if incident.active and meaning not in ("automatic", "opt_out"):
            comms_test.confirm(incident, moment, responder, sender.texts_by, reply.given_at)
        return
    may_acknowledge = meaning == "acknowledge" or (reply.reading.is_nod and sender.was_last_sent(*REPORTS))
    # It is no answer to the call-out, even if somebody else has acknowledged the alarm first.
    if may_acknowledge and (_acknowledge(sender, moment) or sender.was_last_sent(*REPORTS)):
        return
    if not incident.active:
        _after_the_stand_down(sender, moment, reply)
    elif meaning == "opt_in":
        alarms.clear(incident, moment, "opted_out", str(responder.number))
    elif take_as_status(sender, moment, reply):
        return
    elif not responder.roles:
        if not reply.reading.is_small_talk and (meaning != "declined" or reply.reading.qualified):
            raise_unclear(
                sender, moment, reply, sentence("{name} is not called to this incident, and replied", name=sender.name)
            )
    elif responder.order == "inform":
        _from_the_informed(sender, moment, reply)
    elif (meaning in _ANSWERS or meaning == "assent") and answers_something_else(sender, reply):
        _set_aside(sender, moment, reply)
    elif given := _ANSWERS.get(meaning):
        _answer(sender, moment, reply, given, read_back=_may_be_misread(responder, reply))
    elif meaning == "assent":
        _assent(sender, moment, reply)
    elif meaning == "opt_out" and not responder.attends:
        raise_unclear(sender, moment, reply, sentence("{name} has opted out of SMS by replying", name=sender.name))
        if responder.is_awaited:
            try_another_way(incident, moment, responder, sentence("They have opted out of SMS"))
    elif meaning == "automatic":
        if responder.is_awaited:
            raise_unclear(
                sender, moment, reply, sentence("{name} has a phone that answers by itself", name=sender.name)
            )
    else:
        ask_to_confirm(
            [sender], moment, reply, lambda name: sentence("{name} sent a reply that was not understood", name=name)
        )


def _from_the_informed(sender: Sender, moment: Moment, reply: Reply) -> None:
    """Shows a text from someone who was asked nothing. If they offer to come, they are told that they do not count."""
    reading, is_first = (
        reply.reading,
        ("unclear_reply", str(sender.responder.number)) not in sender.incident.alarms.open,
    )
    if not reading.is_small_talk and (reading.meaning != "declined" or reading.qualified):
        raise_unclear(sender, moment, reply, sentence("{name} was only informed, and replied", name=sender.name))
    if reading.is_yes and is_first:
        doubts.read_back(sender.incident, moment, sender.responder, sender.handset)


def _set_aside(sender: Sender, moment: Moment, reply: Reply) -> None:
    """Ignores an answer to an outdated question. If the new one is not on its way, sends it and raises an alarm."""
    incident, responder = sender.incident, sender.responder
    if sender.replied_to:
        text = sentence("Not applied, since {name} answered a mail with an earlier order", name=sender.name)
    else:
        text = sentence("Not applied, since {name} had not been sent what is asked now", name=sender.name)
    incident.log(moment, "answer", text, moment.actor)
    if sender.replied_to and responder.answer and not responder.is_awaited:
        doubts.read_back(incident, moment, responder, sender.handset)  # they have answered the present order too
        return
    if all(message.state not in PENDING for message in briefings_to(incident, responder)):
        complaint = sentence("{name} replied without having had their new order", name=sender.name)
        raise_unclear(sender, moment, reply, text if sender.replied_to else complaint)
        queue_for(incident, moment, responder, "callout", sender.texts_by, only_to=sender.address)


def _may_be_misread(responder: Responder, reply: Reply) -> bool:
    """Whether an answer should be read back to its sender.

    For example, "can't get in" reads as a no but may be none, and a "yes" may only agree that they are not counted.
    """
    if reply.reading.is_yes:
        return not reply.is_bare_digit and (responder.answer == "declined" or responder.not_counted == "doubt")
    if reply.reading.meaning == "limited" and responder.raised_at and not reply.is_bare_digit:
        return True  # "standing by" may come from someone who has not seen that they are now to go
    return responder.attends and reply.reading.qualified


def _after_the_stand_down(sender: Sender, moment: Moment, reply: Reply) -> None:
    """Raises an alarm for an unclear text from someone who may still be out, since they can no longer be asked."""
    if reply.reading.unclear_as in ("misgiving", "other") and is_still_out(
        sender.incident, sender.responder, moment.now
    ):
        text = sentence("{name} wrote after the end of {ref}", name=sender.name, ref=sender.incident.overview.ref)
        raise_unclear(sender, moment, reply, text)


def _acknowledge(sender: Sender, moment: Moment) -> bool:
    """Acknowledges the alarms that were reported to this phone. Returns False if none needed it."""
    told_of = sender.alarms_told_of()
    for alarm in told_of:
        alarms.acknowledge(sender.incident, moment, alarm.number, sender.responder.person.name)
    return bool(told_of)


def _answer(
    sender: Sender, moment: Moment, reply: Reply, given: Answer, read_back: bool, confirms: bool = True
) -> None:
    incident, responder, reading = sender.incident, sender.responder, reply.reading
    is_applied = answer(
        incident,
        moment,
        responder,
        given,
        by=CHANNELS[sender.texts_by].name,
        eta_minutes=reading.eta_minutes,
        given_at=reply.given_at,
        phone=sender.voice,
        confirms=confirms,
        signed=named_in(incident, sender.handset, reply.text) is responder and not reply.is_coded,
    )
    if is_applied:
        responder.heading_to = reading.heading_to or (responder.heading_to if given == "coming" else "")
        responder.note = reading.remainder or (responder.note if responder.said_yes else "")
    if is_applied and read_back:
        doubts.read_back(incident, moment, responder, sender.handset)


def _assent(sender: Sender, moment: Moment, reply: Reply) -> None:
    """Applies a mere "ok", or a time alone.

    It never overturns a no, settles a doubt, or takes someone from another incident.
    """
    incident, responder, has_eta = sender.incident, sender.responder, reply.reading.eta_minutes is not None
    is_held_elsewhere = would_take_from_another(incident, moment, responder, sender.handset)
    if responder.doubt and sender.was_last_sent(*QUESTIONS):  # they may think that this has answered it
        doubts.remind(incident, moment, responder, sender.handset)
    if responder.attends:
        if responder.answer == "coming" and (has_eta or (responder.overdue and sender.was_last_sent("overdue"))):
            _answer(sender, moment, reply, "coming", read_back=responder.post is None, confirms=False)
    elif responder.is_awaited and sender.was_last_sent(*ASKING) and not (responder.doubt or is_held_elsewhere):
        _answer(sender, moment, reply, "coming", read_back=True)
    elif responder.is_awaited or has_eta or sender.was_last_sent(*ASKING):
        ask_to_confirm(
            [sender],
            moment,
            reply,
            lambda name: sentence("{name} sent a reply that may or may not be a yes", name=name),
        )
