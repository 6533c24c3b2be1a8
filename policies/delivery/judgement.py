"""Judging a provider by its answers, its receipts and its probes: when an outage begins, and when it ends."""

import math
from typing import get_args
from zlib import crc32

from config.channels import CALL_CHANNELS, Channel
from config.sentences import Words, sentence_of
from policies.delivery.routing import fit_providers
from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from policies.state.outage import Outage, Proof, Record, lane_of

Failure = Deferred | Refused | Unknown | Receipt

PEOPLE_IN_A_ROW = 3
FAILURES_AMID_SUCCESS = 5  # to those people, while later sends may yet arrive, or one just has
JUST_DELIVERED, JUST_ACCEPTED = 60, 2  # seconds
FAILURES_KEPT = 64
BUSY_TOO_LONG = 120
LONGEST_DEFERRAL = 300
FIRST_TRIAL: dict[Proof, int] = {"contact": 5, "acceptance": 5, "delivery": 30}
LONGEST_BETWEEN_TRIALS = 300
CONTACT_HOLDS_AFTER = 900  # longer than between retries, so that an outage does not end between two failures
UNCHALLENGED_FOR = 300  # where deliveries are not reported: after a text went on to the operator
PROBE_COUNTS_FOR = 120  # at the least, so that a dead node's failed probe is forgotten


def note_start(moment: Moment, message: Message) -> None:
    """Gives a send its turn, and counts it as a trial if its provider has an outage while another is fit."""
    if message.kind == "hang_up":
        return
    lane = lane_of(message.provider, message.channel)
    record = moment.records.get(lane) or moment.records.setdefault(lane, Record())
    message.turn = record.turns = record.turns + 1
    if (outage := moment.outages.get(lane)) and fit_providers(moment, message.channel):
        outage.trials += 1
        wait = FIRST_TRIAL[outage.needs] * 2 ** min(outage.trials, 10)
        outage.trial_at = moment.now + min(wait, LONGEST_BETWEEN_TRIALS)
        if outage.needs == "delivery":
            message.trial = (message.tries, message.turn)


def note_progress(moment: Moment, message: Message, attempt: int, status: str) -> None:
    """Follows an acceptance, or a receipt that is not a failure."""
    lane, turn = lane_of(message.provider_of(attempt), message.channel), message.turn_of(attempt)
    if not (turn and (record := moment.records.get(lane))) or attempt in message.lost_tries:
        return
    record.accepted_at, record.first_deferred_at = moment.now, None
    if has_arrived := shows_arrival(message, status):
        record.delivered_turn, record.delivered_at = max(record.delivered_turn, turn), moment.now
        if record.failed:
            record.failed = {one: mark for one, mark in record.failed.items() if one > turn}
    if (outage := moment.outages.get(lane)) and turn >= outage.failed_turn:
        if has_arrived or outage.needs != "delivery":
            outage.ends_at = moment.now
        elif status == "sent" or not message.gets_receipts:
            outage.ends_at = outage.ends_at or moment.now + UNCHALLENGED_FOR
        _end_if_due(moment, lane, outage)


def shows_arrival(message: Message, status: str) -> bool:
    return status in ("delivered", "unanswered") or (status == "sent" and message.channel in CALL_CHANNELS)


def is_about_recipient(failure: Failure) -> bool:
    if isinstance(failure, Unknown) or failure.provider_fault:
        return False
    return failure.recipient_fault or (not isinstance(failure, Deferred) and failure.opted_out)


def note_unsent(moment: Moment, message: Message) -> None:
    """The send says nothing of its provider, so it neither counts in a row of failures nor breaks one."""
    if message.turn and (record := moment.records.get(lane_of(message.provider, message.channel))):
        _keep(record, message.turn, None)


def note_failure(incident: Incident, moment: Moment, message: Message, failure: Failure) -> bool:
    """Follows the failure of a message's latest try. True if the provider is held to be at fault."""
    if is_about_recipient(failure) or message.kind == "hang_up" or message.channel not in moment.channels:
        note_unsent(moment, message)
        return failure.provider_fault
    lane = lane_of(message.provider, message.channel)
    record = moment.records.setdefault(lane, Record())
    has_fallback = len(moment.senders.get(message.channel, ())) > 1
    counts = (has_fallback or not isinstance(failure, Deferred)) and not _is_known_to_fail(moment, message)
    _keep(record, message.turn, _mark(incident, message) if counts else None)
    is_silent = isinstance(failure, Unknown) and has_fallback and moment.now - (record.accepted_at or 0) > JUST_ACCEPTED
    is_too_busy = isinstance(failure, Deferred) and _deferring_for(record, moment.now) >= BUSY_TOO_LONG
    is_known = lane in moment.outages and message.turn > record.delivered_turn
    if not (failure.provider_fault or is_silent or is_too_busy or is_known or _is_in_a_row(moment, record, message)):
        return False
    outage = condemn(moment, message.provider, message.channel, failure.reason, _proof_after(failure))
    outage.failed_turn = max(outage.failed_turn, message.turn)
    return True


