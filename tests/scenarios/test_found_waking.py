"""Orders of events, found by the simulation, in which an alarm woke too few or too many."""

from policies.outcomes import Refused
from tests.site.site import ROSTER

DEPUTY_CHIEF = ROSTER + "Una Borg,chief,2,+46701740632,,Harbour,\n"


async def test_passing_over_a_chief_who_cannot_be_reached_uses_up_no_repeat(open_site):
    site = await open_site(roster=DEPUTY_CHIEF)
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, jon.number, *[Refused("No such number")] * 9)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    for _ in range(3):
        una.is_woken("Command 0/1")
        await site.clock.advance(minutes=3)
