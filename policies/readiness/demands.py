"""What a plan may ask of its roles at a time of the week, whatever the activation turns out to be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice, product
from zoneinfo import ZoneInfo

from policies.plan.grid import locations_of
from policies.plan.periods import edges_of
from policies.plan.schema import Callout, Plan
from policies.plan.situation import Situation

MAX_CELLS = 2000  # searched for rules that match together

Numbers = tuple[int, ...]  # indexes into the plan's call-out rules


class Demands:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._zone = plan, ZoneInfo(plan.timezone)
        self._together = _matching_together(plan)
        self._of_role: dict[str, set[Numbers]] = defaultdict(set)
        for numbers in self._together:
            for role, own in self._by_role(numbers).items():
                ordinary = tuple(number for number in own if number not in plan.aid_rules)
                self._of_role[role] |= {ordinary, *((*ordinary, aid) for aid in own if aid in plan.aid_rules)}

    def of_role(self, role: str, at: float) -> list[list[Callout]]:
        """Returns each set of rules that could call the role at that time, mutual aid included."""
        found = (self._in_force(numbers, at) for numbers in self._of_role[role])
        return [self._rules(numbers) for numbers in found if numbers]

    def activations(self, at: float) -> Iterator[dict[str, list[Callout]]]:
        """The rules of each role, for each different call-out that could start then."""
        for numbers in dict.fromkeys(self._in_force(numbers, at) for numbers in self._together):
            by_role = self._by_role([number for number in numbers if number not in self._plan.aid_rules])
            yield {role: self._rules(by_role[role]) for role in self._plan.roles if role in by_role}

    def changes(self, start: float, end: float, role: str | None = None) -> list[float]:
        """The moments between two times at which a rule, or one of a role's, starts or stops to hold."""
        whens = [rule.when for rule in self._plan.callouts if role is None or role in rule.roles]
        timed = [when for when in whens if when.days or when.hours]
        first = datetime.combine(datetime.fromtimestamp(start, self._zone), time(), self._zone)
        days = range(int(end - start) // 86400 + 2) if timed else ()
        edges = (first + timedelta(days=day, minutes=minute) for day, minute in product(days, edges_of(timed)))
        return sorted(at for at in map(datetime.timestamp, edges) if start < at < end)

    def rules_holding(self, at: float) -> Numbers:
        return self._in_force(range(len(self._plan.callouts)), at)

    def _in_force(self, numbers: Sequence[int], at: float) -> Numbers:
        local = datetime.fromtimestamp(at, self._zone)
        return tuple(number for number in numbers if self._plan.callouts[number].when.holds_at(local))

    def _rules(self, numbers: Sequence[int]) -> list[Callout]:
        return [self._plan.callouts[number] for number in numbers]

    def _by_role(self, numbers: Sequence[int]) -> dict[str, list[int]]:
        found = defaultdict(list)
        for number in numbers:
            for role in self._plan.callouts[number].roles:
                found[role].append(number)
        return found


def _matching_together(plan: Plan) -> list[Numbers]:
    """Returns each set of rules whose axes match one situation. A rule outside the search forms a set of its own."""
    cells = product(plan.stages, plan.colours or [""], locations_of(plan) or [""], plan.phases or [""])
    found = dict.fromkeys(
        tuple(number for number, rule in enumerate(plan.callouts) if situation.matches(rule.when))
        for situation in (Situation(*cell) for cell in islice(cells, MAX_CELLS))
    )
    unseen = set(range(len(plan.callouts))).difference(*found)
    return [*found, *((number,) for number in sorted(unseen))]
