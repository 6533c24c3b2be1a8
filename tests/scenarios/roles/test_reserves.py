"""Reserves are called when they could fill a place or free someone who can, and not otherwise."""

import pytest

from tests.scenarios.steps import posts
from tests.scenarios.variants import THREE, calling, roster_of, with_ladder
from tests.site.site import ROSTER

LENDERS = """name,role,tier,phone
Bo Lind,command;boat,1,+46701740622
Anna Ek,command,1,+46701740621
Gro Vik,boat,2,+46701740627
Finn Sjö,boat,3,+46701740626
Jon Borg,chief,1,+46701740630
"""


async def test_someone_silent_whom_an_unfilled_role_needs_is_not_hope_for_another_too(open_site):
    site = await open_site(
        roster=ROSTER.replace("Bo Lind,police", "Bo Lind,police;scout") + "Una Borg,scout,2,+46701740632,,,\n"
    )
    cia, dag, ida, una = site.phones("Cia", "Dag", "Ida", "Una")
    await site.activate("alert")
    await cia.gets_sms().replies("2")
    await dag.gets_sms().replies("2")
    await site.api("roles", {"role": "scout"})
    await ida.gets_sms().replies("2")
    una.gets_sms("ALERT")
    site.skip_traffic()


async def test_a_reserve_is_called_at_once_if_that_would_free_someone_for_an_unfilled_role(open_site):
    site = await open_site(
        roster=ROSTER.replace("Anna Ek,command", "Anna Ek,scout").replace("Bo Lind,police", "Bo Lind,police;command")
    )
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("alert", location="sea")
    await bo.gets_sms().replies("1")
    await site.api("roles", {"role": "command", "need": 2})
    dag.gets_sms("ALERT")
    site.skip_traffic()


async def test_no_reserve_is_woken_when_one_of_their_tier_is_coming_anyway_and_can_be_spared(open_site):
    extra = "Anna Ek,scout,2,+46701740621,anna@example.org,Harbour,\nGro Vik,scout,2,+46701740627,,Lifeboat,\n"
    site = await open_site(roster=ROSTER.replace("Bo Lind,police", "Bo Lind,command") + extra)
    anna, bo, ida = site.phones("Anna", "Bo", "Ida")
    await site.activate("watch", "red")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    await ida.gets_sms().replies("2")
    anna.gets_sms("Your post: Scout")
    assert await site.strength("scout") == "1/1 filled"


async def test_nor_is_a_reserve_woken_when_the_steps_before_theirs_have_nobody_to_ask(open_site):
    extra = "Anna Ek,scout,2,+46701740621,anna@example.org,Harbour,\nGro Vik,scout,2,+46701740627,,Lifeboat,\n"
    site = await open_site(roster=ROSTER.replace("Bo Lind,police", "Bo Lind,command") + extra)
    anna, bo, ida = site.phones("Anna", "Bo", "Ida")
    await site.api("/roster/absences", {"person": ida.id, "until": "2027-01-16T08:00"})
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    await site.api("roles", {"role": "scout"})
    anna.gets_sms("Your post: Scout")
    assert await site.strength("scout") == "1/1 filled"


@pytest.mark.parametrize(
    ("people", "is_enough"),
    [
        ({"Ann": "command hospital", "Bo": "hospital scout", "Cia": "command scout"}, True),
        ({"Ann": "command hospital", "Bo": "command scout", "Cia": "command hospital scout"}, True),
        ({"Ann": "command scout", "Bo": "command hospital", "Cia": "command hospital"}, True),
        ({"Ann": "command hospital scout", "Bo": "command", "Cia": "command"}, False),
        ({"Ann": "command hospital", "Bo": "hospital scout"}, False),
        ({"Ann": "command hospital scout", "Bo": "command hospital scout"}, False),
    ],
)
async def test_a_reserve_is_called_at_once_only_if_those_asked_could_not_fill_every_place(open_site, people, is_enough):
    site = await open_site(THREE, roster_of(**people, Res="scout2"))
    await site.activate("watch")
    assert await site.phones("Res")[0].state() == (None if is_enough else "waiting")
    assert await site.alarms() == []
    site.skip_traffic()


@pytest.mark.parametrize(("versatile", "is_enough"), [(3, True), (2, False)])
async def test_people_with_the_same_roles_are_hope_for_as_many_places_as_they_are(open_site, versatile, is_enough):
    people = {f"P{number}": "command police" for number in range(versatile)}
    site = await open_site(roster=roster_of(**people, Res="police2"))
    await site.activate("alert")
    assert await site.phones("Res")[0].state() == (None if is_enough else "waiting")
    site.skip_traffic()


async def test_someone_who_is_coming_fills_a_role_that_is_added_and_no_reserve_is_called(open_site):
    site = await open_site(roster=roster_of(Ann="command hospital", Bo="command", Res="hospital2"))
    ann, bo = site.phones("Ann", "Bo")
    await site.activate("watch")
    for phone in (ann, bo):
        await phone.gets_sms().replies("1")
    await site.api("roles", {"role": "hospital"})
    ann.gets_sms("Your post: Hospital")
    await site.clock.advance(minutes=10)
    assert await posts(site) == {"Ann": "hospital", "Bo": "command"}


async def test_a_lenders_reserves_are_called_in_turn_while_a_reported_role_waits_for_its_silent(open_site):
    people = roster_of(Ann="command hospital", Bo="command", Res="hospital2", Spa="hospital2")
    site = await open_site(calling("hospital"), people)
    ann, res, spa, jon = site.phones("Ann", "Res", "Spa", "Jon")
    await site.activate("watch")
    await ann.replies("1")
    await site.api("roles", {"role": "command"})
    await site.clock.advance(minutes=4)
    await jon.replies("7")
    assert [role["covering"] for role in (await site.read())["roles"]] == [False, True]
    await site.clock.advance(minutes=4)
    site.skip_traffic()
    await spa.replies("3")
    await res.replies("2")
    await spa.gets_sms("YOU ARE NEEDED").replies("1")
    ann.gets_sms("Your post: Command")


async def test_once_a_role_is_reported_reserves_of_another_are_called_to_free_someone(open_site):
    steps = "channels: [sms], wait: 2m", "tier: 2, channels: [sms], wait: 2m", "tier: 3, channels: [sms], wait: 2m"
    site = await open_site(with_ladder(*steps, "report_to: chief"), LENDERS)
    anna, bo, finn, gro, jon = site.phones("Anna", "Bo", "Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await bo.gets_sms().replies("arrived")
    await site.api("roles", {"role": "command"})
    anna.gets_sms()
    site.skip_traffic()
    await site.clock.advance(minutes=2)
    await jon.is_woken("Command 0/1").replies("7")
    assert "Lifeboat is filled, but one more would free someone for Command" in await site.log("step")
    await gro.gets_sms("1=coming").replies("3")
    await finn.gets_sms("1=coming").replies("2")
    await gro.gets_sms("YOU ARE NEEDED").replies("1")
    bo.gets_sms("Your post: Command")
    assert "Lifeboat: calling 1 who come only if needed" in await site.log("step")
    assert await site.log("post") == ["Bo Lind now counts as Command"]
    assert [(role["state"], role["covering"]) for role in (await site.read())["roles"]] == [("filled", False)] * 2
