"""What operators and coordinators do, rightly or by mistake. A move's weight is how often it is drawn."""

from tests.simulation.world.incidents import Word
from tests.simulation.world.plans import AXES, CALLED, RELAYED, UNITS

MOST_ACTIVE = 3


def some_incident(world, dice):
    """Mostly an active one, but orders about a finished one must be refused."""
    return dice.choice(world.active if world.active and dice.random() < 0.95 else list(world.incidents.values()))


def some_role(incident, dice):
    called = [view.role for view in incident.view.roles if view.state != "released"]
    return dice.choice(called if called and dice.random() < 0.9 else CALLED)


def someone(world, incident, dice, *states):
    """Mostly one whom the board shows in one of these states."""
    shown = [view.id for view in incident.view.people if not states or view.state in states]
    return world.roster.people[dice.choice(shown if shown and dice.random() < 0.95 else list(world.roster.people))]


async def activate(world, dice):
    if len(world.active) < MOST_ACTIVE:
        situation = {axis: dice.choice(options) for axis, options in AXES.items()}
        await world.activate(situation | ({"phase": "first"} if dice.random() < 0.6 else {}), dice.random() < 0.25)


async def activate_twice(world, dice):
    if 0 < len(world.active) < MOST_ACTIVE:
        first = dice.choice(world.active)
        await world.activate(first.situation, first.drill)
        await world.wait(dice.choice([0, 5, 60]))
        await stand_down(world, dice, dice.choice([first, world.active[-1]]))


async def stand_down(world, dice, incident=None):
    incident = incident or some_incident(world, dice)
    if await world.request("stand down", incident):
        incident.active = False
        await world.did("stand down", incident)


async def stand_down_by_mistake(world, dice):
    if world.active:
        await stand_down(world, dice, incident := dice.choice(world.active))
        await world.wait(dice.choice([0, 1, 20]))
        await world.activate(incident.situation, incident.drill)


async def change(world, dice, incident=None, axes=None):
    incident = incident or some_incident(world, dice)
    axes = axes or {axis: dice.choice(AXES[axis]) for axis in dice.sample(list(AXES), dice.choice([1, 2]))}
    if await world.request("change", incident, **axes):
        before, incident.situation = incident.situation, incident.situation | axes
        if before["location"] != incident.situation["location"]:
            incident.moved_places = {}
        await world.did("change", incident, before=before)


async def call_again(world, dice):
    role = some_role(incident := some_incident(world, dice), dice)
    if await world.request("call again", incident, role):
        await world.did("call again", incident, role=role)


async def add_role(world, dice):
    incident, body = some_incident(world, dice), {"role": dice.choice(CALLED), "need": dice.choice([None, 1, 2, 3])}
    if await world.request("add role", incident, **body):
        await world.did("add role", incident, **body)


async def add_person(world, dice):
    incident = some_incident(world, dice)
    body = {"person": dice.choice(world.roster.listed).id, "role": some_role(incident, dice)}
    if await world.request("add person", incident, **body):
        await world.did("add person", incident, **body)


async def release_role(world, dice):
    role = some_role(incident := some_incident(world, dice), dice)
    if await world.request("release", incident, role=role):
        await world.did("release role", incident, role=role)


async def release_person(world, dice):
    person = someone(world, incident := some_incident(world, dice), dice, "coming", "arrived", "waiting")
    if await world.request("release", incident, person=person.id):
        await world.did("release person", incident, person=person.id)


async def check_out(world, dice):
    person = someone(world, incident := some_incident(world, dice), dice, "arrived")
    if await world.request("check out", incident, person=person.id):
        await world.did("check out", incident, word=Word(incident, person.id, "declined", world.now, world.step))


async def hand_over(world, dice):
    incident = some_incident(world, dice)
    if holders := [view for view in incident.view.people if view.post]:
        holder, successor = dice.choice(holders), dice.choice(world.roster.listed)
        if await world.request("hand over", incident, role=holder.post, to=successor.id, **{"from": holder.id}):
            word = Word(incident, successor.id, "coming", world.now, world.step)
            await world.did("hand over", incident, person=holder.id, role=holder.post, word=word)


async def accept_eta(world, dice):
    incident = some_incident(world, dice)
    late = [view.id for view in incident.view.people if view.not_counted == "late"]
    if late and await world.request("accept eta", incident, person=(key := dice.choice(late))):
        await world.did("accept eta", incident, person=key)


async def confirm_relay(world, dice):
    if await world.request("confirm relay", incident := some_incident(world, dice), RELAYED):
        await world.did("confirm relay", incident)


async def acknowledge(world, dice):
    incident = some_incident(world, dice)
    if world.site_alarms and dice.random() < 0.5:
        if await world.request("acknowledge for the site", None, dice.choice(world.site_alarms).key):
            await world.did("acknowledge")
    elif incident.view.alarms and await world.request("acknowledge", incident, dice.choice(incident.view.alarms).id):
        await world.did("acknowledge", incident)


async def enter_unit_status(world, dice):
    """Perhaps in each incident, since a unit can be at work in only one."""
    unit = dice.choice(list(UNITS))
    for incident in dict.fromkeys(some_incident(world, dice) for _ in range(2)):
        status = dice.choice(["checked_in", *["en_route", "on_scene"] * 2, "available", "checked_out"])
        if await world.request("unit status", incident, unit=unit, status=status):
            await world.did("unit status", incident, unit=unit, status=status)


async def write_to_everyone(world, dice):
    if await world.request("message", incident := some_incident(world, dice), text="Bring warm clothes"):
        await world.did("message", incident)


MOVES = {
    activate: 6,
    activate_twice: 1,
    stand_down: 2,
    stand_down_by_mistake: 1.5,
    change: 7,
    call_again: 2,
    add_role: 2,
    add_person: 1,
    release_role: 1.5,
    release_person: 2,
    check_out: 1.5,
    hand_over: 1.5,
    accept_eta: 1,
    confirm_relay: 1,
    acknowledge: 3,
    enter_unit_status: 2,
    write_to_everyone: 0.5,
}
