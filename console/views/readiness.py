"""Readiness: what would go wrong if a plan were activated."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from config.channels import CHANNELS
from config.languages import LANGUAGES
from console.views.times import when
from console.wiring.forecasts import aside
from console.wiring.hub import Hub
from dispatcher.engine.live_state import LiveState
from dispatcher.store.database import Transaction
from dispatcher.store.history import silent_in_tests
from policies.plan.schema import Plan
from policies.readiness import shortfalls
from policies.readiness.channel_uses import channel_uses
from policies.readiness.shortfalls import Conditions, PersonGap, RoleGap

PEOPLE_SHOWN = 500


@dataclass
class RoleFinding:
    role: str
    label: str
    kind: str
    need: int
    available: int
    now: bool
    at: datetime
    committed_to: list[str]
    wakes: bool
    text: str
    fails: bool


@dataclass
class ChannelFinding:
    channel: str
    text: str


@dataclass
class PlanReadiness:
    id: str
    title: str
    gaps: list[RoleFinding]
    wakes_nobody: bool
    missing_language: str | None
    without_provider: list[ChannelFinding]


@dataclass
class Commitment:
    ref: str
    people: int


@dataclass
class PersonFinding:
    id: str
    name: str
    organisation: str | None
    kind: str
    text: str


@dataclass
class OverdueReview:
    organisation: str
    reviewed_at: datetime


@dataclass
class Readiness:
    ready: bool
    channels: list[str]
    plans: list[PlanReadiness]
    committed: list[Commitment]
    people: list[PersonFinding]
    people_total: int
    overdue_reviews: list[OverdueReview]


async def readiness_of(hub: Hub) -> Readiness:
    engine = hub.engine
    async with hub.forecasts.turn:
        await engine.ping()
        async with engine.database.reading() as tx:
            loaded, conditions = await _basis(tx, engine.state, hub.settings.channels, engine.clock.now())
        plans = [await hub.forecasts.of(_plan, plan, conditions) for plan in loaded]
        return await aside(lambda: _site(loaded, plans, conditions))


async def assess(tx: Transaction, state: LiveState, channels: Collection[str], now: float) -> Readiness:
    """For a command, which has no daemon to hold up."""
    loaded, conditions = await _basis(tx, state, channels, now)
    return _site(loaded, [_plan(plan, conditions) for plan in loaded], conditions)


def present_gaps(plan: Plan, conditions: Conditions) -> list[RoleFinding]:
    """What a call-out would meet if it began at once."""
    return _plan(plan, replace(conditions, look_ahead=0)).gaps


def conditions_of(state: LiveState, channels: Collection[str], now: float) -> Conditions:
    return Conditions(now, state.roster, channels, state.untextable, {}, shortfalls.commitments(state.active()))


async def _basis(
    tx: Transaction, state: LiveState, channels: Collection[str], now: float
) -> tuple[list[Plan], Conditions]:
    conditions = replace(conditions_of(state, channels, now), silent=await silent_in_tests(tx))
    return [stored.plan for stored in await state.plans.latest(tx)], conditions


def _site(loaded: list[Plan], plans: list[PlanReadiness], conditions: Conditions) -> Readiness:
    person_gaps = list(shortfalls.person_gaps(loaded, conditions))
    return Readiness(
        ready=bool(plans) and not any(gap.fails for plan in plans for gap in plan.gaps),
        channels=sorted(conditions.channels),
        plans=plans,
        committed=[Commitment(ref, count) for ref, count in Counter(conditions.committed.values()).items()],
        people=[_person(gap) for gap in person_gaps[:PEOPLE_SHOWN]],
        people_total=len(person_gaps),
        overdue_reviews=[OverdueReview(name, when(at)) for name, at in shortfalls.overdue_reviews(conditions).items()],
    )


def _plan(plan: Plan, conditions: Conditions) -> PlanReadiness:
    gaps = [_role(plan, gap, conditions.now) for gap in shortfalls.role_gaps(plan, conditions)]
    missing = None if plan.language in LANGUAGES else plan.language
    without_provider = [
        ChannelFinding(
            channel,
            f"no {CHANNELS[channel].name} provider is set up, so those messages would fail; "
            f"set one up, or take `{channel}` out of {', '.join(map(str, uses))}",
        )
        for channel, uses in channel_uses(plan).items()
        if channel not in conditions.channels
    ]
    return PlanReadiness(plan.id, plan.title, gaps, not plan.roles_to_wake(), missing, without_provider)


def _role(plan: Plan, gap: RoleGap, now: float) -> RoleFinding:
    label = plan.roles[gap.role].label
    time = "now" if gap.at == now else f"from {datetime.fromtimestamp(gap.at, ZoneInfo(plan.timezone)):%a %d %b %H:%M}"
    text = {
        "short": f"{label} needs {gap.need}, and {gap.available} can be reached {time}",
        "shared_people": f"{label} needs {gap.need}, and has {gap.available} once the other roles have their people",
        "nobody_on_duty": f"{label} has nobody on duty {time}, so its reserves would be called",
        "no_relief": f"{label} needs {gap.need} for a second shift, and has {gap.available} to relieve the first",
    }[gap.kind]
    if gap.kind in ("shared_people", "no_relief") and gap.at != now:
        text += f", {time}"
    if refs := list(gap.committed_to):
        text += f"; not counting those who are out on {', '.join(refs)}"
    if gap.wakes:
        text += "; alarms that should wake it would reach nobody there"
    return RoleFinding(
        gap.role,
        label,
        gap.kind,
        gap.need,
        gap.available,
        gap.at == now,
        when(gap.at),
        refs,
        gap.wakes,
        text,
        gap.fails,
    )


def _person(gap: PersonGap) -> PersonFinding:
    words = {
        "no_route": "has no phone or address that Tocsin can use",
        "opted_out": "has opted out of SMS, and must text START to get them again",
        "off_ladder": f"has no address for {' or '.join(gap.channels)}, so the ladder of {gap.role} cannot reach them",
        "cannot_answer": "can be alerted, but cannot answer by any provider of this site",
        "silent_in_test": f"did not confirm communications test {gap.test}",
        "missing_language": f"is called out in English, since this site lacks the language {gap.person.language}",
    }[gap.kind]
    person = gap.person
    return PersonFinding(person.id, person.name, person.organisation, gap.kind, f"{person.name} {words}")
