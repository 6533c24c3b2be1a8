"""Many runs, summed up. Times are seconds from the activation; None is never."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median_low

from dispatcher.composing import Wordings
from dispatcher.rehearsal.run import Run
from dispatcher.rehearsal.terms import Assumptions, Pace, Terms
from policies.directives import rules_by_role
from policies.plan.schema import AXES
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, Message

USUAL_RUNS, PEOPLE_IN_ALL_RUNS = 100, 20_000


@dataclass
class RoleForecast:
    role: str
    label: str
    need: int
    rostered: int
    via: str | None
    first_reached: float | None
    filled: float | None  # in half of the runs
    filled_nine_in_ten: float | None
    unfilled_percent: int


@dataclass
class Wave:
    """Messages that queue behind one another on one channel."""

    channel: str
    provider: str
    rate: float
    messages: int
    segments: int
    starts: float
    seconds: float  # until the last is handed over


@dataclass
class Forecast:
    plan: str
    labels: dict[str, str]
    assumptions: Assumptions
    runs: int
    roles: list[RoleForecast]
    all_filled_percent: int
    all_filled: float | None
    people: int  # this and the next three are medians
    segments: int
    calls: int
    emails: int
    waves: list[Wave]  # each channel's longest in a typical run; the first is the bottleneck
    without_provider: list[str]  # channels that the call-out tried to use


@dataclass
class _Result:
    reached: dict[str, float]
    filled: dict[str, float]
    people: int
    segments: int
    calls: int
    emails: int
    failed_channels: set[str]
    waves: list[Wave]


def forecast(terms: Terms) -> Forecast:
    plan, wordings, called = terms.plan, Wordings(), rules_by_role(terms.plan, terms.situation, terms.now)
    rostered = {role: sum(map(len, terms.roster.tiers(role, terms.now).values())) for role in called}
    runs = terms.assumptions.runs or max(min(USUAL_RUNS, PEOPLE_IN_ALL_RUNS // max(sum(rostered.values()), 1)), 1)
    sample = _played(terms, 0, wordings)
    results = [_result(sample, terms), *(_result(_played(terms, number, wordings), terms) for number in range(1, runs))]
    all_filled = [max(one.filled.values(), default=0) for one in results]
    waves = (sorted(same, key=_length)[runs // 2] for same in zip(*(one.waves for one in results), strict=True))
    return Forecast(
        plan=plan.id,
        labels={axis: plan.label(axis, terms.situation.on(axis)) for axis in AXES},
        assumptions=terms.assumptions,
        runs=runs,
        roles=[_role(sample, role, rostered[role], results) for role in called],
        all_filled_percent=100 - _percent_never(all_filled),
        all_filled=_quantile(all_filled, 0.5),
        people=median_low(one.people for one in results),
        segments=median_low(one.segments for one in results),
        calls=median_low(one.calls for one in results),
        emails=median_low(one.emails for one in results),
        waves=sorted((wave for wave in waves if wave.messages), key=_length, reverse=True),
        without_provider=sorted(
            {name for one in results for name in one.failed_channels} - {pace.channel for pace in terms.paces}
        ),
    )


def _played(terms: Terms, number: int, wordings: Wordings) -> Incident:
    run = Run(terms, number, wordings)
    run.play()
    return run.incident


def _result(incident: Incident, terms: Terms) -> _Result:
    start, calls = incident.head.activated_at, incident.head.roles
    sent = [message for message in incident.outbox.messages if message.handed_over_at]
    reached = {role: (call.relayed_at or math.inf) - start for role, call in calls.items()}
    for message in (one for one in sent if one.kind in BRIEFINGS):
        for role in (role for number in message.people for role in incident.muster[number].roles):
            reached[role] = min(reached[role], _sent_after(incident, message))
    return _Result(
        reached=reached,
        filled={role: (call.filled_at or math.inf) - start for role, call in calls.items()},
        people=incident.muster.asked,
        segments=sum(message.segments for message in sent),
        calls=sum(message.channel == "voice" for message in sent),
        emails=sum(message.channel == "email" for message in sent),
        failed_channels={message.channel for message in incident.outbox.messages if message.state == "failed"},
        waves=[_longest_wave(incident, pace, sent) for pace in terms.paces],
    )


def _role(sample: Incident, role: str, rostered: int, results: list[_Result]) -> RoleForecast:
    filled = [one.filled[role] for one in results]
    return RoleForecast(
        role=role,
        label=sample.label(role),
        need=sample.head.roles[role].need,
        rostered=rostered,
        via=sample.plan.roles[role].via,
        first_reached=_quantile((one.reached[role] for one in results), 0.5),
        filled=_quantile(filled, 0.5),
        filled_nine_in_ten=_quantile(filled, 0.9),
        unfilled_percent=_percent_never(filled),
    )


def _longest_wave(incident: Incident, pace: Pace, sent: list[Message]) -> Wave:
    waves = [Wave(pace.channel, pace.name, pace.rate, 0, 0, 0, 0)]
    for message in (one for one in sent if one.channel == pace.channel):  # in the order that they were queued
        queued = round(message.created_at - incident.head.activated_at, 1)
        if queued > waves[-1].starts + waves[-1].seconds:
            waves.append(Wave(pace.channel, pace.name, pace.rate, 0, 0, queued, 0))
        wave = waves[-1]
        wave.messages, wave.segments = wave.messages + 1, wave.segments + message.segments
        wave.seconds = max(wave.seconds, round(_sent_after(incident, message) - wave.starts, 1))
    return max(waves, key=_length)


def _length(wave: Wave) -> float:
    return wave.seconds


def _sent_after(incident: Incident, message: Message) -> float:
    return (message.handed_over_at or math.inf) - incident.head.activated_at


def _quantile(times: Iterable[float], share: float) -> float | None:
    ordered = sorted(times)
    time = ordered[math.ceil(share * len(ordered)) - 1]
    return None if time == math.inf else round(time, 1)


def _percent_never(times: list[float]) -> int:
    """Rounded up, so that a risk never shows as none."""
    return math.ceil(100 * times.count(math.inf) / len(times))
