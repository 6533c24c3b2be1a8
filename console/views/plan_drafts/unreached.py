"""Who stays in a called role, but would get no message: the role has got a `via`, or its ladder passes them by."""

from collections import defaultdict
from collections.abc import Iterator

from policies.plan.schema import Plan
from rosters.person import Person
from rosters.roster import Roster


def unreached(before: Plan, after: Plan, roster: Roster) -> Iterator[tuple[str, list[Person]]]:
    called = _called(before) & _called(after)
    for role in (role for role in after.roles if role in called):
        old, new = _channels_by_tier(before, role), _channels_by_tier(after, role)
        if all(channels <= new[tier] for tier, channels in old.items()):
            continue
        has_rota = role in roster.duty and bool(roster.duty[role].scheduled)
        lost = [
            person
            for person in roster.members(role)
            if any(
                _reaches(old[tier], person) and not _reaches(new[tier], person)
                for tier in _tiers(person, role, has_rota)
            )
        ]
        if lost:
            yield role, lost


def _called(plan: Plan) -> set[str]:
    return {role for rule in plan.callouts for role in rule.roles}


def _channels_by_tier(plan: Plan, role: str) -> dict[int, set[str]]:
    found: dict[int, set[str]] = defaultdict(set)
    for step in () if plan.roles[role].via else plan.ladder(role):
        found[step.tier].update(step.channels)
    return found


def _tiers(person: Person, role: str, has_rota: bool) -> set[int]:
    """A rota puts whoever is on duty in tier 1, and the others no higher than tier 2."""
    tier = next(held.tier for held in person.roles if held.role == role)
    return {1, max(tier, 2)} if has_rota else {tier}


def _reaches(channels: set[str], person: Person) -> bool:
    return any(person.addresses(channel) for channel in channels)
