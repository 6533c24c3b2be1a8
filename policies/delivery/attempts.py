"""The states of a message, from the queue to its last receipt.

It is sent at least once, and only a send whose outcome is unknown may be repeated.
"""

from config.channels import CALL_CHANNELS, OPT_OUT_CHANNELS
from config.sentences import Words, sentence
from policies.attention import alarms, outages
from policies.delivery import judgement, last_word, routing
from policies.delivery.lost_messages import lose, rang_out
from policies.delivery.message_log import log_failure, note_group_told
from policies.delivery.relevance import is_wanted
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Receipt, Refused, Unknown
from policies.outgoing.queueing import hang_up
from policies.people.callouts import try_another_way
from policies.state.incident import Incident, Moment
from policies.state.message import (
    BRIEFINGS,
    HANDED_OVER,
    Message,
    MessageState,
)
from policies.state.outage import lane_of
from rosters.mentions import named

LEASE = 4.0  # short enough that a restart, or another node, resumes within five seconds
MAX_DOUBTS = 5
KEEP_TRYING_FOR = 3600
LONGEST_BACKOFF = 30.0
WAIT_FOR_RECEIPT = 2.0  # after an unknown outcome, before looking it up
RETRY_UNDELIVERED_AFTER = 60
TRIAL_TEXT_WAITS, TRIAL_CALL_WAITS = 5.0, 10.0  # for proof that it arrived, before it goes by a fit provider too


# A receipt moves a message only to a later place in this order.
_PROGRESS: dict[MessageState, int] = {"accepted": 1, "sent": 2, "delivered": 3, "unanswered": 3, "failed": 3}


def may_leave(incident: Incident, moment: Moment, message: Message) -> bool:
    """The last check before a send. A message that fails it is cancelled, expired or refused here."""
    if not is_wanted(incident, message) or (message.provider and routing.has_lost_its_provider(moment, message)):
        message.state = "cancelled"
        incident.outbox.save(message)
    elif (message.expires_at or message.tries) and moment.now >= gives_up_at(message, moment.now):
        reason = message.reason_words or sentence("It was too old to be useful")
        lose(incident, moment, message, "expired", reason, provider_fault=message.tries > 0)
    elif message.channel in OPT_OUT_CHANNELS and message.address in moment.opted_out:
        _refused(incident, moment, message, Refused(sentence("They have opted out of SMS"), opted_out=True), False)
    elif message.tries and routing.is_shut_out(moment, message):
        reason = sentence("They have opted out of SMS at one provider, and the other is failing")
        lose(incident, moment, message, "failed", reason, provider_fault=True)
    return message.state == "queued"


def gives_up_at(message: Message, now: float) -> float:
    """Returns when a message expires.

    It is worded as it leaves, so time in the queue does not age it: the hour counts from its first try.
    """
    return message.expires_at or (message.first_tried_at or now) + KEEP_TRYING_FOR


def start(incident: Incident, moment: Moment, message: Message, provider: str) -> None:
    """Marks a message as being sent, under a lease that the sender has to renew."""
    message.state, message.due_at = "sending", moment.now + LEASE
    message.move_to(provider)
    message.tries += 1
    judgement.note_start(moment, message)
    message.first_tried_at = message.first_tried_at or moment.now
    incident.outbox.save(message)


def renew(incident: Incident, moment: Moment, message: Message, attempt: int) -> None:
    if message.state == "sending" and message.tries == attempt:
        message.due_at = moment.now + LEASE
        incident.outbox.save(message)


