"""What goes wrong with providers, the power supply and the clock."""

from tests.simulation.moves.operators import some_incident, someone, stand_down
from tests.simulation.world.network import FAULTS
from tests.simulation.world.roster import DEVICES

CHANNELS = ["sms", "voice", "email", *DEVICES]
OF_A_PROVIDER = ["suspended", "suspended", "down", "busy", "timing out", "slow", "slow", "losing it later"]
OF_A_PROVIDER += ["rejecting it later"] * 2
OF_A_LINE = [fault for fault in FAULTS if fault]


async def fail_provider(world, dice):
    in_use = [one for one in world.network.providers if world.roster.has_gear or one.channel not in DEVICES]
    provider = dice.choice([*in_use, in_use[0]])
    provider.fault, lasts = dice.choice(OF_A_PROVIDER), dice.choice([5, 40, 130, 400])
    provider.fault_ends = world.now + lasts
    world.tell(f"The {provider.name} ({provider.channel}) is {provider.fault} for {lasts} s")


async def spoil_lines(world, dice):
    for person in dice.sample(world.roster.listed, dice.randint(1, 3)):
        fault, times = dice.choice(OF_A_LINE), dice.choice([1, 1, 2, 6])
        gear = [[channel] for channel in DEVICES if person.address(channel)]
        for channel in dice.choice([["sms"], ["sms"], ["voice"], CHANNELS, *gear, *gear]):
            world.network.spoilt[channel, person.address(channel)] += [fault] * min(times, 2 if "for" in fault else 6)


async def lose_touch(world, dice):
    """Nothing reaches someone who is on their way, just as there may be news for them."""
    if world.incidents:
        person = someone(world, incident := some_incident(world, dice), dice, "coming", "arrived")
        world.tell(f"{person.name} goes out of reach")
        for channel in CHANNELS:
            world.network.spoilt[channel, person.address(channel)] += [dice.choice(["refusing", "failing later"])] * 3
        if dice.random() < 0.5:
            await stand_down(world, dice, incident)


async def restart(world, dice):
    down_for = dice.choice([0, 0, 10, 400])
    world.tell(f"The daemon is killed, and is down for {down_for} s")
    await world.restart(down_for)


async def step_clock(world, dice):
    seconds = dice.choice([-3600, -3600, -120, -5, 120, 900, 3600])
    world.tell(f"The clock is set {'forward' if seconds > 0 else 'back'} by {abs(seconds)} s")
    await world.step_clock(seconds)


MOVES = {fail_provider: 4, spoil_lines: 4, lose_touch: 1, restart: 2, step_clock: 2}