def condemn(moment: Moment, provider: str | None, channel: Channel, reason: Words, needs: Proof) -> Outage:
    outage = _outage(moment, provider, channel, reason, needs)
    outage.needs = max(outage.needs, needs, key=get_args(Proof).index)
    outage.ends_at = moment.now + CONTACT_HOLDS_AFTER if outage.needs == "contact" else None
    outage.trial_at = max(outage.trial_at, moment.now + FIRST_TRIAL[outage.needs])
    return outage


def note_failed_probe(moment: Moment, provider: str, channel: Channel, node: str, trouble: Words) -> None:
    outage = _outage(moment, provider, channel, trouble, "contact")
    # In whole minutes, so that most probes of a long outage change nothing that is stored.
    outage.unreachable_until[node] = 60.0 * math.ceil((moment.now + PROBE_COUNTS_FOR) / 60)
    # Probes that see this very failure will also see its end.
    if outage.needs == "contact" or (outage.needs == "acceptance" and outage.reason == str(trouble)):
        outage.ends_at, outage.trials, outage.trial_at = min(outage.ends_at or math.inf, moment.now), 0, 0.0


def note_good_probe(moment: Moment, provider: str, channel: Channel, node: str, is_steady: bool) -> None:
    """`is_steady` if the probes before it passed too. Another node's failed probe keeps the outage open."""
    if outage := moment.outages.get(lane := lane_of(provider, channel)):
        outage.unreachable_until = {
            one: end for one, end in outage.unreachable_until.items() if one != node and end > moment.now
        }
        record = moment.records.get(lane)
        if is_steady or (record and (record.accepted_at or 0) >= (outage.ends_at or math.inf)):
            _end_if_due(moment, lane, outage)


def _outage(moment: Moment, provider: str | None, channel: Channel, reason: Words, needs: Proof) -> Outage:
    begun = Outage(channel, str(reason), moment.now, said=sentence_of(reason), needs=needs)
    return moment.outages.setdefault(lane_of(provider, channel), begun)


def _end_if_due(moment: Moment, lane: str, outage: Outage) -> None:
    if outage.ends_at is not None and outage.ends_at <= moment.now and not outage.unreachable_until:
        del moment.outages[lane]
        if record := moment.records.get(lane):
            record.failed, record.first_deferred_at = {}, None


def _proof_after(failure: Failure) -> Proof:
    if isinstance(failure, Receipt):
        return "delivery"
    is_out_of_reach = isinstance(failure, Unknown) or (isinstance(failure, Deferred) and failure.provider_fault)
    return "contact" if is_out_of_reach else "acceptance"


def _is_known_to_fail(moment: Moment, message: Message) -> bool:
    """Whether a provider that works has failed it before. Retries bring a roster's few bad numbers together."""
    earlier = (one for one in message.failed_by if one != message.provider or message.lost_tries[1:])
    return any(lane_of(one, message.channel) not in moment.outages for one in earlier)


def _mark(incident: Incident, message: Message) -> int:
    """Tells people apart, and is too short to name one."""
    who = incident.muster[message.people[0]].person.id if message.people else message.address
    return crc32(who.encode(errors="replace")) % 4096


def _keep(record: Record, turn: int, mark: int | None) -> None:
    if turn > record.delivered_turn:
        record.failed[turn] = mark
        if len(record.failed) > FAILURES_KEPT:
            del record.failed[min(record.failed)]


def _deferring_for(record: Record, now: float) -> float:
    if record.first_deferred_at is None or now - (record.last_deferred_at or 0) > LONGEST_DEFERRAL + 60:
        record.first_deferred_at = now
    record.last_deferred_at = now
    return now - record.first_deferred_at


def _is_in_a_row(moment: Moment, record: Record, message: Message) -> bool:
    """Goes by the order of sending, since refusals are reported sooner than deliveries."""
    first = last = message.turn
    while first - 1 in record.failed:
        first -= 1
    while last + 1 in record.failed:
        last += 1
    marks = [mark for turn in range(first, last + 1) if (mark := record.failed.get(turn)) is not None]
    may_work = last < record.turns or moment.now - (record.delivered_at or 0) < JUST_DELIVERED
    return len(set(marks)) >= PEOPLE_IN_A_ROW and (len(marks) >= FAILURES_AMID_SUCCESS or not may_work)
