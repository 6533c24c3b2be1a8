"""Changes of shift, and edits to the roster and the plan, in the middle of it all."""

from datetime import UTC, datetime

from tests.simulation.world import plans
from tests.simulation.world.roster import DEVICES, NAMES, Override

ROLES = [*plans.CALLED, *plans.WOKEN]


def _written(moment):
    return datetime.fromtimestamp(moment, UTC).isoformat()


async def _import(world, dice, news):
    world.tell(f"Roster: {news}")
    await world.daemon.load_roster(world.roster.listed, from_outside=dice.random() < 0.5)
    await world.did("edit roster")


async def swap_shifts(world, dice):
    role = dice.choice(ROLES)
    for person in world.roster.listed:
        if role in person.tiers:
            person.tiers[role] = 3 - person.tiers[role]
    await _import(world, dice, f"the tiers of {role} change places")


async def correct_number(world, dice):
    person = dice.choice(world.roster.listed)
    if world.roster.has_gear and dice.random() < 0.5:
        setattr(person, channel := dice.choice(list(DEVICES)), world.roster.new_device(channel))
    else:
        person.phone = world.roster.new_number()
    await _import(world, dice, f"a new number for {person}")


async def recruit(world, dice, tiers=None):
    if len(world.roster.people) < len(NAMES):
        person = world.roster.recruit(dice, tiers or {dice.choice(ROLES): dice.choice([1, 1, 2])})
        await _import(world, dice, f"{person} joins")


async def give_role(world, dice):
    person = dice.choice(world.roster.listed)
    person.tiers[dice.choice(ROLES)] = dice.choice([1, 2])
    await _import(world, dice, f"it is now {person}")


async def remove(world, dice):
    person = dice.choice(world.roster.listed)
    person.tiers = {}
    await _import(world, dice, f"{person.name} leaves")


async def stand_in(world, dice):
    role, person = dice.choice(ROLES), dice.choice(world.roster.listed)
    holders = [one.id for one in world.roster.listed if role in one.tiers and one is not person]
    start = int(world.clock.time) + dice.choice([0, 120, 600])
    override = Override(role, person.id, dice.choice([None, *holders]), start, start + dice.choice([600, 7200]))
    period = {"from": _written(override.start), "to": _written(override.end)}
    if await world.request("override", None, role, person=person.id, replaces=override.replaces, **period):
        kept = [one for one in world.roster.overrides if one.role != role or one.end > world.clock.time]
        world.roster.overrides = [*kept, override]
        await world.did("edit roster")


async def go_away(world, dice):
    person, until = dice.choice(world.roster.listed), int(world.clock.time) + dice.choice([300, 900, 86400])
    if await world.request("absence", None, person=person.id, until=_written(until)):
        person.away_until = until
        await world.did("edit roster")


async def load_plan(world, dice):
    world.plan = plans.edition(number := dice.randrange(plans.EDITIONS))
    world.tell(f"Edition {number} of the plan is loaded")
    await world.daemon.load_plan(world.plan.data)
    await world.did("load plan")


MOVES = {
    swap_shifts: 2,
    correct_number: 2,
    recruit: 1,
    give_role: 1,
    remove: 0.5,
    stand_in: 1,
    go_away: 1,
    load_plan: 1,
}
