"""Claiming the messages that a lane sends next, under leases that keep other nodes from sending them."""

import math
from collections.abc import Iterable

import structlog
from msgspec import Struct

from channels.provider import Outgoing, Paced
from config.channels import TEXT_REPLY_CHANNELS
from config.sentences import sentence
from dispatcher.delivery.composer import Composer, Wordings
from dispatcher.delivery.failover import Route
from dispatcher.engine.attempt_ids import attempt_id
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery import attempts, last_word, lost_messages, routing
from policies.replies.senders import note_text_sent
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from policies.state.outage import lane_of
from policies.state.outbox import urgency

BURST = 0.1  # seconds of unused rate that may be made up, so that a late wake-up does not lower the rate

logger = structlog.get_logger()


class Claim(Struct, frozen=True):
    incident_id: str
    number: int
    attempt: int
    outgoing: Outgoing
    in_doubt: bool  # an earlier attempt may have gone: look for it before sending
    leased_until: float
    despite_outage: bool = False  # a hang-up or a trial


def lane_name(provider: Paced) -> str:
    return lane_of(provider.name, provider.channel)


def next_send_at(state: LiveState, provider: Paced, now: float, route: Route | None = None) -> float:
    queues, outboxes = route.queues if route else (None,), (one.outbox for one in state.incidents.values())
    due = min((one.next_due(provider.channel, now, queue) for one in outboxes for queue in queues), default=math.inf)
    return max(due, state.shared.free_at.get(lane_name(provider), 0.0)) if provider.rate else due


def claim(
    work: UnitOfWork, provider: Paced, room: int, public_url: str, wordings: Wordings, route: Route | None = None
) -> list[Claim]:
    state, moment, lane = work.state, work.moment, lane_name(provider)
    composer, active = Composer(public_url, moment, wordings), _awaiting_replies(state)
    undrained = [incident for incident in state.incidents.values() if not incident.outbox.is_drained]
    queues = route.queues if route else (None,)
    busy = [
        (one, queue) for one in undrained for queue in queues if one.outbox.next_up(provider.channel, work.now, queue)
    ]
    claims: list[Claim] = []
    has_others = route and not route.is_alone
    while len(claims) < room and (not provider.rate or state.shared.free_at.get(lane, 0.0) <= work.now):
        if not (head := _most_urgent(busy, provider, work.now)):
            break
        if not (first := last_word.first_on_line(*head, undrained, work.now)):
            continue
        incident, message = first
        if not attempts.may_leave(incident, moment, message):
            work.edit(incident)  # only a message that is held back makes a review necessary
            continue
        needs_bridge = message.kind == "conference" and route and route.lacks_bridge
        if needs_bridge and (spare := routing.spare_provider(moment, message, provider.name)):
            message.move_to(spare)
            incident.outbox.save(message)
        if route and has_others and (chosen := _sender(moment, message, provider)) != provider.name:
            _pass_on(head, first, chosen, work.now)
            route.wake_others()
            continue
        try:
            claims.append(_start(moment, incident, message, provider, composer))
        except Exception:
            # One message that cannot be worded must not block all those behind it.
            logger.exception("wording_failed", incident=incident.overview.id, message=message.number)
            reason = sentence("Tocsin could not word it; see the daemon's log")
            lost_messages.lose(work.edit(incident), moment, message, "failed", reason)
            continue
        if message.channel in TEXT_REPLY_CHANNELS:
            note_text_sent(active, incident, message.handset)
        if provider.rate and message.kind != "hang_up":
            free_at = max(state.shared.free_at.get(lane, 0.0), work.now - BURST)
            state.shared.free_at[lane] = free_at + max(message.segments, 1) / provider.rate
    return claims


def _sender(moment: Moment, message: Message, asking: Paced) -> str:
    """Only one message at a time is set aside for a trial, so that the others do not wait behind it."""
    if trial := routing.due_for_trial(moment, message):
        waiting = (one.outbox.next_up(message.channel, moment.now, trial) for one in moment.incidents)
        if trial == asking.name or not any(waiting):
            return trial
    return routing.provider_for(moment, message)


def _pass_on(head: last_word.Queued, first: last_word.Queued, provider: str, now: float) -> None:
    """Leaves a message to another provider. `head` is that message, or a later one to the same address."""
    incident, message = first
    if message.due_at > now:
        message.due_at = now
        incident.outbox.save(message)
    incident.outbox.pass_to(message, provider)
    if head[1] is not message:
        head[0].outbox.hold_back(head[1], incident.outbox, message)


def _awaiting_replies(state: LiveState) -> list[Incident]:
    return [incident for incident in state.incidents.values() if incident.active or incident.alarms.of_site]


def _most_urgent(
    busy: list[tuple[Incident, str | None]], provider: Paced, now: float
) -> tuple[Incident, Message] | None:
    """Picks the next message: live before drill, then by urgency. Incidents that are equal in both take turns."""
    waiting = []
    for incident, queue in busy:
        if message := incident.outbox.next_up(provider.channel, now, queue):
            waiting.append((incident, message))
    if len(waiting) > 1:
        waiting.sort(key=_precedence)
        waiting[0][0].outbox.turns[provider.channel] = max(one.outbox.turns[provider.channel] for one, _ in busy) + 1
    return waiting[0] if waiting else None


def _precedence(queued: last_word.Queued) -> tuple[int, ...]:
    incident, message = queued
    overview, turn = incident.overview, incident.outbox.turns[message.channel]
    return overview.drill, urgency(message), turn, overview.number, message.rank, message.number


def _start(moment: Moment, incident: Incident, message: Message, provider: Paced, composer: Composer) -> Claim:
    wording = composer.word(incident, message)
    doubted = message.doubts > 0 and message.provider == provider.name and message.text == wording.record
    attempts.start(incident, moment, message, provider.name)
    message.worded_as, message.text, message.segments = wording.kind, wording.record, wording.segments
    message.order = wording.notice.order if wording.notice else "go"
    outgoing = composer.outgoing(incident, message, wording, attempt_id(incident, message))
    despite_outage = message.kind == "hang_up" or (bool(moment.outages) and lane_name(provider) in moment.outages)
    return Claim(incident.overview.id, message.number, message.tries, outgoing, doubted, message.due_at, despite_outage)


async def renew(work: UnitOfWork, claims: Iterable[Claim]) -> None:
    for held in claims:
        incident = await work.incident(held.incident_id)
        attempts.renew(incident, work.moment, incident.outbox[held.number], held.attempt)
