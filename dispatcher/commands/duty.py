"""Changing who is on duty. Every change ends in `change_duty`."""

import secrets
from collections.abc import Sequence

from msgspec.structs import replace

from config.refusals import Invalid, NotFound, TooLarge
from config.sentences import joined, sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import audit
from dispatcher.store.roster import set_facts
from policies.plan.durations import parse_duration
from policies.plan.values import time_zone_named
from rosters.duty.directory import Directory
from rosters.duty_periods import Calendar, Duty, Override, Rotation
from rosters.person import Person
from rosters.wall_clock import instant, read_time, wall_time

MAX_ROTATIONS = 20
MAX_OVERRIDES = 500
SHORTEST_TURN = 3600


def check_size(duty: Duty, now: float) -> None:
    if len(duty.rotations) > MAX_ROTATIONS or sum(one.end > now for one in duty.overrides) > MAX_OVERRIDES:
        raise TooLarge(
            sentence(
                "A role has at most {rotations} rotations and {overrides} coming overrides",
                rotations=MAX_ROTATIONS,
                overrides=MAX_OVERRIDES,
            )
        )


async def change_duty(work: UnitOfWork, actor: str, role: str, duty: Duty) -> None:
    check_size(duty, work.now)
    duty = replace(duty, overrides=tuple(override for override in duty.overrides if override.end > work.now))
    await set_facts(work.tx, "duty", {role: None if duty == Duty() else duty})
    parts = [
        sentence("rotations {count}", count=len(duty.rotations)),
        sentence("overrides {count}", count=len(duty.overrides)),
        sentence("calendar yes") if duty.calendar else sentence("calendar no"),
    ]
    words = sentence("Changed the duty periods of {role}: {parts}", role=role, parts=joined(", ", parts))
    await audit(work.tx, work.now, actor, "duty", words)
    await work.state.refresh_roster(work.tx)


async def duty_of(work: UnitOfWork, role: str) -> Duty:
    """Returns a role's duty periods, also if the role has left the plans, so that they can be cleared."""
    if role not in work.state.roster.duty:
        await zone_of(work, role, "UTC")
    return work.state.roster.duty.get(role, Duty())


async def zone_of(work: UnitOfWork, role: str, stated: str | None = None) -> str:
    """Returns the stated time zone, or else that of the plans with this role. Refuses a role that no plan has."""
    plans = [stored.plan for stored in await work.state.plans.latest(work.tx)]
    zones = sorted({plan.timezone for plan in plans if role in plan.roles})
    if not zones:
        known = dict.fromkeys(key for plan in plans for key in plan.roles)
        raise Invalid("role", sentence("No loaded plan has the role {role}", role=repr(role[:80])), known)
    if not stated and len(zones) > 1:
        raise Invalid(
            "timezone",
            sentence("The plans with the role {role} are in different time zones; name one", role=role),
            zones,
        )
    return time_zone_named(stated or zones[0])


async def home_zone(work: UnitOfWork, person: Person) -> str:
    plan = await work.state.plans.home_of(work.tx, person)
    return plan.timezone if plan else "UTC"


async def draw_up_rotation(
    work: UnitOfWork,
    role: str,
    turns: Sequence[Sequence[str]],
    start: str,
    length: str,
    on_for: str | None,
    zone: str | None,
) -> Rotation:
    zone = await zone_of(work, role, zone)
    whole, part = parse_duration(length), parse_duration(on_for) if on_for else None
    if whole < SHORTEST_TURN:
        raise Invalid("length", sentence("A turn lasts at least 1h"))
    if part is not None and not 60 <= part <= whole:
        raise Invalid("on_for", sentence("The time on duty must be from 1m to the length of a turn"))
    if not any(turns):
        raise Invalid("turns", sentence("A rotation needs at least one person"))
    people = Directory(work.state.roster, role).find_all("turns", (one for turn in turns for one in turn))
    crews = tuple(tuple(dict.fromkeys(people[one].id for one in turn)) for turn in turns)
    begins = read_time("start", start)
    return Rotation(crews, wall_time(begins.timestamp(), zone) if begins.tzinfo else begins, whole, zone, part)


async def set_rotations(work: UnitOfWork, role: str, rotations: Sequence[Rotation]) -> None:
    await change_duty(work, work.actor, role, replace(await duty_of(work, role), rotations=tuple(rotations)))


async def set_calendar(work: UnitOfWork, role: str, calendar: Calendar | None) -> None:
    await change_duty(work, work.actor, role, replace(await duty_of(work, role), calendar=calendar))


async def add_override(
    work: UnitOfWork, role: str, person: str, start: str | None, end: str, replaces: str | None, zone: str | None
) -> Override:
    override, duty = await draw_up_override(work, role, person, start, end, replaces, zone), await duty_of(work, role)
    await change_duty(work, work.actor, role, replace(duty, overrides=(*duty.overrides, override)))
    return override


async def draw_up_override(
    work: UnitOfWork, role: str, person: str, start: str | None, end: str, replaces: str | None, zone: str | None
) -> Override:
    """Anyone in the roster may stand in, whatever roles they hold. With no start, it begins now."""
    zone, duty, directory = await zone_of(work, role, zone), await duty_of(work, role), Directory(work.state.roster)
    begins = instant(read_time("from", start), zone) if start else work.now
    ends = instant(read_time("to", end), zone)
    if ends <= max(begins, work.now):
        raise Invalid("to", sentence("An override must end in the future, and after it starts"))
    stand_in = directory.find("person", person).id
    replaced = directory.find("replaces", replaces).id if replaces else None
    if replaced == stand_in:
        raise Invalid("replaces", sentence("Nobody can replace themselves"))
    if replaced and not work.state.roster.holds(replaced, role) and all(o.person != replaced for o in duty.overrides):
        name = work.state.roster.people[replaced].name
        raise Invalid(
            "replaces",
            sentence("{name} has no duty in the role {role} to be replaced in", name=repr(name), role=role),
        )
    return Override(secrets.token_hex(4), stand_in, begins, ends, replaced)


def overrides_named(role: str, duty: Duty, override_id: str) -> list[Override]:
    """The override, and then the other half if it is part of an exchange."""
    named = next((one for one in duty.overrides if one.id == override_id), None)
    if named is None:
        raise NotFound(sentence("The role {role} has no override {id}", role=role, id=repr(override_id[:40])))
    return [
        named,
        *(one for one in duty.overrides if named.exchange and one.exchange == named.exchange and one != named),
    ]


async def remove_override(work: UnitOfWork, role: str, override_id: str) -> None:
    duty = await duty_of(work, role)
    gone = overrides_named(role, duty, override_id)
    kept = tuple(override for override in duty.overrides if override not in gone)
    await change_duty(work, work.actor, role, replace(duty, overrides=kept))
