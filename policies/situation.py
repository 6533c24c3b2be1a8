"""What has happened, on the plan's four axes, and whom the plan calls for it."""

import re
import unicodedata
from collections.abc import Mapping

from msgspec import Struct

from config.refusals import Invalid
from policies.plan.schema import AXES, RANKED_AXES, Axis, Labelled, Plan, When

MAX_TEXT = 1000
MAX_FREE_LOCATION = 120

_UNCARRIED = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffc\ufffe\uffff]")


class Situation(Struct, frozen=True, omit_defaults=True):
    stage: str
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str = ""
    position: tuple[float, float] | None = None

    def on(self, axis: Axis) -> str | None:
        value: str | None = getattr(self, axis)
        return value

    def matches(self, when: When) -> bool:
        return all(not getattr(when, axis) or self.on(axis) in getattr(when, axis) for axis in AXES)


def roles_called(plan: Plan, situation: Situation) -> list[str]:
    """The union of the matching call-out rules, in the plan's order of priority."""
    called = {role for rule in plan.callouts if situation.matches(rule.when) for role in rule.roles}
    return [role for role in plan.roles if role in called]


def is_upgrade(plan: Plan, before: Situation, after: Situation) -> bool:
    """Whether any of stage, colour and phase went up, whatever the others did."""
    for axis in RANKED_AXES:
        ranks: list[str | None] = list(plan.options(axis))
        if ranks and ranks.index(after.on(axis)) > ranks.index(before.on(axis)):
            return True
    return False


def describe(
    plan: Plan, given: Mapping[str, str | None], text: str = "", position: tuple[float, float] | None = None
) -> Situation:
    """Turn what an operator typed into a situation, or refuse it with the allowed values."""
    stage, colour, location, phase = (_axis_value(plan, axis, given.get(axis)) for axis in AXES)
    assert stage is not None
    return Situation(stage, colour, location, phase, operator_text(text), position)


def operator_text(text: str, field: str = "text", limit: int = MAX_TEXT) -> str:
    """Users' free text, without the control characters that XML, mail and PostgreSQL cannot carry."""
    text = unicodedata.normalize("NFC", "\n".join(text.splitlines())).replace("\t", " ")
    if len(text := _UNCARRIED.sub("", text).strip()) > limit:
        raise Invalid(field, f"The {field} has {len(text):,} characters; the limit is {limit:,}")
    return text


def folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()


def option_named(field: str, options: Mapping[str, Labelled], name: str) -> str:
    """The id whose id or label is `name`, in any letter case."""
    if name in options:
        return name
    wanted = folded(name)
    found = [key for key in options if folded(key) == wanted]
    found = found or [key for key, option in options.items() if folded(option.label) == wanted]
    if len(found) != 1:
        raise Invalid(field, f"{'Ambiguous' if found else 'Unknown'} {field} {name[:80]!r}", options)
    return found[0]


def _axis_value(plan: Plan, axis: Axis, name: str | None) -> str | None:
    options = plan.options(axis)
    name = (name or "").strip()
    if name and options:
        return option_named(axis, options, name)
    if name and axis == "location":
        return " ".join(operator_text(name, axis, MAX_FREE_LOCATION).split())
    if name:
        raise Invalid(axis, f"The plan {plan.id} has no {axis}s; leave {axis} out")
    if options and axis != "phase":
        raise Invalid(axis, f"The plan {plan.id} needs a {axis}", options)
    return next(iter(options), None)
