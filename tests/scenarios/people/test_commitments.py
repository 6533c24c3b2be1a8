"""One person fills one place in one live incident, and a shared phone is one voice."""

import pytest

from tests.scenarios.variants import DEPUTY, SHARED
from tests.site.site import PLAN, ROSTER


async def strengths(site, *incidents):
    roles = [(await site.read(incident))["roles"][0] for incident in incidents]
    return [f"{role['have']} {role['state']}" for role in roles]


@pytest.fixture
async def twice(open_site):
    """Anna is counted in the first incident, and has been called to the second, as has her deputy."""
    site = await open_site(roster=DEPUTY)
    anna, kim = site.phones("Anna", "Kim")
    site.first = await site.activate("watch")
    await anna.gets_sms().replies("1")
    site.second = await site.activate("watch")
    anna.gets_sms(f"You said yes to {site.first['ref']}. A yes here takes you from it", "1=coming")
    kim.gets_sms(site.second["ref"])
    return site


async def test_the_last_yes_has_them_and_both_boards_say_why(twice):
    anna, kim = twice.phones("Anna", "Kim")
    assert (await anna.record(twice.second))["committed_to"] == twice.first["ref"]
    await anna.replies(f"{twice.second['ref']} 1")
    assert await strengths(twice, twice.first, twice.second) == ["0 calling", "1 filled"]
    left, joined = await anna.record(twice.first), await anna.record(twice.second)
    assert (left["counts"], left["not_counted"], left["committed_to"]) == (False, "elsewhere", twice.second["ref"])
    assert (joined["counts"], joined["committed_to"], joined["taken_from"]) == (True, None, twice.first["ref"])
    kim.gets_sms(twice.first["ref"])

    await anna.replies(f"{twice.first['ref']} 1")
    assert await strengths(twice, twice.first, twice.second) == ["1 filled", "0 calling"]
    anna.gets_sms(f"You now count here, not in {twice.second['ref']}")


async def test_a_yes_that_reaches_us_late_does_not_take_them_from_a_later_one(twice):
    (anna,) = twice.phones("Anna")
    await twice.clock.advance(60)
    await anna.replies(f"{twice.first['ref']} arrived")
    await anna.replies(f"{twice.second['ref']} 1", sent_at=twice.clock.now() - 30)
    assert await strengths(twice, twice.first, twice.second) == ["1 filled", "0 calling"]


async def test_the_committed_are_not_chased_until_they_are_let_go(twice):
    anna, jon = twice.phones("Anna", "Jon")
    await twice.clock.advance(minutes=4)
    anna.gets_nothing()
    await jon.is_woken("Command 0/1").replies("7")
    await twice.api(f"/incidents/{twice.first['id']}/stand-down", {})
    anna.gets_sms("STAND DOWN", f"{twice.second['ref']} goes on, and needs your answer")
    await anna.gets_sms("YOU ARE NEEDED", twice.second["ref"]).replies("1")
    assert await strengths(twice, twice.second) == ["1 filled"]


@pytest.mark.parametrize("letting_go", ["stand-down", "release", "no"])
async def test_a_yes_that_was_replaced_has_to_be_given_again(twice, letting_go):
    (anna,) = twice.phones("Anna")
    await anna.replies(f"{twice.second['ref']} 1")
    twice.skip_traffic()
    if letting_go == "no":
        await anna.replies(f"{twice.second['ref']} 2")
    else:
        await twice.api(*(("stand-down", {}) if letting_go == "stand-down" else ("releases", {"person": anna.id})))
        anna.gets_sms(f"{twice.first['ref']} goes on")
    assert await strengths(twice, twice.first) == ["0 calling"]
    await anna.gets_sms("YOU ARE NEEDED").replies(f"{twice.first['ref']} 1")
    assert await strengths(twice, twice.first) == ["1 filled"]
    twice.skip_traffic()


async def test_nobody_is_asked_back_to_a_place_that_is_filled(twice):
    anna, kim = twice.phones("Anna", "Kim")
    await kim.replies("1")
    await twice.api(f"/incidents/{twice.first['id']}/stand-down", {})
    anna.gets_sms("STAND DOWN")
    await twice.clock.advance(minutes=10)
    await kim.replies("2")
    anna.gets_sms("YOU ARE NEEDED")
    anna.gets_call("You are needed now")


async def test_commitments_outlast_a_restart(twice):
    (anna,) = twice.phones("Anna")
    await twice.restart()
    await anna.replies(f"{twice.second['ref']} 1")
    assert await strengths(twice, twice.first, twice.second) == ["0 calling", "1 filled"]
    twice.skip_traffic()


