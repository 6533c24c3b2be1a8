"""Finds the roles and people that would let a call-out down, now or in the coming week."""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from config.channels import CHANNELS, OPT_OUT_CHANNELS, PERSONAL_CHANNELS, PersonalChannel
from config.languages import LANGUAGES
from policies.plan.directives import directive_of, need_of
from policies.plan.schema import Callout, Plan
from policies.readiness.demands import Demands
from policies.readiness.matching import fill_places
from policies.state.incident import Incident
from rosters.person import Person
from rosters.roster import Roster

LOOK_AHEAD = 7 * 86400
REVIEW_EVERY = 365 * 86400


class Conditions(Struct, frozen=True):
    now: float
    roster: Roster
    channels: Collection[str]  # those that have a provider
    opted_out: Container[str]
    silent: Mapping[str, str]  # people who did not confirm their latest test, and its ref
    committed: Mapping[str, str]  # people who are out on a live incident, and its ref
    look_ahead: float = LOOK_AHEAD

    def routes(self, person: Person) -> set[PersonalChannel]:
        return {
            channel
            for channel in PERSONAL_CHANNELS
            if channel in self.channels
            and any(
                channel not in OPT_OUT_CHANNELS or address not in self.opted_out
                for address in person.addresses(channel)
            )
        }


class RoleGap(Struct, frozen=True):
    role: str
    kind: Literal["short", "shared_people", "nobody_on_duty", "no_relief"]
    need: int
    available: int
    at: float  # when it first arises; the present, if it holds now
    committed_to: tuple[str, ...] = ()  # the refs of the live incidents that have some of its people
    wakes: bool = False  # alarms would wake this role, and it has nobody who can be reached

    @property
    def fails(self) -> bool:
        """Whether a call-out would leave the role unfilled."""
        return self.kind in ("short", "shared_people")


class PersonGap(Struct, frozen=True):
    person: Person
    kind: Literal["no_route", "opted_out", "off_ladder", "cannot_answer", "silent_in_test", "missing_language"]
    test: str = ""
    role: str = ""  # the label of the role whose ladder misses them
    channels: tuple[str, ...] = ()  # that ladder's


def commitments(incidents: Iterable[Incident]) -> dict[str, str]:
    """Maps the id of each person who is out on a live incident to that incident's ref."""
    return {
        responder.person.id: incident.overview.ref
        for incident in incidents
        if incident.live
        for responder in incident.muster.everyone
        if responder.holds_yes
    }


def role_gaps(plan: Plan, conditions: Conditions) -> list[RoleGap]:
    """The worst gap of each role that the plan calls, or wakes about an alarm."""
    called, woken = _called_roles(plan), woken_roles(plan)
    demands = Demands(plan)
    gaps = {
        role: gap
        for role in plan.roles
        if role in called | woken
        and (gap := _gap(plan, role, demands, role in woken, conditions) or _no_relief(plan, role, demands, conditions))
    }
    week = (conditions.now, *demands.changes(conditions.now, conditions.now + conditions.look_ahead))
    for at in sorted({demands.rules_holding(at): at for at in reversed(week)}.values()):
        for gap in _shared_people(plan, demands, conditions, at):
            if gap.role not in gaps or not gaps[gap.role].fails or gap.at < gaps[gap.role].at:
                gaps[gap.role] = gap
    return [_explained(plan, gaps[role], role in woken, conditions) for role in plan.roles if role in gaps]


def woken_roles(plan: Plan) -> set[str]:
    reported_to = {step.report_to for role in _called_roles(plan) for step in plan.ladder(role) if step.report_to}
    return reported_to.union(plan.roles_to_wake()[:1])


def _called_roles(plan: Plan) -> set[str]:
    return {role for rule in plan.callouts for role in rule.roles if not plan.roles[role].via}


def person_gaps(plans: Sequence[Plan], conditions: Conditions) -> Iterator[PersonGap]:
    ladders = _ladders_by_role(plans, conditions)
    for person in conditions.roster.people.values():
        if not (routes := conditions.routes(person)):
            yield PersonGap(person, "no_route")
        elif any(phone in conditions.opted_out for phone in person.mobiles):
            yield PersonGap(person, "opted_out")
        elif missed := [
            one for held in person.roles for one in ladders.get(held.role, ()) if routes.isdisjoint(one[1])
        ]:
            yield PersonGap(person, "off_ladder", role=missed[0][0], channels=missed[0][1])
        elif not any(CHANNELS[channel].answered_by for channel in routes):
            yield PersonGap(person, "cannot_answer")
        elif person.id in conditions.silent:
            yield PersonGap(person, "silent_in_test", conditions.silent[person.id])
        if person.language and person.language not in LANGUAGES:
            yield PersonGap(person, "missing_language")


def _ladders_by_role(plans: Sequence[Plan], conditions: Conditions) -> dict[str, list[tuple[str, tuple[str, ...]]]]:
    """Each role's label and its ladder's channels that have a provider, once for each plan in which there are any."""
    found: dict[str, list[tuple[str, tuple[str, ...]]]] = {}
    for plan in plans:
        for key, role in plan.roles.items():
            named = dict.fromkeys(channel for step in plan.ladder(key) for channel in step.channels)
            if not role.via and (channels := tuple(one for one in named if one in conditions.channels)):
                found.setdefault(key, []).append((role.label, channels))
    return found