def settle(incident: Incident, moment: Moment, message: Message, attempt: int, outcome: Outcome | None) -> bool:
    """Record how an attempt ended; `None` if it was never made. True if this handed the message over.

    Bad news counts only from the attempt that holds the lease, so a node that was frozen cannot undo later results.
    """
    holds_lease = message.state == "sending" and message.tries == attempt
    if isinstance(outcome, Accepted):
        return _take_good_news(incident, moment, message, attempt, "accepted", outcome.provider_id)
    if not holds_lease:
        return False
    if outcome is None:
        judgement.note_unsent(moment, message)
        _retry(incident, message, moment.now, message.reason_words)
        return False
    by_provider = _judge(incident, moment, message, outcome)
    match outcome:
        case Unknown():
            _doubt(incident, moment, message, outcome.reason, WAIT_FOR_RECEIPT * 2**message.doubts)
        case _ if _goes_by_another(moment, message):
            _retry(incident, message, moment.now, outcome.reason)
        case Deferred(reason, retry_after):
            backoff = min(0.5 * 2 ** min(message.tries, 10), LONGEST_BACKOFF)
            asked_for = min(retry_after or 0, judgement.LONGEST_DEFERRAL)
            _retry(incident, message, moment.now + max(backoff, asked_for), reason)
        case Refused():
            _refused(incident, moment, message, outcome, by_provider)
    return False


def lease_ended(incident: Incident, moment: Moment, message: Message) -> None:
    _doubt(incident, moment, message, sentence("The daemon stopped while sending it"), 0)


def receive(incident: Incident, moment: Moment, message: Message, attempt: int, receipt: Receipt) -> bool:
    """Apply a receipt, which may be late, repeated or out of order. True if it is the first proof of a hand-over."""
    if receipt.status != "failed":
        had_rung_out = message.state == "unanswered"
        is_first_proof = _take_good_news(incident, moment, message, attempt, receipt.status, receipt.provider_id)
        if message.state == "unanswered" and not had_rung_out:
            rang_out(incident, moment, message, receipt.reason)
        if receipt.status == message.state == "delivered" and attempt not in message.delivered_tries:
            message.delivered_tries += (attempt,)
            last_word.note_delivery(incident, moment, message)
        return is_first_proof
    was_doubted = attempt != message.tries or message.state not in ("sending", *HANDED_OVER)
    if receipt.provider_id and receipt.provider_id == message.provider_id:
        attempt = message.tries  # a look-up found it, under a later attempt's number
    if attempt != message.tries or _PROGRESS.get(message.state) == _PROGRESS["failed"] or attempt in message.lost_tries:
        return False
    message.unaccounted |= message.doubts > int(was_doubted)
    message.doubts, message.lost_tries = 0, (*message.lost_tries, attempt)
    if receipt.interrupted and len(message.lost_tries) < MAX_DOUBTS:
        judgement.note_unsent(moment, message)
        message.unaccounted = True  # they may have heard some of it
        _retry(incident, message, moment.now, receipt.reason)
        return False
    by_provider = _judge(incident, moment, message, receipt)
    if _goes_by_another(moment, message) and is_wanted(incident, message):
        message.holds, message.handed_over_at = (), None
        _retry(incident, message, moment.now, receipt.reason)
        log_failure(incident, moment, message, receipt.reason, "retried")
    elif receipt.worth_retrying and len(message.lost_tries) <= len(message.failed_by) and is_wanted(incident, message):
        holds, message.holds = message.holds, ()
        _retry(incident, message, moment.now + RETRY_UNDELIVERED_AFTER, receipt.reason)
        log_failure(incident, moment, message, receipt.reason, "retried")
        for responder in (incident.muster[number] for number in message.people):
            if responder.is_sought and message.kind in BRIEFINGS:
                try_another_way(incident, moment, responder, receipt.reason, holds)
    else:
        _refused(incident, moment, message, Refused(receipt.reason, receipt.opted_out), by_provider)
    return False


def _judge(incident: Incident, moment: Moment, message: Message, failure: judgement.Failure) -> bool:
    """Notes a failed try against its provider, and has the retry avoid it. True if the provider is at fault."""
    if message.channel not in moment.channels:
        lane = lane_of(message.provider, message.channel)
        outages.note_no_provider(incident, moment, lane, message.channel, failure.reason)
    by_provider = judgement.note_failure(incident, moment, message, failure)
    message.unexplained = not judgement.is_about_recipient(failure)
    if by_provider or message.doubts or not isinstance(failure, Unknown):  # a first doubt is looked up where it arose
        _avoid_provider(message)
    return by_provider


