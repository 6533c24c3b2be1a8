"""With several incidents, a text with no ref is applied only where just one reading is possible."""

import pytest

from policies.exchange.outcomes import Deferred
from tests.scenarios.variants import DEPUTY
from tests.site.site import PLAN, ROSTER


@pytest.fixture
async def site(open_site):
    """Anna is counted in a live incident."""
    site = await open_site(roster=DEPUTY)
    site.anna, site.kim = site.phones("Anna", "Kim")
    site.live = await site.activate("watch")
    await site.anna.gets_sms().replies("1")
    return site


async def another(site, **options):
    incident = await site.activate("watch", **options)
    site.skip_traffic()
    return incident


async def counts(site):
    return (await site.anna.record(site.live))["counts"]


@pytest.mark.parametrize("text", ["Sorry, can't come", "2", "Sorry meant 2"])
async def test_a_withdrawal_never_goes_to_a_drill(site, text):
    drill = await another(site, drill=True)
    await site.anna.replies(text)
    assert (await counts(site), (await site.anna.record(drill))["answer"]) == (False, None)
    question = site.anna.gets_sms(
        "WHICH", f"{site.live['ref']} North quay: You are NOT counted", f"{drill['ref']} (exercise)"
    )
    assert "EXERCISE" not in question.text
    site.kim.gets_sms(site.live["ref"])
    await question.replies(f"{drill['ref']} 2")
    assert not await counts(site)
    await question.replies("1")
    assert await counts(site)
    site.skip_traffic()


async def test_a_no_just_after_a_second_live_callout_gets_time_to_be_explained(site):
    second = await another(site)
    await site.anna.replies("2")
    question = site.anna.gets_sms(
        "WHICH", f"{site.live['ref']} North quay: You are counted as coming only if you confirm"
    )
    assert await counts(site)
    await question.replies(f"{second['ref']} 2")
    site.anna.gets_sms("You are counted as coming.", site.live["ref"])
    await site.clock.advance(minutes=2)
    assert (await counts(site), (await site.read(site.live))["alarms"]) == (True, [])


async def test_unexplained_it_stops_them_counting(site):
    await another(site)
    await site.anna.replies("2")
    await site.clock.advance(minutes=2)
    assert not await counts(site)
    site.skip_traffic()


@pytest.mark.parametrize("text", ["ok", "10 min", "arrived", "on my way"])
async def test_nothing_less_than_a_digit_or_a_ref_takes_them_to_a_second_incident(site, text):
    second = await another(site)
    await site.anna.replies(text)
    site.anna.gets_sms(second["ref"], "NOT counted")
    assert (await counts(site), await site.anna.state(second)) == (True, "waiting")


async def test_a_digit_in_answer_to_the_last_text_does(site):
    second = await another(site)
    await site.anna.replies("1")
    assert (await counts(site), await site.anna.state(second)) == (False, "coming")
    site.skip_traffic()


@pytest.mark.parametrize("text", ["1", "arrived"])
async def test_it_does_not_if_the_first_incident_wrote_last(site, text):
    second = await another(site)
    await site.api(f"/incidents/{site.live['id']}/messages", {"text": "Can you bring the key?"})
    await site.anna.gets_sms("MESSAGE").replies(text)
    assert (await counts(site), await site.anna.state(second)) == (True, "waiting")


async def test_a_forgotten_drill_does_not_stand_in_the_way_of_a_live_callout(site):
    await site.api("stand-down", {})
    drill = await another(site, drill=True)
    await site.clock.advance(hours=1)
    live = await another(site)
    for text, state in [("1", "coming"), ("arrived", "arrived"), ("2", "declined")]:
        await site.anna.replies(text)
        assert [await site.anna.state(live), await site.anna.state(drill)] == [state, "waiting"]
    site.anna.gets_nothing()
    site.skip_traffic()


async def test_leaving_one_incident_is_no_yes_to_another(site):
    await site.anna.replies("arrived")
    second = await another(site)
    await site.kim.replies("1")
    await site.api(f"/incidents/{site.live['id']}/stand-down", {})
    await site.anna.gets_sms("STAND DOWN").replies("leaving now")
    site.anna.gets_sms("NOT counted", second["ref"])


