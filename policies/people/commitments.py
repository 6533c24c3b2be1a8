"""One person fills one place in one live incident: the one that they last said yes to."""

from collections.abc import Iterator

from config.sentences import sentence
from policies.outgoing.queueing import briefings_to
from policies.people.notifications import tell_by_text
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named


def counterparts(other: Incident, responder: Responder) -> Iterator[Responder]:
    """Yields the same person in another incident, and anyone there for whom the same phone has answered."""
    if same := other.muster.find(responder.person.id):
        yield same
    for handset in responder.voices:
        yield from (one for one in other.muster.on_handset(handset) if one is not same and handset in one.voices)


def exclusive_roles(incident: Incident, responder: Responder) -> tuple[str, ...]:
    """Returns the person's roles that they cannot fill while another incident has them."""
    asked = (role for role in responder.roles if incident.overview.roles[role].order != "inform")
    return tuple(role for role in asked if not incident.plan.roles[role].concurrent)


def would_take_from_another(incident: Incident, moment: Moment, responder: Responder, handset: str) -> bool:
    """Whether a yes from this phone would cost another incident this person, or one whom the phone spoke for."""
    sharers = (one for other in moment.others(incident) for one in other.muster.on_handset(handset))
    is_held = responder.committed_to or any(one.holds_yes and handset in one.voices for one in sharers)
    return bool(is_held and incident.live and exclusive_roles(incident, responder))


def review_commitment(incident: Incident, moment: Moment, responder: Responder, live: list[Incident]) -> None:
    """Decides whether this incident or another has a person's yes.

    `live` holds the other live incidents. They are only read here, and each updates itself in its own review.
    """
    offers = incident.live and responder.said_yes and bool(exclusive_roles(incident, responder))
    rivals = [(other, one) for other in live for one in counterparts(other, responder) if one.holds_yes]
    other, rival = max(rivals, key=lambda pair: _time_of_answer(pair[1]), default=(None, None))
    competes = offers and not (responder.left_for or responder.committed_to)
    holds_yes = competes and (rival is None or _time_of_answer(responder) > _time_of_answer(rival))
    # The incident that has the person is named before one that only has a yes from their phone.
    holder = next((there for there, one in rivals if one.person.id == responder.person.id), other)
    committed_to = holder.overview.ref if holder and not holds_yes and responder.roles and incident.active else None

    if holds_yes and other and rival:
        _take(incident, moment, responder, other, rival)
    elif offers and committed_to and not responder.left_for:
        responder.left_for = committed_to
        text = sentence(
            "{name} no longer counts here: they go to {ref}", name=named(responder.person), ref=committed_to
        )
        incident.log(moment, "answer", text)
    elif responder.committed_to and not committed_to and incident.live:  # nobody is called from a real one to a drill
        _ask_again(responder)
    responder.holds_yes, responder.committed_to = holds_yes, committed_to
    if not holds_yes and incident.active:
        responder.taken_from = None


def _time_of_answer(responder: Responder) -> tuple[float, int]:
    return responder.answered_at or 0, responder.answer_serial


def _take(incident: Incident, moment: Moment, responder: Responder, other: Incident, rival: Responder) -> None:
    """Records that a person now counts here instead of in the other incident, and tells them unless they know."""
    if responder.holds_yes and responder.taken_from == other.overview.ref:
        return
    responder.taken_from = other.overview.ref
    text = sentence("{name} counts here, and no longer in {ref}", name=named(responder.person), ref=other.overview.ref)
    incident.log(moment, "answer", text)
    # A call-out that left after their yes to the other has said what a yes here would mean.
    # An update since then has left out their order and their place.
    sent = (message for message in briefings_to(incident, responder) if message.may_have_arrived)
    since = [message for message in sent if message.serial > rival.answer_serial]
    if rival.person.id != responder.person.id or not since or since[-1].kind == "update":
        tell_by_text(incident, moment, responder, "post")


def _ask_again(responder: Responder) -> None:
    """Has a person asked again once the other incident lets them go, since they may be on their way home."""
    if responder.roles and (responder.is_awaited or responder.not_counted == "elsewhere"):
        responder.asked_anew = responder.owed_call = True
