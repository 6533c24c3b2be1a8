"""Whom a shared phone or radio answers for. Nothing shows who is holding it, so each answer counts for one person."""

import math
import re

from config.channels import CHANNELS, TEXT_REPLY_CHANNELS, Channel
from config.handsets import handset_of
from policies.outgoing.queueing import briefings_to
from policies.plan.directives import is_stronger, strongest
from policies.state.incident import Incident
from policies.state.message import LOST
from policies.state.responder import Responder
from rosters.holders import has_passed_on


def speaker(incident: Incident, handset: str, written_by: float = math.inf) -> Responder | None:
    """Returns the person whom a text or a key press from this phone answers for."""
    people = incident.muster.on_handset(handset)
    if len(people) < 2:
        return people[0] if people else None
    called = [one for one in people if one.roles]
    # The phone is sent the strongest order that is open, so that is what it answers.
    if asked := [one.order for one in called if one.is_awaited and (one.asked_at or 0) <= written_by]:
        called = [one for one in called if not is_stronger(strongest(asked), one.order)]
    called = [one for one in called if one.order != "inform"] or called
    if willing := [one for one in called if _has_spoken_for(handset, one) and one.answer != "declined"]:
        # A yes that rests on this phone alone is the one that it can take back.
        return min(
            willing,
            key=lambda one: (handset not in one.voices, not one.said_yes, not one.answered_by_phone, not one.owes),
        )
    # A text that was held up is no answer for someone who has been called since.
    called = [one for one in called if (one.asked_at or 0) <= written_by] or called
    # After a no it goes on speaking for that person, who may correct it, until another is asked on it.
    last = max((one for one in called if handset in one.voices), key=lambda one: one.answer_serial, default=None)
    awaited = [one for one in called if one.is_awaited and (last is None or _was_asked_after(incident, one, last))]
    if awaited:
        # A phone that has passed on with an id is more likely in its new holder's hand.
        return min(
            awaited, key=lambda one: (bool(one.committed_to), not _is_wanted(incident, one), has_passed_on(one.person))
        )
    return last or (called or people)[0]


def signer(incident: Incident, handset: str, text: str) -> Responder | None:
    """Returns the one holder whose first name is in a text. None once the phone has answered for anybody."""
    people = incident.muster.on_handset(handset)
    if len(people) < 2 or any(handset in one.voices for one in people):
        return None
    return named_in(incident, handset, text)


def named_in(incident: Incident, handset: str, text: str) -> Responder | None:
    """Returns the holder whose first name is in a text, if there is just one."""
    words = set(re.findall(r"\w+", text.casefold()))
    asked = (one for one in incident.muster.on_handset(handset) if one.roles and one.order != "inform")
    named = [one for one in asked if words.issuperset(re.findall(r"\w+", first_name(one).casefold()))]
    return named[0] if len(named) == 1 else None


def first_name(responder: Responder) -> str:
    return responder.person.name.split()[0]


def counted_twice_with(incident: Incident, responder: Responder) -> Responder | None:
    """Returns a counted holder of the same handset who may have given this person's unsigned yes."""
    if not (responder.unsigned_on and responder.said_yes and responder.roles):
        return None
    counted = (one for one in incident.muster.on_handset(responder.unsigned_on) if one.post and one is not responder)
    return next((one for one in counted if (one.asked_at or 0) <= (responder.answered_at or 0)), None)


def says_yes_for_another(incident: Incident, channel: Channel, address: str, responder: Responder) -> bool:
    """Whether the phone has said yes for another holder. Asking on it again could only undo that answer."""
    may_have = incident.muster.shares_phones and CHANNELS[channel].answered_by
    spoken_for = speaker(incident, handset_of(channel, address)) if may_have else None
    return spoken_for is not None and spoken_for is not responder and spoken_for.said_yes


def may_also_withdraw(incident: Incident, handset: str, spoken_for: Responder) -> list[Responder]:
    """Returns the other holders whom a no from this handset may be from: those who said yes on another of theirs.

    There are none if the handset has a yes of its own to take back.
    """
    if spoken_for.attends and handset in spoken_for.voices:
        return []
    others = (one for one in incident.muster.on_handset(handset) if one is not spoken_for)
    return [one for one in others if one.state == "coming" and one.voices and handset not in one.voices]


def has_no_voice(incident: Incident, responder: Responder) -> bool:
    """Whether each handset that this person could answer on would answer for somebody else."""
    texts = (one for one in briefings_to(incident, responder) if one.channel in TEXT_REPLY_CHANNELS)
    asked_on = {one.handset for one in texts if one.state not in LOST}
    handsets = [one for one in responder.handsets if one in asked_on or one in responder.phones]
    return bool(handsets) and all(speaker(incident, handset) is not responder for handset in handsets)


def lacks_their_order(incident: Incident, responder: Responder) -> bool:
    """Whether, since an earlier answer, their phone was last sent another holder's weaker order.

    Such a text leaves out the order of someone who has said no.
    """
    if not incident.muster.shares_phones or responder.first_answered_at == responder.answered_at:
        return False
    sent = (one for one in briefings_to(incident, responder) if one.may_have_arrived and len(one.people) > 1)
    return any(is_stronger(responder.order, last.order) for last in {one.line: one for one in sent}.values())


def sharers(incident: Incident, responder: Responder) -> list[Responder]:
    handsets = responder.handsets
    return [one for handset in handsets for one in incident.muster.on_handset(handset) if one is not responder]


def _has_spoken_for(handset: str, responder: Responder) -> bool:
    """Whether the person's answer came from this phone, or from no phone at all, as from their page."""
    return responder.answer is not None and (handset in responder.voices or not responder.voices)


def _was_asked_after(incident: Incident, responder: Responder, other: Responder) -> bool:
    return any(message.serial >= other.answer_serial for message in briefings_to(incident, responder))


def _is_wanted(incident: Incident, responder: Responder) -> bool:
    return any(incident.overview.roles[role].wants_people for role in responder.roles)
