"""Which units an incident has, whether they are crewed, and whether another incident has them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from config.refusals import Invalid, NotFound
from config.sentences import sentence
from policies.plan.schema import Order
from policies.state.incident import Incident, Moment
from policies.state.unit import UnitRecord, spoken


class Lack(NamedTuple):
    role: str
    reason: Literal["short", "informed", "released", "not_called"]
    have: int = 0
    need: int = 0


def units_of(incident: Incident) -> list[UnitRecord]:
    """Returns the plan's units, then any others that have checked in. One that has not reported gets a blank record."""
    planned = {key: UnitRecord(key, one.label, one.kind, one.call_sign) for key, one in incident.plan.units.items()}
    return list((planned | incident.overview.units).values())


def with_call_sign(incident: Incident, call_sign: str | None) -> list[UnitRecord]:
    return [unit for unit in units_of(incident) if unit.call_sign and spoken(unit.call_sign) == spoken(call_sign)]


def unit_named(incident: Incident, name: str) -> UnitRecord:
    """Finds a unit by id, else by call sign, else by label."""
    units = units_of(incident)
    found = [unit for unit in units if unit.id == name] or with_call_sign(incident, name)
    match found or [unit for unit in units if spoken(unit.label) == spoken(name)]:
        case []:
            raise NotFound(
                sentence(
                    "Incident {ref} has no unit {name}; check it in first",
                    ref=incident.overview.ref,
                    name=repr(name[:80]),
                )
            )
        case [unit]:
            return unit
        case several:
            reason = sentence("{name} fits several units", name=repr(name[:80]))
            raise Invalid("unit", reason, [unit.id for unit in several])


def crew_roles(incident: Incident, unit: UnitRecord) -> tuple[str, ...]:
    planned = incident.plan.units.get(unit.id)
    return planned.roles if planned else ()


def crew_order(incident: Incident, unit: UnitRecord) -> Order | None:
    """Returns the order of a unit's crew. Stand-by wins, since a unit cannot leave without all its crew."""
    orders = {call.order for role in crew_roles(incident, unit) if (call := incident.call(role))}
    precedence: tuple[Order, ...] = ("stand-by", "go", "inform")
    return next((order for order in precedence if order in orders), None)


def lacks(incident: Incident, unit: UnitRecord) -> Iterator[Lack]:
    for role in crew_roles(incident, unit):
        if (call := incident.call(role)) is None:
            yield Lack(role, "released" if role in incident.overview.roles else "not_called")
        elif call.order == "inform":
            yield Lack(role, "informed")
        elif call.standing != "filled":
            yield Lack(role, "short", call.have, call.need)


def is_crewed(incident: Incident, unit: UnitRecord) -> bool:
    """Whether all the unit's roles are filled. False for a unit with no roles, whose crew is not known."""
    return bool(crew_roles(incident, unit)) and not any(lacks(incident, unit))


def elsewhere(incident: Incident, moment: Moment, unit: UnitRecord) -> Iterator[tuple[Incident, UnitRecord]]:
    """Yields the unit's records in other live incidents. Across plans it is known by its call sign."""
    for other in moment.others(incident):
        is_planned_in_both = other.overview.plan == incident.overview.plan and unit.id in incident.plan.units
        for there in other.overview.units.values() if other.live else ():
            has_same_sign = bool(unit.call_sign) and spoken(there.call_sign) == spoken(unit.call_sign)
            if there.id == unit.id if is_planned_in_both and there.id in other.plan.units else has_same_sign:
                yield other, there
