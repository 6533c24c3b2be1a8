"""A doubt is opened by an unclear text. Its sender is asked to confirm, and an answer settles it."""

from msgspec.structs import replace

from config.channels import MAIL, PHONE_CALL, TEXT_REPLY_CHANNELS
from config.handsets import handset_of, text_route
from config.sentences import sentence
from policies.attention import alarms
from policies.exchange.notice import Answer
from policies.outgoing.queueing import messages_to, queue_for, withdraw
from policies.people.commitments import counterparts
from policies.people.shared_phones import counted_twice_with
from policies.state.incident import Incident, Moment
from policies.state.message import QUESTIONS, MessageKind
from policies.state.responder import Doubt, Responder
from rosters.mentions import named

QUESTION_LIFETIME = 600
SETTLED_KEPT = 10  # for each person
MOST_MAILS_BACK = 6  # to one person within a question's lifetime, in case a machine answers each of them


def open_doubt(
    incident: Incident, moment: Moment, responder: Responder, text: str, given_at: float, counts_for: float | None
) -> bool:
    """Opens a doubt, or adds a text to the open one.

    Returns True if it is new, and the person has to be asked. A yes of theirs goes on counting for `counts_for`
    seconds, or for good if that is None.
    """
    earlier = responder.doubt
    doubt = earlier or Doubt((), moment.now, given_at)
    limits = (doubt.counts_until, None if counts_for is None else moment.now + counts_for)
    responder.doubt = replace(
        doubt,
        texts=(*doubt.texts, text)[-alarms.MAX_QUOTES :],
        last_given_at=max(doubt.last_given_at, given_at),
        counts_until=min((limit for limit in limits if limit is not None), default=None),
    )
    incident.muster.save(responder)
    return earlier is None


def settle(incident: Incident, moment: Moment, responder: Responder, given: Answer) -> None:
    """Closes a person's doubt now that they have answered.

    Where the same text opened a doubt in another incident, that is closed too if it is safe to.
    """
    if (doubt := responder.doubt) is None:
        return
    unsent = [one for one in messages_to(incident, responder) if one.kind in QUESTIONS and one.unsent]
    _close(incident, moment, responder, given)
    still_open: list[tuple[Incident, Responder]] = []
    for other in sorted(moment.others(incident), key=lambda one: one.overview.drill):
        for there in counterparts(other, responder):
            if not there.doubt or (there.doubt.texts, there.doubt.last_given_at) != (doubt.texts, doubt.last_given_at):
                continue
            # Someone who has been told that they are not counted is not counted again behind their back.
            if not there.said_yes or (there.post and given == "declined"):
                _close(other, moment, there, None)
                if there.post:
                    read_back(other, moment, there)
            else:
                still_open.append((other, there))
    if unsent and still_open:  # the one question for them all has just been taken back
        (other, there), refs = still_open[0], tuple(dict.fromkeys(one.overview.ref for one, _ in still_open))
        ask(other, moment, there, unsent[0].handset, refs if len(refs) > 1 else ())


def has_lapsed(responder: Responder, now: float) -> bool:
    until = responder.doubt.counts_until if responder.doubt else None
    return until is not None and until <= now


def review_unsigned_yes(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Stops counting a shared handset's yes that a counted holder may have given, and asks the handset for a name."""
    if has_lapsed(responder, moment.now) or not (other := counted_twice_with(incident, responder)):
        return
    text = sentence(
        "A yes from a shared phone or radio may be from {other}, who is counted, and not from {name}",
        other=named(other.person),
        name=named(responder.person),
    )
    subject, role = str(responder.number), responder.post or responder.roles[0]
    alarms.raise_alarm(incident, moment, "unclear_reply", subject, text, role=role, responder=responder, quiet=True)
    open_doubt(incident, moment, responder, "1", responder.answered_at or moment.now, 0)
    ask(incident, moment, responder, responder.unsigned_on)


def review_doubt(incident: Incident, responder: Responder) -> None:
    until = responder.doubt.counts_until if responder.doubt and responder.post else None
    incident.timers.set("doubt", str(responder.number), until)


def ask(
    incident: Incident, moment: Moment, responder: Responder, handset: str | None = None, refs: tuple[str, ...] = ()
) -> None:
    """Asks a person to confirm their answer or, with `refs`, to say which of those incidents they mean."""
    _send(incident, moment, responder, "which" if refs else "hint", handset, refs)


def read_back(incident: Incident, moment: Moment, responder: Responder, handset: str | None = None) -> None:
    """Tells a person how their answer is recorded, and how to correct it."""
    _send(incident, moment, responder, "read_back", handset)


def remind(incident: Incident, moment: Moment, responder: Responder, handset: str) -> None:
    """Sends one read-back to someone who replied to our question with a mere "ok"."""
    if responder.doubt and not responder.doubt.reminded:
        responder.doubt = replace(responder.doubt, reminded=True)
        incident.muster.save(responder)
        read_back(incident, moment, responder, handset)


def _send(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    kind: MessageKind,
    handset: str | None,
    refs: tuple[str, ...] = (),
) -> None:
    """Sends to the handset or the mailbox that the person wrote from. A phone that has opted out is rung instead."""
    mailboxes = responder.addresses(MAIL) if MAIL in moment.mailboxes else ()
    own = (handset_of(way, one) for way in moment.in_use(TEXT_REPLY_CHANNELS) for one in responder.addresses(way))
    handset = handset or next(iter((*responder.voices[::-1], *own, *mailboxes)), None)
    if handset is None or (handset in mailboxes and _has_had_enough_mails(incident, moment, responder)):
        return
    is_blocked, expires_at = handset in moment.opted_out, moment.now + QUESTION_LIFETIME
    if is_blocked and kind == "which":
        kind, refs = "hint", ()  # keys cannot name an incident
    channel, address = (MAIL, handset) if handset in mailboxes else text_route(handset)
    channel = PHONE_CALL if is_blocked else channel
    queue_for(incident, moment, responder, kind, channel, subjects=refs, expires_at=expires_at, only_to=address)


def _has_had_enough_mails(incident: Incident, moment: Moment, responder: Responder) -> bool:
    recent = (one for one in messages_to(incident, responder) if one.created_at > moment.now - QUESTION_LIFETIME)
    return sum(one.channel == MAIL and one.kind in (*QUESTIONS, "read_back") for one in recent) >= MOST_MAILS_BACK


def _close(incident: Incident, moment: Moment, responder: Responder, meant: Answer | None) -> None:
    assert responder.doubt
    settled = replace(responder.doubt, settled_at=moment.now, meant=meant)
    responder.doubt, responder.settled = None, (*responder.settled, settled)[-SETTLED_KEPT:]
    incident.muster.save(responder)
    alarms.clear(incident, moment, "unclear_reply", str(responder.number))
    for message in messages_to(incident, responder):
        if message.kind in QUESTIONS:
            withdraw(incident, message, responder)
