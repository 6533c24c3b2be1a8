"""The report of a communications test: who was reached on which channel, and how fast."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from config.channels import PERSONAL_CHANNELS
from config.refusals import NotFound
from config.sentences import Translate, in_language, sentence
from console.views.times import when
from policies.outgoing.queueing import messages_to
from policies.state.incident import Incident, Moment
from policies.state.message import MessageState
from policies.state.responder import Responder


@dataclass
class Try:
    """One message to one person on one channel. Its seconds count from the start of the test."""

    channel: str
    state: MessageState
    reason: str
    local_reason: str  # in the reader's language
    delivered_after: float | None
    confirmed_after: float | None


@dataclass
class TestedPerson:
    id: str
    name: str
    roles: list[str]
    confirmed: bool
    channels: list[Try]


@dataclass
class ChannelResult:
    channel: str
    tried: int
    delivered: int
    confirmed: int
    median_seconds: float | None


@dataclass
class TestReport:
    id: str
    ref: str
    running: bool
    started_at: datetime
    ends_at: datetime
    confirmed: int
    channels: list[ChannelResult]
    people: list[TestedPerson]


def report_of(incident: Incident, _moment: Moment, translate: Translate) -> TestReport:
    overview = incident.overview
    if overview.test is None:
        raise NotFound(sentence("Incident {ref} is not a communications test", ref=overview.ref))
    people = sorted(
        (_person(incident, one, translate) for one in incident.muster.everyone), key=lambda one: one.confirmed
    )
    results = (_result(channel, (one for person in people for one in person.channels)) for channel in PERSONAL_CHANNELS)
    return TestReport(
        id=overview.id,
        ref=overview.ref,
        running=incident.active,
        started_at=when(overview.activated_at),
        ends_at=when(overview.stood_down_at or overview.test.ends_at),
        confirmed=sum(person.confirmed for person in people),
        channels=[result for result in results if result.tried],
        people=people,
    )


def _person(incident: Incident, responder: Responder, translate: Translate) -> TestedPerson:
    def after(moment: float | None) -> float | None:
        return None if moment is None else round(max(moment - incident.overview.activated_at, 0), 1)

    confirmed: dict[str, float] = dict(responder.confirmations)
    best = {m.channel: m for m in sorted(messages_to(incident, responder), key=lambda m: m.state == "delivered")}
    tries = [
        Try(
            c, m.state, m.reason, in_language(m.reason_words, translate), after(m.delivered_at), after(confirmed.get(c))
        )
        for c, m in best.items()
    ]
    return TestedPerson(responder.person.id, responder.person.name, list(responder.roles), bool(confirmed), tries)


def _result(channel: str, everything: Iterable[Try]) -> ChannelResult:
    tries = [one for one in everything if one.channel == channel]
    times = [one.confirmed_after for one in tries if one.confirmed_after is not None]
    delivered = sum(one.state == "delivered" or one.confirmed_after is not None for one in tries)
    return ChannelResult(channel, len(tries), delivered, len(times), median(times) if times else None)
