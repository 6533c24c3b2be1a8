"""The review of one person: whether they count, whether to wait for their answer, and what to tell them."""

from copy import copy

from config.channels import CALL_CHANNELS, SHARED_CHANNELS
from policies.attention import alarms
from policies.outgoing.queueing import briefings_to, messages_to, withdraw
from policies.people import doubts, personal_orders, punctuality, shared_phones, shifts
from policies.people.commitments import exclusive_roles, review_commitment
from policies.people.notifications import tell_by_text
from policies.plan.directives import is_stronger
from policies.rhythm import status_calls
from policies.roles.strength import choose_post
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder


def review_standing(incident: Incident, moment: Moment, responder: Responder, live: list[Incident]) -> None:
    """Works out whether and where a person counts. It saves them only if that has changed, so that a review ends."""
    before = copy(responder)
    review_commitment(incident, moment, responder, live)
    if incident.active:
        if before.committed_to and not responder.committed_to and incident.live:
            shifts.ask_for_missed_relief(incident, moment, responder)
        doubts.review_unsigned_yes(incident, moment, responder)
        _count(incident, moment, responder)
        personal_orders.review_destination(incident, moment, responder)
        punctuality.review_arrival(incident, moment, responder)
        if responder.lapsed:
            _count(incident, moment, responder)
        shifts.review_shift(incident, moment, responder)
        doubts.review_doubt(incident, responder)
        if responder.left_for and not responder.post and responder.checked_in_at:
            responder.checked_out_at = responder.checked_out_at or moment.now
        responder.no_hope_for = _no_hope_for(incident, responder)
        if before.no_hope_for and not (responder.no_hope_for or before.committed_to):
            responder.owed_call |= _is_yet_to_be_asked(incident, responder)
    if responder != before:
        incident.muster.save(responder)
    for other in shared_phones.sharers(incident, responder) if incident.muster.shares_phones else ():
        is_counted_twice = other.post and shared_phones.counted_twice_with(incident, other)
        if incident.active and (is_counted_twice or other.no_hope_for != _no_hope_for(incident, other)):
            incident.muster.touch(other)


def is_plainly_awaited(incident: Incident, responder: Responder, live: list[Incident]) -> bool:
    """Whether a person has only been asked, and so needs no review. That is true of nearly all in a new call-out."""
    has_history = responder.first_answered_at or responder.committed_to or responder.no_hope_for or responder.relief
    if has_history or not responder.roles:
        return False
    if live and any(other.muster.find(responder.person.id) for other in live):
        return False
    return not (incident.muster.shares_phones and shared_phones.sharers(incident, responder))


def review_messages(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Once every post is settled, withdraws a person's needless questions and tells them of a new post."""
    if not responder.is_sought:
        for message in messages_to(incident, responder):
            if message.kind in ("reminder", "needed") or (
                message.kind == "callout" and message.channel in CALL_CHANNELS
            ):
                withdraw(incident, message, responder)
    has_choice = sum(incident.overview.roles[role].order != "inform" for role in responder.roles) > 1
    if responder.post and (responder.post != responder.told_post or (has_choice and responder.post_is_unsaid)):
        is_news = has_choice or responder.told_post is not None or shared_phones.lacks_their_order(incident, responder)
        responder.told_post, responder.post_is_unsaid = responder.post, not is_news
        incident.muster.save(responder)
        if is_news:
            tell_by_text(incident, moment, responder, "post")
    elif not responder.post and responder.told_post and not responder.post_is_unsaid:
        responder.post_is_unsaid = True  # the text that names it may never leave
        incident.muster.save(responder)
    punctuality.review_late_eta(incident, moment, responder)
    if not responder.roles or (responder.order == "inform" and responder.lowered_at == moment.now):
        for kind in ("unclear_reply", "opted_out"):
            alarms.clear(incident, moment, kind, str(responder.number))
    if responder.owes:
        status_calls.clear_answered(incident, moment, responder.roles)


def _count(incident: Incident, moment: Moment, responder: Responder) -> None:
    stands = responder.said_yes and not (responder.lapsed or doubts.has_lapsed(responder, moment.now))
    roles = _roles_offered(incident, responder) if stands else ()
    given_up = exclusive_roles(incident, responder) if responder.left_for else ()
    responder.counts_for = tuple(
        role for role in roles if role not in given_up and punctuality.is_in_time(incident, responder, role)
    )
    if responder.post not in responder.counts_for:
        responder.post = choose_post(incident, responder)
    calls = incident.overview.roles
    if responder.post and calls[responder.post].order != responder.order:
        # They will be told to stand by, and may go back to bed. Their yes is then no yes to going.
        personal_orders.lower_order(incident, moment, responder, calls[responder.post].order)
    responder.held_from = tuple(role for role in responder.roles if is_stronger(calls[role].order, responder.order))


def _roles_offered(incident: Incident, responder: Responder) -> tuple[str, ...]:
    """Returns the roles that a person's yes applies to."""
    if responder.relief:
        return (responder.relief.role,)
    if responder.outgoing and responder.post in responder.roles:
        return (responder.post,)
    if responder.answer == "arrived":  # nobody who is there is sent away to stand by
        return tuple(role for role in responder.roles if incident.overview.roles[role].order == responder.order)
    # A shared phone has one order for all who hold it.
    is_alone = not (
        incident.muster.shares_phones and any(one.roles for one in shared_phones.sharers(incident, responder))
    )
    # Someone too late for an open place would be called back from standing by at once, and be as late again.
    wanting = (
        role for role in responder.roles if (call := incident.overview.roles[role]).wants_people and call.order == "go"
    )
    may_wait = is_alone and all(punctuality.is_in_time(incident, responder, role) for role in wanting)
    orders = (responder.order, "stand-by") if may_wait else (responder.order,)
    return tuple(role for role in responder.roles if incident.overview.roles[role].order in orders)


def _is_yet_to_be_asked(incident: Incident, responder: Responder) -> bool:
    """Whether a person is needed and has not been asked, as when their phone was saying yes for another holder."""
    since = (one for one in briefings_to(incident, responder) if one.number >= responder.tries_from)
    return responder.asked_anew and responder.is_awaited and all(one.channel not in SHARED_CHANNELS for one in since)


def _no_hope_for(incident: Incident, responder: Responder) -> tuple[str, ...]:
    """Returns the person's roles that must not wait for their answer."""
    if responder.not_counted == "doubt":  # they may have withdrawn, so the reserves are not kept waiting
        return responder.roles
    if incident.muster.shares_phones and responder.is_awaited and shared_phones.has_no_voice(incident, responder):
        return responder.roles
    if responder.relief:
        return tuple(role for role in responder.roles if role != responder.relief.role or responder.committed_to)
    elsewhere = exclusive_roles(incident, responder) if responder.committed_to else ()
    return (*elsewhere, *responder.held_from) if responder.is_awaited else elsewhere
