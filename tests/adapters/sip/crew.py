"""A boat's crew that is called over SIP, and what the board shows of it."""

from adapters.sip.connection import SipConnection
from tests.peers.loopback import until

PLAN = """
id: crew
title: Boat in trouble
stages: {alert: ALERT}
roles: {crew: {label: Crew, need: 6}}
callouts: [{when: {stage: alert}, roles: [crew]}]
escalations: {default: [{channels: [voice], wait: 5m}]}
"""
NAMES = ("Anna", "Bo", "Cia", "Dag", "Eva", "Finn")
NUMBERS = ANNA, BO, CIA, DAG, EVA, FINN = [f"+467017406{21 + place}" for place in range(6)]


def roster_of(people):
    return "name,role,phone\n" + "".join(map("{},crew,{}\n".format, NAMES[:people], NUMBERS))


async def states(site):
    return [one["state"] for one in sorted((await site.read())["people"], key=lambda one: one["name"])]


async def board_shows(site, *expected):
    async def shows():
        return await states(site) == list(expected)

    await until(shows, f"the board to show {expected}")


async def calls(site):
    """The state of each number's call, and the reason for it."""

    def view(incident):
        return {one.address: (one.state, one.reason) for one in incident.outbox.messages if one.kind == "callout"}

    return await site.hub.engine.read(site.incident["id"], view)


async def calls_are(site, *expected):
    async def are():
        return sorted(state for state, _ in (await calls(site)).values()) == sorted(expected)

    await until(are, f"the calls to be {expected}")


async def lost(*_receipts):
    """Stands in for a port whose node dies before it can report."""


def voice_of(site):
    return site.hub.connection(SipConnection).voice
