"""What has happened and where, in the plan's terms."""

from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from config.refusals import Invalid
from config.sentences import sentence
from policies.plan.free_text import folded, one_line, operator_text
from policies.plan.schema import AXES, MAX_ORDER_TEXT, RANKED_AXES, Axis, Labelled, Plan, When

MAX_FREE_LOCATION = 120
MAX_MOVED_PLACES = 20


class Situation(Struct, frozen=True, omit_defaults=True):
    stage: str
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str = ""
    position: tuple[float, float] | None = None
    places: tuple[tuple[str, str], ...] = ()  # those that are not where the plan has them, by key

    def on(self, axis: Axis) -> str | None:
        value: str | None = getattr(self, axis)
        return value

    def matches(self, when: When) -> bool:
        return all(not getattr(when, axis) or self.on(axis) in getattr(when, axis) for axis in AXES)


def is_upgrade(plan: Plan, before: Situation, after: Situation) -> bool:
    """Whether any of stage, colour and phase went up, whatever the others did."""
    return any(plan.is_above(axis, after.on(axis), before.on(axis)) for axis in RANKED_AXES)


def goes_beyond(plan: Plan, known: Situation, other: Situation) -> bool:
    """Whether `other` is graver than `known`, or belongs to another family of stages."""
    return plan.stages[known.stage].family != plan.stages[other.stage].family or is_upgrade(plan, known, other)


def describe(
    plan: Plan, given: Mapping[str, str | None], text: str = "", position: tuple[float, float] | None = None
) -> Situation:
    """Turn what an operator typed into a situation, or refuse it with the allowed values."""
    stage, colour, location, phase = (_axis_value(plan, axis, given.get(axis)) for axis in AXES)
    assert stage is not None
    return Situation(stage, colour, location, phase, operator_text(text), position)


def with_places(plan: Plan, situation: Situation, given: Mapping[str, str]) -> Situation:
    """Returns the situation with these places moved or added. An empty address restores the plan's own."""
    location, places = plan.locations.get(situation.location or ""), dict(situation.places)
    known = {folded(key): key for key in (*places, *(rule.go_to or "" for rule in plan.callouts), *plan.place_keys)}
    for name, address in given.items():
        if not (key := one_line(name, "places", MAX_ORDER_TEXT)):
            raise Invalid("places", sentence("A place needs a name"), plan.place_keys)
        places[known.get(folded(key), key)] = one_line(address, "places", MAX_ORDER_TEXT)
    planned = location.places if location else {}
    moved = tuple((key, address) for key, address in places.items() if address and address != planned.get(key))
    if len(moved) > MAX_MOVED_PLACES:
        raise Invalid(
            "places", sentence("An incident can have {limit} places besides the plan's", limit=MAX_MOVED_PLACES)
        )
    return replace(situation, places=moved)


def option_named(field: str, options: Mapping[str, Labelled], name: str) -> str:
    """The id whose id or label is `name`, in any letter case."""
    if not (found := _options_named(options, name)):
        raise Invalid(field, sentence("Unknown {field} {name}", field=field, name=repr(name[:80])), options)
    if len(found) > 1:
        raise Invalid(field, sentence("Ambiguous {field} {name}", field=field, name=repr(name[:80])), options)
    return found[0]


def _options_named(options: Mapping[str, Labelled], name: str) -> list[str]:
    if name in options:
        return [name]
    wanted = folded(name)
    found = [key for key in options if folded(key) == wanted]
    return found or [key for key, option in options.items() if folded(option.label) == wanted]


def _axis_value(plan: Plan, axis: Axis, name: str | None) -> str | None:
    options = plan.options(axis)
    name = (name or "").strip()
    if name and axis == "location" and (plan.other_locations or not options):
        name = one_line(name, axis, MAX_FREE_LOCATION)
        if name and not _options_named(options, name):
            return name
    if name and options:
        return option_named(axis, options, name)
    if name and axis == "colour":
        raise Invalid(axis, sentence("The plan {plan} has no colours; leave colour out", plan=plan.id))
    if name and axis == "phase":
        raise Invalid(axis, sentence("The plan {plan} has no phases; leave phase out", plan=plan.id))
    if options and axis != "phase":
        needs = {
            "stage": sentence("The plan {plan} needs a stage", plan=plan.id),
            "colour": sentence("The plan {plan} needs a colour", plan=plan.id),
            "location": sentence("The plan {plan} needs a location", plan=plan.id),
        }
        raise Invalid(axis, needs[axis], options)
    return next(iter(options), None)
