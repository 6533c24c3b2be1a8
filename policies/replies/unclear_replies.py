"""Texts whose meaning or incident is not certain: each raises an alarm, and its sender is asked to confirm."""

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.exchange.reply import Reply
from policies.people import doubts
from policies.people.answers import void_weaker_yes
from policies.people.punctuality import is_in_time
from policies.people.shared_phones import may_also_withdraw
from policies.replies.senders import Sender
from policies.state.incident import Moment
from policies.state.message import MessageKind
from rosters.mentions import named

_Complaint = Callable[[Sentence], Sentence]  # an alarm's words, given the sender's name
ASKING: tuple[MessageKind, ...] = ("callout", "reminder", "needed")


def ask_to_confirm(
    senders: Sequence[Sender], moment: Moment, reply: Reply, complaint: _Complaint, refs: tuple[str, ...] = ()
) -> None:
    """Raises an alarm and opens a doubt in each incident that the text may affect, and sends one question for all."""
    to_ask = []
    for sender in senders:
        incident, responder = sender.incident, sender.responder
        counts_for = _goes_on_counting_for(sender, reply, senders)
        has_answered = responder.answer is not None and not responder.is_awaited
        if has_answered and (
            reply.reading.unclear_as == "receipt" or (responder.attends and reply.reading.is_small_talk)
        ):
            continue
        if responder.attends and counts_for is None and refs:
            continue
        # Someone who was on their way and goes on writing gets no further question, so a person has to read it.
        insists = (
            responder.doubt is not None and responder.said_yes and reply.reading.unclear_as in ("misgiving", "other")
        )
        raise_unclear(sender, moment, reply, complaint(sender.name), wakes=insists)
        if (responder.attends and counts_for is None) or reply.given_at < (responder.answered_at or 0):
            continue
        if counts_for is not None:
            void_weaker_yes(incident, moment, responder, sender.handset)
        if doubts.open_doubt(incident, moment, responder, reply.text, reply.given_at, counts_for):
            to_ask.append(sender)
    if to_ask:
        # A drill's marks must not wrap a question that is also about a live incident.
        asker = min(senders, key=lambda sender: (sender.incident.overview.drill, sender not in to_ask))
        doubts.ask(asker.incident, moment, asker.responder, asker.handset, refs)


def ask_other_holders(sender: Sender, moment: Moment, reply: Reply) -> None:
    """Asks those who may have sent a shared handset's no, each on the handset that they said yes on."""
    incident = sender.incident
    for other in may_also_withdraw(incident, sender.handset, sender.responder):
        text = sentence("A no from a shared phone or radio may be from {name}", name=named(other.person))
        _ask_if_withdrawn(replace(sender, responder=other), moment, reply, text)


def ask_about_overheard_no(sender: Sender, moment: Moment, reply: Reply) -> None:
    """A no to a talk group is no answer, but each holder of the radio who is expected has to confirm their yes."""
    holders = sender.incident.muster.on_handset(sender.handset)
    for holder in (one for one in holders if one.roles and one.attends):
        text = sentence("{name} may have said no, to a talk group", name=named(holder.person))
        ask_on = sender.handset if len(holders) == 1 else None
        _ask_if_withdrawn(replace(sender, responder=holder), moment, reply, text, ask_on)


def _ask_if_withdrawn(sender: Sender, moment: Moment, reply: Reply, text: Sentence, ask_on: str | None = None) -> None:
    incident, responder = sender.incident, sender.responder
    if reply.given_at < (responder.answered_at or 0):
        return
    raise_unclear(sender, moment, reply, text)
    if doubts.open_doubt(incident, moment, responder, reply.text, reply.given_at, incident.plan.confirm_within):
        doubts.ask(incident, moment, responder, ask_on)


def _goes_on_counting_for(sender: Sender, reply: Reply, possible: Sequence[Sender]) -> float | None:
    """Returns how many seconds a yes goes on counting after this text. None if the text casts no doubt on it."""
    reading = reply.reading
    incident, responder, patience = sender.incident, sender.responder, sender.incident.plan.confirm_within
    if reading.may_withdraw:
        # A plain no just after another live call-out is nearly always for that one.
        just_called = (one for one in possible if one.incident.live and one.responder.is_awaited and one is not sender)
        is_likely_elsewhere = reading.meaning != "unclear" and any(one.was_last_sent(*ASKING) for one in just_called)
        return patience if is_likely_elsewhere else 0
    if reading.eta_minutes is not None and responder.post:
        delayed = replace(responder, answered_at=reply.given_at, eta_minutes=reading.eta_minutes, eta_given_at=None)
        return None if is_in_time(incident, delayed, responder.post) else patience
    return patience if reading.unclear_as == "other" else None


def raise_unclear(sender: Sender, moment: Moment, reply: Reply, text: Sentence, wakes: bool = False) -> None:
    responder = sender.responder
    earlier = sender.incident.alarms.open.get(("unclear_reply", str(responder.number)))
    alarms.raise_alarm(
        sender.incident,
        moment,
        "unclear_reply",
        str(responder.number),
        text,
        role=responder.post or next(iter(responder.roles), None),
        responder=responder,
        quote=reply.text,
        quiet=not (wakes or (earlier and not earlier.quiet)),
    )