def _avoid_provider(message: Message) -> None:
    if message.provider and message.provider not in message.failed_by:
        message.failed_by += (message.provider,)


def _goes_by_another(moment: Moment, message: Message) -> bool:
    is_blocked = message.address in moment.opt_outs and message.provider not in routing.open_providers(moment, message)
    return (message.unexplained or is_blocked) and routing.has_another_provider(moment, message)


def _take_good_news(
    incident: Incident, moment: Moment, message: Message, attempt: int, state: MessageState, provider_id: str | None
) -> bool:
    """A trial is not handed over until it is known to have arrived. Until then its outcome is unknown."""
    judgement.note_progress(moment, message, attempt, state)
    if not message.is_trial(attempt) or message.is_for_group or judgement.shows_arrival(message, state):
        return _progress(incident, moment, message, attempt, state, provider_id)
    if message.state == "sending" and message.tries == attempt:
        _avoid_provider(message)
        wait = TRIAL_CALL_WAITS if message.channel in CALL_CHANNELS else TRIAL_TEXT_WAITS
        _doubt(incident, moment, message, sentence("Waiting to see whether the provider works again"), wait)
    return False


def _progress(
    incident: Incident, moment: Moment, message: Message, attempt: int, state: MessageState, provider_id: str | None
) -> bool:
    """Moves a message forward to `state`, never backward. True if this is the first proof that it was handed over."""
    if attempt in message.lost_tries:
        return False
    first_proof = message.state not in (*HANDED_OVER, "unanswered")
    unknown_before = message.provider_id is None
    if first_proof or _PROGRESS[state] > _PROGRESS[message.state]:
        message.state, message.stranded_at = state, None
        message.reason, message.said = "", None
        message.handed_over_at = message.handed_over_at or moment.now
        message.delivered_at = moment.now if state == "delivered" else None
    if first_proof or unknown_before:
        message.move_to(message.provider_of(attempt))
        message.provider_id = provider_id
        if message.withdrawn:
            hang_up(incident, moment, message)
    incident.outbox.save(message)
    if first_proof and message.is_for_group:
        note_group_told(incident, moment, message)
    for number in message.people if first_proof else ():
        responder = incident.muster[number]
        was_failed = responder.unreachable or (responder.cut_off and (message.revivals or message.timed_retries))
        if was_failed and message.kind in BRIEFINGS and message.number >= responder.since_message:
            responder.unreachable, responder.cut_off = None, False
            incident.muster.save(responder)
        if incident.alarms.open:
            alarms.clear(incident, moment, "not_told", f"{number} {message.kind}")
    return first_proof


def _retry(incident: Incident, message: Message, due_at: float, reason: Words) -> None:
    message.state, message.due_at = "cancelled" if message.withdrawn else "queued", due_at
    message.give_reason(reason)
    incident.outbox.save(message)


def _doubt(incident: Incident, moment: Moment, message: Message, reason: Words, delay: float) -> None:
    """Follows a try whose outcome is unknown: the message is sent again, a bounded number of times."""
    message.doubts += 1
    # Any of these tries may have arrived, so a stranded message that has used them up gets one try for each retry.
    if message.doubts < MAX_DOUBTS and not (message.unaccounted and (message.revivals or message.timed_retries)):
        _retry(incident, message, moment.now + delay, reason)
    else:
        if message.kind != "hang_up" and message.channel in moment.channels:
            judgement.condemn(moment, message.provider, message.channel, reason, "contact")
        why = sentence("No proof of sending after {count} tries: {reason}", count=message.tries, reason=reason)
        lose(incident, moment, message, "failed", why, True)


def _refused(incident: Incident, moment: Moment, message: Message, refusal: Refused, by_provider: bool) -> None:
    for responder in (incident.muster[number] for number in message.people):
        if refusal.opted_out and incident.active and responder.answer is None:
            text = sentence("{name} has opted out of SMS", name=named(responder.person))
            alarms.raise_alarm(incident, moment, "opted_out", str(responder.number), text, responder=responder)
    lose(incident, moment, message, "failed", refusal.reason, by_provider)