def overdue_reviews(conditions: Conditions) -> dict[str, float]:
    return {name: at for name, at in conditions.roster.reviewed.items() if conditions.now - at > REVIEW_EVERY}


def _gap(plan: Plan, role: str, demands: Demands, is_woken: bool, conditions: Conditions) -> RoleGap | None:
    roster, off_duty = conditions.roster, None
    for at in _moments(role, demands, conditions):
        ways = [] if plan.roles[role].via else demands.of_role(role, at)
        if need := largest_need(plan, role, ways, roster, at):
            people = available_people(plan, role, conditions, at)
        elif ways or is_woken:  # one person is enough to inform or to wake, even one who is out
            need, people = 1, _reachable(plan, role, conditions, at, by_ladder=bool(ways))
        else:
            continue
        available = sum(1 for _ in islice(people, need))
        if available < need:
            return RoleGap(role, "short", need, available, at)
        if role in roster.duty and 1 not in roster.tiers(role, at):
            off_duty = off_duty or RoleGap(role, "nobody_on_duty", need, 0, at)
    return off_duty


def _no_relief(plan: Plan, role: str, demands: Demands, conditions: Conditions) -> RoleGap | None:
    """Finds a time with too few people for a second shift. A relief is drawn from the rota at that shift's middle."""
    shift = plan.roles[role].shift
    if not shift or plan.roles[role].via:
        return None
    for at in _moments(role, demands, conditions):
        going = [rules for rules in demands.of_role(role, at) if directive_of(rules).order == "go"]
        need = largest_need(plan, role, going, conditions.roster, at)
        first, later = (set(islice(_reachable(plan, role, conditions, t), 2 * need)) for t in (at, at + 1.5 * shift))
        if (spare := min(len(later), len(first | later) - need)) < need:
            return RoleGap(role, "no_relief", need, spare, at)
    return None


def _moments(role: str, demands: Demands, conditions: Conditions) -> list[float]:
    """The present, and each time in the coming week at which the role's people or rules may change."""
    now, end = conditions.now, conditions.now + conditions.look_ahead
    return sorted({now, *conditions.roster.changes(role, now, end), *demands.changes(now, end, role)})


def _explained(plan: Plan, gap: RoleGap, is_woken: bool, conditions: Conditions) -> RoleGap:
    if not gap.fails:
        return gap
    out = _committed(plan, gap.role, conditions, gap.at)
    refs = {out[person] for person in _reachable(plan, gap.role, conditions, gap.at) if person in out}
    wakes = is_woken and not any(_reachable(plan, gap.role, conditions, gap.at, False))
    return replace(gap, committed_to=tuple(sorted(refs)), wakes=wakes)


def largest_need(plan: Plan, role: str, ways: Iterable[Sequence[Callout]], roster: Roster, at: float) -> int:
    first_tier = len(next(iter(roster.tiers(role, at).values()), ()))
    return max((need_of(plan, role, rules, first_tier) for rules in ways), default=0)


def _committed(plan: Plan, role: str, conditions: Conditions, at: float) -> Mapping[str, str]:
    """Returns the people whom live incidents hold. Their end is unknown, so this applies only to the present."""
    return conditions.committed if at == conditions.now and not plan.roles[role].concurrent else {}


def available_people(plan: Plan, role: str, conditions: Conditions, at: float) -> Iterator[str]:
    out = _committed(plan, role, conditions, at)
    return (person for person in _reachable(plan, role, conditions, at) if person not in out)


def _reachable(plan: Plan, role: str, conditions: Conditions, at: float, by_ladder: bool = True) -> Iterator[str]:
    """Yields the ids of the role's reachable people. With `by_ladder`, only its ladder's tiers and channels count."""
    tiers, channels = ladder_reach(plan, role)
    for tier, people in conditions.roster.tiers(role, at).items():
        for person in people if tier in tiers or not by_ladder else ():
            if (routes := conditions.routes(person)) and (routes & channels or not by_ladder):
                yield person.id


def ladder_reach(plan: Plan, role: str) -> tuple[list[int], set[PersonalChannel]]:
    """The tiers that a ladder calls, in order, and its channels. Whoever lacks a step's is tried on the rest."""
    steps = [step for step in plan.ladder(role) if step.channels]
    return list(dict.fromkeys(step.tier for step in steps)), {channel for step in steps for channel in step.channels}


def needs_by_activation(plan: Plan, demands: Demands, roster: Roster, at: float) -> list[dict[str, int]]:
    """Each role's need, for each different call-out that could start then."""
    return [
        {role: largest_need(plan, role, [rules], roster, at) for role, rules in one.items() if not plan.roles[role].via}
        for one in demands.activations(at)
    ]


def _shared_people(plan: Plan, demands: Demands, conditions: Conditions, at: float) -> Iterator[RoleGap]:
    """Finds roles that fall short only when called together, because each person can fill only one place."""
    activations = needs_by_activation(plan, demands, conditions.roster, at)
    enough = max((sum(needs.values()) for needs in activations), default=0)  # to be filled whatever the others take
    pools = {
        role: list(islice(available_people(plan, role, conditions, at), enough)) for role in set().union(*activations)
    }
    for needs in activations:
        contested = {role: need for role, need in needs.items() if need <= len(pools[role]) < enough}
        filled = Counter(fill_places(contested, pools).values())
        for role in (role for role in contested if filled[role] < needs[role]):
            yield RoleGap(role, "shared_people", needs[role], filled[role], at)
