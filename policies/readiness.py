"""Whether a plan could be carried out with the roster as it is, now and in the coming week."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from itertools import islice, product
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from policies.directives import need_of, rules_by_role
from policies.plan.schema import AXES, PersonalChannel, Plan
from policies.situation import Situation
from policies.state.incident import Incident
from rosters.person import Person
from rosters.roster import Roster

LOOK_AHEAD = 7 * 86400
REVIEW_EVERY = 365 * 86400
MAX_CELLS = 2000  # searched for roles that count on the same people


class Conditions(Struct, frozen=True):
    now: float
    roster: Roster
    channels: Collection[str]  # those that have a provider
    opted_out: Container[str]
    silent: Mapping[str, str]  # people who did not confirm their latest test, and its ref
    committed: Mapping[str, str]  # people who are out on a live incident, and its ref

    def routes(self, person: Person) -> set[PersonalChannel]:
        every: tuple[PersonalChannel, ...] = ("sms", "voice", "email")
        return {
            channel
            for channel in every
            if channel in self.channels
            and any(channel != "sms" or address not in self.opted_out for address in person.addresses(channel))
        }


class RoleGap(Struct, frozen=True):
    role: str
    kind: Literal["short", "shared_people", "nobody_on_duty"]
    need: int
    available: int
    at: float  # when it first arises; the present, if it holds now
    committed_to: tuple[str, ...] = ()  # the refs of the live incidents that have some of its people
    wakes: bool = False  # alarms would wake this role, and it has nobody who can be reached


class PersonGap(Struct, frozen=True):
    person: Person
    kind: Literal["no_route", "opted_out", "silent_in_test"]
    test: str = ""


def commitments(incidents: Iterable[Incident]) -> dict[str, str]:
    """Who is out on a live incident, and its ref."""
    return {
        responder.person.id: incident.head.ref
        for incident in incidents
        if incident.live
        for responder in incident.muster.everyone
        if responder.holds_yes
    }


def role_gaps(plan: Plan, conditions: Conditions) -> list[RoleGap]:
    """The worst gap of each role that the plan calls, or wakes about an alarm."""
    called = {role for rule in plan.callouts for role in rule.roles if not plan.roles[role].via}
    woken = {step.report_to for role in called for step in plan.ladder(role) if step.report_to}
    woken.update(plan.roles_to_wake()[:1])
    gaps = {
        role: gap
        for role in plan.roles
        if role in called | woken and (gap := _gap(plan, role, role in called, conditions))
    }
    for gap in _shared_people(plan, called, conditions):
        if gap.role not in gaps or gaps[gap.role].kind == "nobody_on_duty":
            gaps[gap.role] = gap
    return [_explained(plan, gaps[role], role in woken, conditions) for role in plan.roles if role in gaps]


def person_gaps(conditions: Conditions) -> Iterator[PersonGap]:
    for person in conditions.roster.people.values():
        if not conditions.routes(person):
            yield PersonGap(person, "no_route")
        elif any(phone in conditions.opted_out for phone in person.addresses("sms")):
            yield PersonGap(person, "opted_out")
        elif person.id in conditions.silent:
            yield PersonGap(person, "silent_in_test", conditions.silent[person.id])


def overdue_reviews(conditions: Conditions) -> dict[str, float]:
    return {name: at for name, at in conditions.roster.reviewed.items() if conditions.now - at > REVIEW_EVERY}


def _gap(plan: Plan, role: str, called: bool, conditions: Conditions) -> RoleGap | None:
    roster, now, off_duty = conditions.roster, conditions.now, None
    for at in (now, *roster.changes(role, now, now + LOOK_AHEAD)):
        need = _need(plan, role, roster, at) if called else 1
        people = _available(plan, role, conditions, at) if called else _reachable(plan, role, conditions, at, False)
        available = sum(1 for _ in islice(people, need))
        if available < need:
            return RoleGap(role, "short", need, available, at)
        if role in roster.duty and 1 not in roster.tiers(role, at):
            off_duty = off_duty or RoleGap(role, "nobody_on_duty", need, 0, at)
    return off_duty


def _explained(plan: Plan, gap: RoleGap, is_woken: bool, conditions: Conditions) -> RoleGap:
    if gap.kind == "nobody_on_duty":
        return gap
    out = _out(plan, gap.role, conditions, gap.at)
    refs = {out[person] for person in _reachable(plan, gap.role, conditions, gap.at) if person in out}
    wakes = is_woken and not any(_reachable(plan, gap.role, conditions, gap.at, False))
    return replace(gap, committed_to=tuple(sorted(refs)), wakes=wakes)


def _need(plan: Plan, role: str, roster: Roster, at: float) -> int:
    return need_of(plan, role, [], len(next(iter(roster.tiers(role, at).values()), ())))


def _out(plan: Plan, role: str, conditions: Conditions, at: float) -> Mapping[str, str]:
    """Nobody knows when an incident will end, so it holds its people only for the present."""
    return conditions.committed if at == conditions.now and not plan.roles[role].concurrent else {}


def _available(plan: Plan, role: str, conditions: Conditions, at: float) -> Iterator[str]:
    out = _out(plan, role, conditions, at)
    return (person for person in _reachable(plan, role, conditions, at) if person not in out)


def _reachable(plan: Plan, role: str, conditions: Conditions, at: float, by_ladder: bool = True) -> Iterator[str]:
    """Someone in a tier that the ladder never gets to is no help. Reports have their own way through the tiers."""
    steps = [step for step in plan.ladder(role) if step.channels]
    tiers, channels = {step.tier for step in steps}, {channel for step in steps for channel in step.channels}
    for tier, people in conditions.roster.tiers(role, at).items():
        for person in people if tier in tiers or not by_ladder else ():
            if (routes := conditions.routes(person)) and (routes & channels or not by_ladder):
                yield person.id


def _shared_people(plan: Plan, called: set[str], conditions: Conditions) -> Iterator[RoleGap]:
    """Each person fills one place, so roles that are called together may fall short although each alone would not."""
    needs = {role: _need(plan, role, conditions.roster, conditions.now) for role in called}
    enough = sum(needs.values())  # a role with this many can be filled whatever the others take
    pools = {role: list(islice(_available(plan, role, conditions, conditions.now), enough)) for role in called}
    cells = islice(product(*(list(plan.options(axis)) or [""] for axis in AXES)), MAX_CELLS)
    for together in dict.fromkeys(
        tuple(rules_by_role(plan, Situation(cell[0], cell[1], cell[2], cell[3]), conditions.now)) for cell in cells
    ):
        placed: dict[str, str] = {}
        for role in (role for role in together if role in called and needs[role] <= len(pools[role]) < enough):
            spare = [person for person in pools[role] if person not in placed][: needs[role]]
            placed |= dict.fromkeys(spare, role)
            filled = len(spare)
            while filled < needs[role] and _make_room(role, pools, placed, {role}):
                filled += 1
            if filled < needs[role]:
                yield RoleGap(role, "shared_people", needs[role], filled, conditions.now)


def _make_room(role: str, pools: Mapping[str, list[str]], placed: dict[str, str], tried: set[str]) -> bool:
    """Place one more person in `role`, moving others between their roles if need be."""
    for person in pools[role]:
        holder = placed.get(person)
        if holder in tried:
            continue
        tried.update(filter(None, [holder]))
        if holder is None or _make_room(holder, pools, placed, tried):
            placed[person] = role
            return True
    return False
