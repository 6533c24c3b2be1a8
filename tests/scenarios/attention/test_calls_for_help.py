"""A call for help always reaches a person."""

import json

import pytest

from tests.scenarios.variants import STRANGER
from tests.site.site import PLAN


async def site_alarms(site):
    return [(one["kind"], one["text"]) for one in (await site.api("/alarms"))["alarms"] if one["of_site"]]


def stranger_at(site):
    (stranger,) = site.phones("Ida")
    stranger.number = STRANGER
    return stranger


@pytest.mark.parametrize(("answer", "hours"), [("arrived", 0), ("arrived", 48), ("2", 0)])
async def test_after_the_stand_down(site, answer, hours):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.replies(answer)
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.restart(down_for=3600 * hours)
    await finn.replies("SOS engine fire")
    assert await site_alarms(site) == [("need_help", "Finn Sjö NEEDS HELP: “SOS engine fire”")]
    await jon.is_woken("EMERGENCY", "Finn Sjö", finn.number, "engine fire").replies("ok")
    assert await site_alarms(site) == []


async def test_after_a_release_and_when_it_quotes_another_ref(site):
    finn, jon = site.phones("Finn", "Jon")
    old = await site.activate("watch", location="sea")
    await site.api("stand-down", {})
    await site.activate("watch", location="sea")
    await site.api("releases", {"person": finn.id})
    site.skip_traffic()
    await finn.replies(f"{old['ref']} 9")
    jon.is_woken("EMERGENCY", "Finn Sjö", site.incident["ref"])
    assert await site.alarms("need_help")


@pytest.mark.parametrize("during", ["nothing", "a test", "a drill that they have not answered"])
async def test_from_someone_on_the_roster_it_is_never_marked_as_an_exercise(site, during):
    anna, jon = site.phones("Anna", "Jon")
    if during == "a test":
        await site.api("/tests", {"plan": "port"}, status=201)
    elif during != "nothing":
        await site.activate("watch", drill=True)
    site.skip_traffic()
    await anna.replies("SOS")
    assert "EXERCISE" not in jon.is_woken("EMERGENCY", "Anna Ek").text
    await site.clock.advance(minutes=3)
    assert len([sent for sent in site.carrier.to("sms", jon.number) if "EMERGENCY" in sent.text]) == 2
    assert all(incident["drill"] for incident in (await site.api("/incidents"))["incidents"])
    site.skip_traffic()


async def test_from_an_unknown_number_with_no_incident_it_is_one_alarm_and_gets_no_sms_back(open_site):
    site = await open_site(PLAN + "vocabulary: {need_help: [code black]}\n")
    stranger, (jon,) = stranger_at(site), site.phones("Jon")
    await stranger.replies("hello?")
    assert await site_alarms(site) == []
    for text in ("code black", "SOS", "SOS!!"):
        await stranger.replies(text)
    jon.is_woken("EMERGENCY", f"{STRANGER}: code black")
    await site.clock.advance(60)
    await jon.is_woken("SOS!!").replies("7")
    assert await site_alarms(site) == []


async def test_from_an_unknown_number_it_shows_in_every_live_incident_and_wakes_once(site):
    incidents = [await site.activate("watch"), await site.activate("watch", location="sea")]
    site.skip_traffic()
    await stranger_at(site).replies("SOS")
    assert [[alarm["kind"] for alarm in (await site.read(one))["alarms"]] for one in incidents] == [["need_help"]] * 2
    await site.api(f"/incidents/{incidents[0]['id']}/stand-down", {})
    site.phones("Anna")[0].gets_sms("STAND DOWN")
    assert len(await site_alarms(site)) == 1
    (jon,) = site.phones("Jon")
    await jon.is_woken("EMERGENCY").replies("7")
    jon.gets_sms("STAND DOWN")
    assert await site.api("/alarms") == {"alarms": []}


async def test_by_keypad_on_a_call_that_outlasts_the_incident(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.replies("1")
    call = await finn.rings_back()
    await site.api("stand-down", {})
    site.skip_traffic()
    assert "need assistance" in (await call.presses("9")).text
    jon.is_woken("EMERGENCY", "Finn Sjö")


@pytest.mark.parametrize(("call_sign", "words"), [("JRCC", "Eva Strand"), ("Boat 9", "Boat 9: need_help")])
async def test_by_radio_after_the_stand_down(site, call_sign, words):
    await site.activate("distress", "red")
    await site.api("stand-down", {})
    site.skip_traffic()
    report = {"id": "gw-1", "incident": site.incident["ref"], "call_sign": call_sign, "answer": "need_help"}
    await site.inbound.report("in/answer", json.dumps(report).encode())
    await site.settle()
    site.phones("Jon")[0].is_woken("EMERGENCY", words)


async def test_the_plan_that_has_somebody_to_wake_takes_it(site):
    await site.load(PLAN.replace("id: port", "id: airfield").replace("    - {report_to: chief}\n", ""))
    await stranger_at(site).replies("SOS")
    site.phones("Jon")[0].is_woken("EMERGENCY")


async def test_someone_known_only_from_a_finished_incident_is_heard_during_a_live_one(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("stand-down", {})
    await site.activate("watch")
    site.skip_traffic()
    await finn.replies("thanks")
    assert await site.alarms() == []
    await finn.replies("I can see smoke from the quay, shall I come?")
    assert "Finn Sjö: I can see smoke" in (await site.alarms("unclear_reply"))[0]["text"]


async def test_by_keypad_it_is_raised_in_each_live_incident_that_has_them(site):
    (finn,) = site.phones("Finn")
    first = await site.activate("watch", location="sea")
    await finn.replies("1")
    second = await site.activate("watch", location="sea")
    await (await finn.rings_back()).presses("9")
    for incident in (first, second):
        assert "need_help" in [alarm["kind"] for alarm in (await site.read(incident))["alarms"]]
    site.skip_traffic()


async def test_a_live_incident_that_has_released_them_hears_of_it_although_they_are_at_a_drill(site):
    (finn,) = site.phones("Finn")
    live = await site.activate("watch", location="sea")
    await site.api("releases", {"person": finn.id})
    drill = await site.activate("watch", location="sea", drill=True)
    await finn.replies(f"{drill['ref']} 1")
    await finn.replies("SOS")
    for site.incident in (live, drill):
        assert await site.alarms("need_help")
    site.skip_traffic()
