"""Recording what became of sent messages: the outcome of each send, and later receipts."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from channels.provider import Paced
from config.channels import Channel
from config.sentences import Words
from dispatcher.delivery.claims import Claim
from dispatcher.engine.attempt_ids import attempt_named
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery import attempts, judgement, last_word, lost_messages, message_log, routing, stranded_messages
from policies.exchange.outcomes import Accepted, Outcome, Receipt, Refused
from policies.state.incident import Incident
from policies.state.message import Message
from policies.state.outage import lane_of


async def record_outcomes(work: UnitOfWork, outcomes: Iterable[tuple[Claim, Outcome | None]]) -> None:
    moment = work.moment
    handed_over: list[tuple[Incident, Message]] = []
    working: set[tuple[str | None, Channel]] = set()
    with _following_outages(work):
        for sent, outcome in outcomes:
            incident = work.edit(work.state.incidents.get(sent.incident_id) or await work.incident(sent.incident_id))
            message = incident.outbox[sent.number]
            if isinstance(outcome, Refused) and outcome.opted_out:
                await work.set_opted_out(message.address, True)
            elif isinstance(outcome, Accepted) and message.kind != "hang_up":
                working.add((message.provider_of(sent.attempt), message.channel))
            if attempts.settle(incident, moment, message, sent.attempt, outcome):
                handed_over.append((incident, message))
    _log_handed_over(work, handed_over)
    for provider, channel in working:
        if lane_of(provider, channel) not in moment.outages:
            _retry_stranded(work, channel)


async def record_probe(work: UnitOfWork, provider: Paced, node: str, trouble: Words | None, is_steady: bool) -> None:
    with _following_outages(work):
        if trouble:
            judgement.note_failed_probe(work.moment, provider.name, provider.channel, node, trouble)
        else:
            judgement.note_good_probe(work.moment, provider.name, provider.channel, node, is_steady)


async def take_receipts(work: UnitOfWork, receipts: Iterable[Receipt]) -> None:
    """Applies receipts in the order that their messages were sent, since a batch says nothing of the real order."""
    known = [(receipt, *named) for receipt in receipts if (named := await attempt_named(work, receipt.attempt))]
    handed_over: list[tuple[Incident, Message]] = []
    with _following_outages(work):
        for receipt, incident, message, attempt in sorted(known, key=lambda one: last_word.departure(one[2])):
            if receipt.opted_out and attempt not in message.lost_tries:
                await work.set_opted_out(message.address, True)
            if attempts.receive(work.edit(incident), work.moment, message, attempt, receipt):
                handed_over.append((incident, message))
    _log_handed_over(work, handed_over)


@contextmanager
def _following_outages(work: UnitOfWork) -> Iterator[None]:
    """Does what is owed to lost messages if an outage begins or ends within it."""
    outages = work.state.shared.outages
    before = outages.copy()
    yield
    if outages.keys() == before.keys():
        return
    for lane, outage in (before | outages).items():
        if lane not in before:
            _blame_earlier_failures(work, lane)
        if (lane in before) != (lane in outages) and routing.fit_providers(work.moment, outage.channel):
            _retry_stranded(work, outage.channel)
    for incident in work.state.active():
        work.edit(incident)


def _blame_earlier_failures(work: UnitOfWork, lane: str) -> None:
    """What failed without explanation since the provider last delivered anything was probably its fault too."""
    record = work.state.shared.records.get(lane)
    for incident in work.state.incidents.values() if record else ():
        for one in incident.outbox.messages:
            is_open = one.state == "failed" and one.unexplained and not one.provider_failed
            if is_open and record and one.turn > record.delivered_turn and lane_of(one.provider, one.channel) == lane:
                lost_messages.blame_provider(work.edit(incident), work.moment, one)


def _retry_stranded(work: UnitOfWork, channel: Channel) -> None:
    for incident in work.state.incidents.values():
        if incident.outbox.stranded.get(channel):
            stranded_messages.provider_is_back(work.edit(incident), work.moment, channel)


def _log_handed_over(work: UnitOfWork, messages: list[tuple[Incident, Message]]) -> None:
    """Writes one log entry for all in a batch who were sent the same words."""
    groups: dict[tuple[Incident, object], list[Message]] = {}
    for incident, one in messages:
        if one.kind not in ("state", "hang_up"):
            groups.setdefault((incident, (one.worded_as, one.channel, one.provider, one.text)), []).append(one)
    for (incident, _), alike in groups.items():
        message_log.log_sent(incident, work.moment, alike)
