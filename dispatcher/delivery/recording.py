"""Recording what became of sent messages: the outcome of each send, and later receipts."""

from collections.abc import Iterable

from channels.provider import Paced
from config.channels import Channel
from dispatcher.delivery.claims import Claim
from dispatcher.engine.attempt_ids import attempt_named
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import outages
from policies.delivery import attempts, last_word, message_log, stranded_messages
from policies.exchange.outcomes import Accepted, Outcome, Receipt, Refused
from policies.state.incident import Incident
from policies.state.message import Message


async def record_outcomes(work: UnitOfWork, outcomes: Iterable[tuple[Claim, Outcome | None]]) -> None:
    moment = work.moment
    handed_over: list[tuple[Incident, Message]] = []
    working: set[Channel] = set()
    for sent, outcome in outcomes:
        incident = work.edit(work.state.incidents.get(sent.incident_id) or await work.incident(sent.incident_id))
        message = incident.outbox[sent.number]
        if isinstance(outcome, Refused) and outcome.opted_out:
            await work.set_opted_out(message.address, True)
        elif isinstance(outcome, Accepted):
            working.add(message.channel)
        if attempts.settle(incident, moment, message, sent.attempt, outcome):
            handed_over.append((incident, message))
    _log_handed_over(work, handed_over)
    for channel in working:
        for incident in work.state.incidents.values():
            if incident.outbox.stranded.get(channel):
                stranded_messages.provider_is_back(work.edit(incident), moment, channel)


def report_route(work: UnitOfWork, provider: Paced, trouble: str) -> None:
    outages.note_route(work.moment, provider.name, provider.channel, trouble)


async def take_receipts(work: UnitOfWork, receipts: Iterable[Receipt]) -> None:
    """Applies receipts in the order that their messages were sent, since a batch says nothing of the real order."""
    known = [(receipt, *named) for receipt in receipts if (named := await attempt_named(work, receipt.attempt))]
    handed_over: list[tuple[Incident, Message]] = []
    for receipt, incident, message, attempt in sorted(known, key=lambda one: last_word.departure(one[2])):
        if receipt.opted_out and attempt not in message.lost_tries:
            await work.set_opted_out(message.address, True)
        if attempts.receive(work.edit(incident), work.moment, message, attempt, receipt):
            handed_over.append((incident, message))
    _log_handed_over(work, handed_over)


def _log_handed_over(work: UnitOfWork, messages: list[tuple[Incident, Message]]) -> None:
    """Writes one log entry for all in a batch who were sent the same words."""
    groups: dict[tuple[Incident, object], list[Message]] = {}
    for incident, one in messages:
        if one.kind not in ("state", "hang_up"):
            groups.setdefault((incident, (one.worded_as, one.channel, one.provider, one.text)), []).append(one)
    for (incident, _), alike in groups.items():
        message_log.log_sent(incident, work.moment, alike)