async def test_a_long_delay_is_not_swallowed_by_an_unanswered_drill(site):
    await another(site, drill=True)
    await site.anna.replies("yes 3 hours")
    await site.clock.advance(minutes=2)
    assert not await counts(site)
    site.skip_traffic()


async def test_a_no_goes_to_the_only_incident_that_they_have_not_declined(site):
    second = await another(site)
    await site.anna.replies(f"{second['ref']} 2")
    await site.anna.replies("2")
    assert await site.anna.state(site.live) == "declined"
    site.kim.gets_sms(site.live["ref"])


async def test_a_no_that_quotes_a_finished_incident_puts_them_in_doubt_where_they_count(site):
    double = await another(site)
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.anna.replies(f"{double['ref']} 1")
    assert await counts(site)
    await site.anna.replies(f"{double['ref']} 2")
    site.anna.gets_sms("NOT counted", site.live["ref"])
    site.kim.gets_sms()
    assert not await counts(site)


async def test_a_report_from_the_scene_is_no_answer_to_another_callout(site):
    await site.anna.replies("arrived")
    drill = await another(site, drill=True)
    await site.anna.replies("no casualties here")
    site.anna.gets_sms("WHICH")
    assert (await counts(site), await site.anna.state(drill)) == (True, "waiting")
    assert [alarm["kind"] for alarm in (await site.read(site.live))["alarms"]] == ["status_report"]


async def test_a_bare_7_acknowledges_what_the_last_text_was_about(site):
    (jon,) = site.phones("Jon")
    second = await another(site)
    for incident in (second, site.live):
        for phone in (site.anna, site.kim):
            await phone.replies(f"{incident['ref']} 2")
    site.skip_traffic()
    for acknowledged in ([None, "Jon Borg"], ["Jon Borg"] * 2):
        await jon.replies("7")
        assert [(await site.read(one))["alarms"][0]["acknowledged_by"] for one in (second, site.live)] == acknowledged


@pytest.mark.parametrize("text", ["ok", "On my way"])
async def test_loose_words_on_a_shared_phone_take_nobody_from_another_incident(open_site, text):
    site = await open_site(roster=ROSTER.replace("+46701740626", "+46701740621"))  # Finn has Anna's phone
    (anna,) = site.phones("Anna")
    at_the_quay = await site.activate("watch")
    await anna.replies("1")
    await site.activate("watch", location="sea")
    site.skip_traffic()
    await anna.replies(text)
    assert (await anna.record(at_the_quay))["counts"]
    assert await site.strength("boat") == "0/1 calling"
    anna.gets_sms("NOT counted")


async def test_a_time_for_a_concurrent_role_takes_nobody_from_another_incident(open_site):
    plan = PLAN.replace("scout: Scout", "scout: {label: Scout, concurrent: yes}")
    site = await open_site(plan, ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout;boat"))
    (anna,) = site.phones("Anna")
    at_the_quay = await site.activate("watch", "red")
    await anna.replies("1")
    at_sea = await site.activate("watch", location="sea")
    await anna.replies(f"{at_sea['ref']} 1")
    await site.clock.advance(seconds=10)
    await anna.replies(f"{at_the_quay['ref']} 15 min")
    assert (await anna.record(at_sea))["counts"]
    assert (await anna.record(at_the_quay))["post"] == "scout"
    site.skip_traffic()


async def test_a_question_that_leaves_after_a_release_does_not_say_that_they_count_there(site):
    (anna,) = site.phones("Anna")
    second = await site.activate("watch")
    await anna.replies(f"{second['ref']} 3")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=20))
    await anna.replies("Which gate?")
    await site.api("releases", {"person": anna.id})
    site.skip_traffic()
    await site.clock.advance(seconds=20)
    assert "counted only if needed" not in anna.gets_sms("WHICH CALL-OUT").text
    site.skip_traffic()


async def test_a_doubt_is_still_asked_about_if_another_is_settled_before_their_question_left(site):
    (anna,) = site.phones("Anna")
    live = site.incident
    drill = await site.activate("watch", drill=True)
    await anna.replies(f"{drill['ref']} 1")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=20))
    await anna.replies("Sorry, car won't start")
    site.skip_traffic()
    await anna.replies(f"{live['ref']} 1")
    await site.clock.advance(seconds=20)
    anna.gets_sms("EXERCISE", "NOT UNDERSTOOD", drill["ref"])
    site.skip_traffic()
