"""Many runs, summed up. Times are seconds from the activation; None is never."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from statistics import median_low
from zoneinfo import ZoneInfo

from config.channels import CALL_CHANNELS, MAIL, PHONE_TEXT, TEXT_CHANNELS
from dispatcher.delivery.composer import Wordings
from dispatcher.rehearsal.run import Run
from dispatcher.rehearsal.setup import Assumptions, Pace, Setup
from policies.plan.directives import directive_of, is_in_force, need_of, rules_by_role
from policies.plan.schema import AXES, Callout, Order
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, Message

USUAL_RUNS, PEOPLE_IN_ALL_RUNS = 100, 20_000


@dataclass
class RoleForecast:
    """One role's figures, over the runs that called it. A role that is only informed is filled once it is told."""

    role: str
    label: str
    order: Order
    mutual_aid: bool  # it is called only when another role is short
    called_percent: int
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
    at: datetime  # the imagined activation, in the plan's zone
    assumptions: Assumptions
    runs: int
    roles: list[RoleForecast]
    all_filled_percent: int  # of the roles that the activation calls: mutual aid does not fill those
    all_filled: float | None
    people: int  # this and the next three are medians
    segments: int
    calls: int
    emails: int
    other_messages: dict[str, int]  # medians, by channel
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
    messages: Counter[str]
    failed_channels: set[str]
    waves: list[Wave]


def forecast(setup: Setup) -> Forecast:
    plan, wordings, called = setup.plan, Wordings(), rules_by_role(setup.plan, setup.situation, setup.now)
    rostered = sum(sum(_tier_sizes(setup, role)) for role in called)
    runs = setup.assumptions.runs or max(min(USUAL_RUNS, PEOPLE_IN_ALL_RUNS // max(rostered, 1)), 1)
    results = [_result(_played(setup, number, wordings), setup) for number in range(runs)]
    all_filled = [max((one.filled[role] for role in called), default=0) for one in results]
    aid = [role for role in plan.roles if role not in called and any(role in one.filled for one in results)]
    rules = called | {role: _aid_rules(setup, role) for role in aid}
    waves = (sorted(same, key=_length)[runs // 2] for same in zip(*(one.waves for one in results), strict=True))
    return Forecast(
        plan=plan.id,
        labels={axis: plan.label(axis, setup.situation.on(axis)) for axis in AXES},
        at=datetime.fromtimestamp(math.floor(setup.now), ZoneInfo(plan.timezone)),
        assumptions=setup.assumptions,
        runs=runs,
        roles=[_role(setup, role, rules[role], results) for role in rules],
        all_filled_percent=100 - _percent_never(all_filled),
        all_filled=_quantile(all_filled, 0.5),
        people=median_low(one.people for one in results),
        segments=median_low(one.segments for one in results),
        calls=median_low(one.calls for one in results),
        emails=median_low(one.emails for one in results),
        other_messages={
            channel: count
            for channel in TEXT_CHANNELS
            if channel not in (PHONE_TEXT, MAIL) and (count := median_low(one.messages[channel] for one in results))
        },
        waves=sorted((wave for wave in waves if wave.messages), key=_length, reverse=True),
        without_provider=sorted(
            {name for one in results for name in one.failed_channels} - {pace.channel for pace in setup.paces}
        ),
    )


def _played(setup: Setup, number: int, wordings: Wordings) -> Incident:
    run = Run(setup, number, wordings)
    run.play()
    return run.incident


def _result(incident: Incident, setup: Setup) -> _Result:
    start, calls = incident.overview.activated_at, incident.overview.roles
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
        calls=sum(message.channel in CALL_CHANNELS for message in sent),
        emails=sum(message.channel == MAIL for message in sent),
        messages=Counter(message.channel for message in sent),
        failed_channels={message.channel for message in incident.outbox.messages if message.state == "failed"},
        waves=[_longest_wave(incident, pace, sent) for pace in setup.paces],
    )


def _tier_sizes(setup: Setup, role: str) -> list[int]:
    return [len(tier) for tier in setup.roster.tiers(role, setup.now).values()]


def _aid_rules(setup: Setup, role: str) -> list[Callout]:
    """Returns the mutual-aid rules that call the role: those in force at the activation, or else all that match."""
    rules = [one for one in setup.plan.aid_rules.values() if role in one.roles and setup.situation.matches(one.when)]
    return [one for one in rules if is_in_force(setup.plan, one, setup.situation, setup.now)] or rules


def _role(setup: Setup, role: str, rules: list[Callout], results: list[_Result]) -> RoleForecast:
    called_in, tiers = [one for one in results if role in one.filled], _tier_sizes(setup, role)
    filled = [one.filled[role] for one in called_in]
    return RoleForecast(
        role=role,
        label=setup.plan.roles[role].label,
        order=directive_of(rules).order,
        mutual_aid=all(rule.when.short for rule in rules),
        called_percent=math.ceil(100 * len(called_in) / len(results)),
        need=need_of(setup.plan, role, rules, next(iter(tiers), 0)),
        rostered=sum(tiers),
        via=setup.plan.roles[role].via,
        first_reached=_quantile((one.reached[role] for one in called_in), 0.5),
        filled=_quantile(filled, 0.5),
        filled_nine_in_ten=_quantile(filled, 0.9),
        unfilled_percent=_percent_never(filled),
    )


def _longest_wave(incident: Incident, pace: Pace, sent: list[Message]) -> Wave:
    waves = [Wave(pace.channel, pace.name, pace.rate, 0, 0, 0, 0)]
    for message in (one for one in sent if one.channel == pace.channel):  # in the order that they were queued
        queued = round(message.created_at - incident.overview.activated_at, 1)
        if queued > waves[-1].starts + waves[-1].seconds:
            waves.append(Wave(pace.channel, pace.name, pace.rate, 0, 0, queued, 0))
        wave = waves[-1]
        wave.messages, wave.segments = wave.messages + 1, wave.segments + message.segments
        wave.seconds = max(wave.seconds, round(_sent_after(incident, message) - wave.starts, 1))
    return max(waves, key=_length)


def _length(wave: Wave) -> float:
    return wave.seconds


def _sent_after(incident: Incident, message: Message) -> float:
    return (message.handed_over_at or math.inf) - incident.overview.activated_at


def _quantile(times: Iterable[float], share: float) -> float | None:
    ordered = sorted(times)
    time = ordered[math.ceil(share * len(ordered)) - 1]
    return None if time == math.inf else round(time, 1)


def _percent_never(times: list[float]) -> int:
    """Returns the share of runs in which it never happened, rounded up so that a risk never shows as none."""
    return math.ceil(100 * times.count(math.inf) / len(times))
