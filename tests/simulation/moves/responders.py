"""What people do unprompted, beside what they do when a message arrives."""

from tests.simulation.moves.operators import some_incident, someone
from tests.simulation.world import sayings
from tests.simulation.world.people import ETAS, INTENTIONS

STRANGER = "+46701740699"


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


async def _write(world, dice, choice, *states):
    await world.wait(1)  # so that the board's time of their answer shows whether this text was taken for one
    person = someone(world, incident := some_incident(world, dice), dice, *states)
    await world.people.write_any(person, incident, choice, dice)


async def withdraw_in_words(world, dice):
    await _write(world, dice, sayings.WITHDRAWALS, "coming", "arrived")


async def chat(world, dice):
    await _write(world, dice, sayings.CHATTER, *dice.choice([["coming"], ["coming"], []]))


async def report_from_the_scene(world, dice):
    await _write(world, dice, [sayings.REPORT], "arrived")


async def answer_by_machine(world, dice):
    person, saying = dice.choice(world.roster.listed), dice.choice([sayings.AUTOMATIC, sayings.GIBBERISH])
    world.people.machines[person.phone] = saying._replace(texts=(text := dice.choice(saying.texts),))
    world.tell(f"{person.name}'s phone starts to answer every SMS with {text!r}")


async def call_for_help(world, dice):
    """Also after a release or a stand-down, and from someone who was never called."""
    incident = dice.choice(list(world.incidents.values()))
    person = someone(world, incident, dice, *dice.choice([["coming", "arrived"], ["released"], []]))
    await world.people.write_any(person, incident, [sayings.HELP], dice)


async def use_a_radio(world, dice):
    """Whatever it was that called them, and also after a stand-down."""
    if holders := [person for person in world.roster.listed if person.radio]:
        await world.wait(1)
        person, incident = dice.choice(holders), some_incident(world, dice)
        if dice.random() < 0.6:
            await world.people.send_status(person, incident, dice.choice([*INTENTIONS, *["arrived", "need_help"] * 3]))
        else:
            choice = dice.choice([sayings.WITHDRAWALS, sayings.CHATTER, [sayings.HELP]])
            await world.people.write_any(person, incident, choice, dice, "radio")


async def stranger_calls_for_help(world, dice):
    world.tell(f"A stranger texts {(text := dice.choice(sayings.HELP.texts[1:]))!r}")
    await world.daemon.take_text(world.new_id(), STRANGER, text, None)
    await world.did("stranger needs help", text=text)


async def ring_back(world, dice):
    if lately := [one.address for one in world.network.arrivals[-8:] if one.channel != "email"]:
        for person in [one for one in world.roster.at(dice.choice(lately)) if one.phone][:1]:
            await world.people.ring_back(person, dice.choice([None, *INTENTIONS]))


async def text_from_a_stranger(world, dice):
    world.tell("A stranger texts 'Is the ferry running?'")
    await world.daemon.take_text(world.new_id(), STRANGER, "Is the ferry running?", None)
    await world.did("stranger")


MOVES = {
    answer: 10,
    all_come: 5,
    withdraw: 3,
    withdraw_in_words: 5,
    chat: 5,
    report_from_the_scene: 1,
    answer_by_machine: 1,
    call_for_help: 2,
    use_a_radio: 6,
    stranger_calls_for_help: 0.5,
    ring_back: 3,
    text_from_a_stranger: 0.5,
}
