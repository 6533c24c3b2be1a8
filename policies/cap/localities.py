"""Which of a plan's rules are about one place, so that a warning over several places leads to something at each."""

from collections.abc import Sequence

from msgspec import Struct

from policies.cap.case import Case
from policies.cap.chain import Chain
from policies.cap.matching import meets, names_a_place
from policies.plan.free_text import folded
from policies.plan.schema import AlertRule


class Locality(Struct, frozen=True):
    rules: list[AlertRule]  # in the plan's order
    cases: list[Case]


def localities_of(rules: Sequence[AlertRule], chain: Chain, cases: Sequence[Case]) -> list[Locality]:
    """One for each place at which the warning has met a rule. The first also takes all that belongs to no other."""
    parts = [(one.alert.sender, info) for one in chain.messages for info in one.alert.infos]
    placed = [rule for rule in rules if names_a_place(rule.match)]
    met = [rule for rule in placed if any(meets(rule.match, sender, info) for sender, info in parts)]
    groups = _locations_together(met)

    def home(location: str | None) -> int:
        return next((index for index, group in enumerate(groups) if location in group), 0)

    return [
        Locality(
            [rule for rule in rules if home(rule.location) == index],
            [case for case in cases if home(case.situation.location) == index],
        )
        for index in range(len(groups) or 1)
    ]


def _locations_together(rules: Sequence[AlertRule]) -> list[set[str | None]]:
    """Rules that name the same place are alternatives, even if they send people to different locations."""
    groups: list[set[str | None]] = []
    for rule in rules:
        group = {other.location for other in rules if _place(other) == _place(rule)}
        group = group.union(*(one for one in groups if one & group))
        groups = [one for one in groups if not one & group] + [group]
    locations = [rule.location for rule in rules]
    return sorted(groups, key=lambda group: min(map(locations.index, group)))


def _place(rule: AlertRule) -> object:
    return set(map(folded, rule.match.area)), rule.match.covers
