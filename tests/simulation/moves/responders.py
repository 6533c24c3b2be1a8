"""What people do unprompted, beside what they do when a message arrives."""

from tests.simulation.moves.operators import some_incident, someone
from tests.simulation.world.people import ETAS, INTENTIONS


async def answer(world, dice):
    person = someone(world, incident := some_incident(world, dice), dice)
    meaning = dice.choice([*INTENTIONS, "arrived", "arrived"])
    speak = world.people.say if dice.random() < 0.7 else world.people.enter
    await speak(person, incident, meaning, dice.choice(ETAS) if meaning == "coming" else None)


async def all_come(world, dice):
    """Crowded roles are where people must be moved between posts."""
    incident, meaning = some_incident(world, dice), dice.choice(["coming", "coming", "arrived"])
    waiting = [view.id for view in incident.view.people if view.state == "waiting"]
    for key in dice.sample(waiting, len(waiting)):
        await world.people.say(world.roster.people[key], incident, meaning)


async def withdraw(world, dice):
    person = someone(world, incident := some_incident(world, dice), dice, "coming", "arrived")
    await world.people.say(person, incident, "declined")


async def call_for_help(world, dice):
    person = someone(world, incident := some_incident(world, dice), dice, "coming", "arrived")
    await world.people.say(person, incident, "need_help")


async def ring_back(world, dice):
    if lately := [one.address for one in world.network.arrivals[-8:] if one.channel != "email"]:
        for person in world.roster.at(dice.choice(lately))[:1]:
            await world.people.ring_back(person, dice.choice([None, *INTENTIONS]))


async def text_from_a_stranger(world, dice):
    world.tell("A stranger texts 'Is the ferry running?'")
    await world.daemon.take_text(world.new_id(), "+46701740699", "Is the ferry running?", None)
    await world.did("stranger")


MOVES = {answer: 10, all_come: 4, withdraw: 4, call_for_help: 1, ring_back: 3, text_from_a_stranger: 0.5}
