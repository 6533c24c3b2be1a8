"""Divides the week into the periods that some call-out rules treat alike."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise, product

from policies.plan.schema import CalloutWhen
from policies.plan.week import MINUTES_IN_A_DAY, minutes_of


@dataclass(frozen=True)
class Period:
    stretches: tuple[range, ...]  # in minutes from Monday 00:00, each within one day

    @property
    def minutes(self) -> int:
        return sum(map(len, self.stretches))

    def is_in(self, rule: CalloutWhen) -> bool:
        return rule.holds_on(*divmod(self.stretches[0].start, MINUTES_IN_A_DAY))


def edges_of(rules: Iterable[CalloutWhen]) -> list[int]:
    """The minutes of a day at which one of the rules may start or stop to hold."""
    spans = {hours for rule in rules for hours in rule.hours}
    return sorted({0, *(minute % MINUTES_IN_A_DAY for hours in spans for minute in minutes_of(hours))})


def periods_of(rules: Iterable[CalloutWhen]) -> list[Period]:
    timed = {(rule.days, rule.hours): rule for rule in rules if rule.days or rule.hours}.values()
    alike = defaultdict(list)
    for day, (start, end) in product(range(7), pairwise([*edges_of(timed), MINUTES_IN_A_DAY])):
        midnight = day * MINUTES_IN_A_DAY
        alike[tuple(rule.holds_on(day, start) for rule in timed)].append(range(midnight + start, midnight + end))
    return [Period(tuple(stretches)) for stretches in alike.values()]