async def test_a_concurrent_role_serves_any_number(open_site):
    site = await open_site(PLAN.replace("command: Command", "command: {label: Command, concurrent: yes}"))
    (anna,) = site.phones("Anna")
    incidents = []
    for _ in range(3):
        incidents.append(await site.activate("watch"))
        callout = anna.gets_sms()
        assert "said yes" not in callout.text
        await callout.replies("1")
    assert await strengths(site, *incidents) == ["1 filled"] * 3


async def test_a_drill_takes_nobody_from_a_live_incident_and_does_not_chase_them(site):
    (anna,) = site.phones("Anna")
    live = await site.activate("watch")
    await anna.gets_sms().replies("1")
    drill = await site.activate("watch", drill=True)
    anna.gets_sms("EXERCISE", f"{live['ref']} (LIVE) goes on, and counts on you")
    await site.clock.advance(minutes=2)
    anna.gets_nothing()
    await anna.replies(f"{drill['ref']} 1")
    assert await strengths(site, live) == ["1 filled"]
    site.skip_traffic()


async def test_a_yes_to_a_drill_keeps_nobody_from_a_live_callout(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch", drill=True)
    await anna.gets_sms().replies("1")
    await site.activate("watch")
    assert "said yes" not in anna.gets_sms().text
    await site.clock.advance(minutes=2)
    await anna.gets_call().presses("1")
    assert await site.strength("command") == "1/1 filled"


async def test_a_shared_phone_is_one_voice_by_text_key_and_ringing_back(open_site):
    site = await open_site(roster=SHARED)
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    await site.clock.advance(minutes=2)
    await bo.gets_call().presses("1")
    await bo.replies("yes 10 min")
    await (await bo.rings_back()).presses("1")
    assert await site.strength("police") == "1/2 calling"
    await (await bo.rings_back()).presses("2")
    assert (await site.strength("police")).startswith("0/2")
    site.skip_traffic()


async def test_a_shared_phone_is_one_voice_across_incidents(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740626", "+46701740621"))
    (anna,) = site.phones("Anna")
    ashore = await site.activate("watch")
    await anna.gets_sms().replies("1")
    at_sea = await site.activate("watch", location="sea")
    await anna.gets_sms().replies(f"{at_sea['ref']} 1")
    assert [(await site.read(one))["roles"][0]["have"] for one in (ashore, at_sea)] == [0, 1]
    site.skip_traffic()


async def test_the_other_holder_of_a_shared_phone_may_answer_through_a_coordinator(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("1")
    await site.api("answers", {"person": cia.id, "answer": "coming"})
    await bo.replies("2")
    assert [await bo.state(), await cia.state()] == ["declined", "coming"]
    site.skip_traffic()


async def test_the_board_names_the_incident_that_has_the_person_before_one_that_has_their_phone(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740626", "+46701740621"))
    (anna,) = site.phones("Anna")
    first = await site.activate("watch")
    await anna.replies("1")
    second = await site.activate("watch")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    at_sea = await site.activate("watch", location="sea")
    await anna.replies(f"{at_sea['ref']} 1")
    assert (await anna.record(first))["committed_to"] == second["ref"]
    site.skip_traffic()


async def test_someone_who_leaves_for_another_incident_is_checked_out(site):
    (finn,) = site.phones("Finn")
    first = await site.activate("watch", location="sea")
    await finn.replies("arrived")
    await site.clock.advance(minutes=5)
    second = await site.activate("watch", location="sea")
    await finn.replies(f"{second['ref']} 1")
    assert (await finn.record(first))["checked_out_at"] == "2027-01-15T08:05:00Z"
    assert (await site.log("answer"))[-1] == f"Finn Sjö counts here, and no longer in {first['ref']}"
    site.incident = first
    assert (await site.log("answer"))[-1] == f"Finn Sjö no longer counts here: they go to {second['ref']}"
    site.skip_traffic()


async def test_a_reminder_for_a_concurrent_role_takes_an_answer_from_someone_who_is_out(open_site):
    plan = PLAN.replace("command: Command", "command: {label: Command, concurrent: yes}")
    site = await open_site(plan, ROSTER.replace("Anna Ek,command", "Anna Ek,command;boat"))
    (anna,) = site.phones("Anna")
    await site.activate("watch", location="sea")
    await anna.gets_sms().replies("1")
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    await anna.gets_call("Press 1").presses("1")
    assert await site.strength("command") == "1/1 filled"
    site.skip_traffic()
