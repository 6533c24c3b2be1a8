"""The world's call-out rules, as plain data, and what the manual says that they ask of a role."""

from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

ORDERS = ["inform", "stand-by", "go"]
RELAYED = "agency"
ZONE = "Europe/Stockholm"
START = "2027-01-15T23:52:00+01:00"  # a Friday, so that most histories reach the night and the weekend
NIGHT, DAY = "23:55-06:00", "06:00-23:55"

PLAIN = [
    {"when": {"location": ["quay"]}, "roles": ["command"]},
    {"when": {"location": ["sea"]}, "roles": ["boat"]},
    {"when": {"stage": ["alert", "distress", "spill"]}, "roles": ["police"]},
    {"when": {"stage": ["distress"]}, "roles": ["control", "boat"]},
    {"when": {"stage": ["distress"], "colour": ["red"]}, "roles": [RELAYED, "medic"]},
    {"when": {"stage": ["watch"], "colour": ["red"]}, "roles": ["scout"]},
]


def _rule(roles, order="go", text=None, go_to=None, need=None, **when):
    given = {"roles": roles.split(), "order": order, "text": text, "go_to": go_to, "need": need}
    return {"when": {axis: ids.split() for axis, ids in when.items()}} | {k: v for k, v in given.items() if v}


_ALWAYS = [
    _rule("command", location="quay"),
    _rule("boat", "stand-by", "Stay close", stage="alert"),
    _rule("boat", text="Launch", go_to="berth", stage="distress"),
    _rule("police", stage="alert distress"),
    _rule("control", go_to="none", stage="distress"),
    _rule(f"{RELAYED} medic", stage="distress", colour="red"),
    _rule("scout", go_to="The beach", stage="spill"),
]
_SOMETIMES = [
    _rule("boat", "inform", stage="watch"),
    _rule("boat", location="sea", colour="red"),
    _rule("boat", "stand-by", go_to="berth", stage="alert spill", colour="red"),
    _rule("command", "inform", location="sea"),
    _rule("police", "stand-by", need=1, stage="watch spill"),
    _rule("police", need=3, stage="distress", colour="red"),
    _rule("control", "inform", stage="watch alert"),
    _rule("medic", "stand-by", go_to="The clinic", colour="green"),
    _rule("medic", "inform", stage="spill alert"),
    _rule(RELAYED, "stand-by", stage="alert"),
    _rule(RELAYED, "inform", stage="spill"),
    _rule("scout", stage="watch", colour="red"),  # which a graver stage forgets
    _rule("scout", "stand-by", stage="watch alert", hours=DAY),
    _rule("medic", stage="alert", hours=NIGHT),
    _rule("control", "stand-by", need=2, days="sat sun", colour="red"),
    _rule("scout", text="Cover the boat", short="boat", stage="alert distress"),
    _rule("medic", need=2, short="police command", location="quay"),
]


def draw_rules(dice):
    return _ALWAYS + [rule for rule in _SOMETIMES if dice.random() < 0.6]


class Directive(NamedTuple):
    order: str = "go"
    text: str = ""
    go_to: str = ""


def is_stronger(order, than):
    return ORDERS.index(order) > ORDERS.index(than)


def strongest(orders):
    return max(orders, key=ORDERS.index)


def holds(rule, situation, at):
    """Whether a role is short is not asked here."""
    when = rule["when"]
    if not all(value in when.get(axis, [value]) for axis, value in situation.items()):
        return False
    local = datetime.fromtimestamp(at, ZoneInfo(ZONE))
    day, hours = local.strftime("%a").lower(), DAY if DAY[:5] <= local.strftime("%H:%M") < DAY[6:] else NIGHT
    return day in when.get("days", [day]) and hours in when.get("hours", [hours])


def directive_of(rules):
    order = strongest(rule.get("order", "go") for rule in rules)
    merged = {key: value for rule in rules if rule.get("order", "go") == order for key, value in rule.items()}
    return Directive(order, merged.get("text", ""), merged.get("go_to", ""))


def destination(directive, places):
    """None if it names no place, or one that this location lacks."""
    go_to = directive.go_to or ("muster" if directive.order == "go" else "none")
    return places.get(go_to, None if go_to in ("none", "muster", "berth") else go_to)
