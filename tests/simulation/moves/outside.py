"""What radio gateways and other agencies send."""

from datetime import UTC, datetime

from tests.simulation.world.gateways import Gateway
from tests.simulation.world.plans import OFFICE

KINDS = [["patch"], ["alerts"], ["patch", "alerts"]]  # of a gateway
SEA_CHANNELS = ["vhf-16", "vhf-6", "vhf-10"]


def _patches(world):
    return [(incident, patch) for incident in world.active for patch in incident.view.radio.patches if patch.wanted]


async def change_channel(world, dice):
    for incident, patch in _patches(world)[:1]:
        (old,) = set(patch.join) - {"land"}
        new = dice.choice([channel for channel in SEA_CHANNELS if channel != old])
        if await world.request("change channel", incident, to=new, **{"from": old}):
            await world.did("change channel", incident)


async def report_patch(world, dice):
    """Perhaps about the channels that it joined before."""
    for incident, patch in _patches(world)[-1:]:
        join, state = dice.choice([patch.join, ["land", "vhf-16"]]), dice.choice(["up", "up", "failed", "down"])
        world.tell(f"{incident}: the gateway reports {' and '.join(join)} as {state}")
        report = {"id": world.new_id(), "incident": incident.id, "patch": patch.id, "state": state, "join": join}
        await world.daemon.take_report("drill/in/patch" if incident.drill else "in/patch", report)
        await world.did("patch report", incident, join=join, state=state)


async def gateways_come_and_go(world, dice):
    for _ in range(dice.choice([2, 3, 7]) * world.network.has_broker):
        if (name := dice.choice(["bridge", "bridge", "hall"])) not in world.gateways:
            world.gateways[name] = Gateway(dice.choice(KINDS), dice.random() < 0.5)
        elif not (gateway := world.gateways[name]).works:
            gateway.online, gateway.trouble = True, None
            if dice.random() < 0.2:
                del world.gateways[name]
        else:
            gateway.online, gateway.trouble = dice.choice([(False, None), (False, None), (True, "No sound")])
        if gateway := world.gateways.get(name):
            gateway.since = world.now
        world.tell(f"The gateway {name} " + (f"announces {gateway.announcement}" if gateway else "is retired"))
        await world.daemon.take_announcement(name, gateway and gateway.announcement)
        await world.did("announcement")
        await world.wait(dice.choice([0, 5, 70]))


async def warn(world, dice):
    """A weather warning, which its feed may then repeat, and its sender make graver."""
    event, status = dice.choice([("Storm", "Actual"), ("Storm", "Actual"), ("Storm", "Exercise"), ("Fog", "Actual")])
    reference, xml = _warning(world, event, status)
    for is_first in (True, False)[: dice.choice([1, 2])]:
        world.tell(f"The weather office {'sends' if is_first else 'repeats'} a warning: {event}, {status}")
        await world.daemon.take_warning(xml)
        await world.did("warning", wakes=is_first and (event, status) == ("Storm", "Actual"))
    if status == "Actual" and dice.random() < 0.4:
        await world.wait(dice.choice([5, 100, 400]))
        world.tell("The weather office updates it to a flood")
        await world.daemon.take_warning(_warning(world, "Flood", status, reference)[1])
        await world.did("warning", wakes=True, is_graver=True)


def _warning(world, event, status, follows=None):
    """How to refer to it, and its XML."""
    key, sent = f"w{world.step}", datetime.fromtimestamp(int(world.clock.time), UTC).isoformat()
    kind, references = ("Update", f"<references>{follows}</references>") if follows else ("Alert", "")
    xml = f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>{key}</identifier>
        <sender>{OFFICE}</sender><sent>{sent}</sent><status>{status}</status><msgType>{kind}</msgType>
        <scope>Public</scope>{references}<info><category>Met</category><event>{event}</event><urgency>Expected</urgency>
        <severity>Severe</severity><certainty>Likely</certainty><headline>{event}</headline></info></alert>"""
    return f"{OFFICE},{key},{sent}", xml


MOVES = {change_channel: 1.5, report_patch: 3, gateways_come_and_go: 8, warn: 0.7}
