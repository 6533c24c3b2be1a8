"""What the plan's call-out rules tell each role in a situation."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct

from policies.plan.schema import MUSTER, ORDERS, Callout, Order, Plan
from policies.plan.situation import Situation

NOWHERE = "none"


class Directive(Struct, frozen=True, omit_defaults=True):
    """One role's order, with the words and the place that go with it."""

    order: Order = "go"
    text: str = ""
    go_to: str = ""  # as the plan has it: see `destination`


def is_stronger(order: Order, than: Order) -> bool:
    return ORDERS.index(order) > ORDERS.index(than)


def strongest(orders: Iterable[Order]) -> Order:
    return max(orders, key=ORDERS.index)


def is_in_force(plan: Plan, rule: Callout, situation: Situation, at: float) -> bool:
    """Whether the rule's axes, days and hours match. Its `short` condition is left to the caller."""
    return situation.matches(rule.when) and rule.when.holds_at(datetime.fromtimestamp(at, ZoneInfo(plan.timezone)))


def rules_by_role(plan: Plan, situation: Situation, at: float) -> dict[str, list[Callout]]:
    """The roles that an activation calls, in the plan's order of priority."""
    rules = [rule for rule in plan.callouts if not rule.when.short and is_in_force(plan, rule, situation, at)]
    called = {role for rule in rules for role in rule.roles}
    return {role: [rule for rule in rules if role in rule.roles] for role in plan.roles if role in called}


def directive_of(rules: Sequence[Callout]) -> Directive:
    """Combines one role's matching rules: the strongest order wins, with the last text and place given for it."""
    order = strongest(rule.order for rule in rules)
    latest_first = [rule for rule in reversed(rules) if rule.order == order]
    text = next((rule.text for rule in latest_first if rule.text), "")
    return Directive(order, text, next((rule.go_to for rule in latest_first if rule.go_to), ""))


def need_of(plan: Plan, role: str, rules: Sequence[Callout], first_tier: int) -> int:
    """Returns the largest need in the role's rules, or else the role's own. A role that is only informed needs 0."""
    if rules and all(rule.order == "inform" for rule in rules):
        return 0
    needs = [rule.need for rule in rules if rule.need and rule.order != "inform"] or [plan.roles[role].need]
    return max(max(first_tier, 1) if need == "all" else need for need in needs)


def places_in(plan: Plan, situation: Situation) -> dict[str, str]:
    """Returns the location's places, with those that the incident has moved or added."""
    location = plan.locations.get(situation.location or "")
    return (location.places if location else {}) | dict(situation.places)


def lacks_place(plan: Plan, situation: Situation, directive: Directive) -> bool:
    return directive.go_to in plan.place_keys and not destination(plan, situation, directive)


def destination(plan: Plan, situation: Situation, directive: Directive) -> str:
    """Returns where the directive sends people. Empty if it names no place, or one that only other locations have."""
    go_to = directive.go_to or (MUSTER if directive.order == "go" else NOWHERE)
    if go_to.casefold() == NOWHERE:
        return ""
    return places_in(plan, situation).get(go_to, "" if go_to in plan.place_keys else go_to)
