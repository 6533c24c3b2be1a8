"""Is all well?"""

import pytest

from tests.site.site import PLAN

CALLS = "status_calls:\n  check: {title: Boat check, every: 15m, roles: [boat], channel: sms, answer_within: 4m}\n"


@pytest.fixture
async def at_sea(open_site):
    site = await open_site(PLAN + CALLS)
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].gets_sms().replies("arrived")
    await site.clock.advance(minutes=15)
    return site


async def test_all_is_well_until_the_next_round(at_sea):
    (finn,) = at_sea.phones("Finn")
    await finn.gets_sms("Boat check", at_sea.incident["ref"], "5=").replies("5")
    await at_sea.clock.advance(minutes=15)
    await finn.gets_sms("Boat check").replies("ok")
    await at_sea.clock.advance(minutes=14)
    assert await at_sea.alarms() == []


async def test_silence_is_tried_by_voice_then_alarms_and_a_late_answer_clears_it(at_sea):
    (finn,) = at_sea.phones("Finn")
    finn.gets_sms()
    await at_sea.clock.advance(minutes=2)
    call = finn.gets_call("Press 5")
    assert "not understood" in (await call.presses("2")).text
    await at_sea.clock.advance(minutes=2)
    assert [(alarm["kind"], alarm["role"]) for alarm in await at_sea.alarms()] == [("status_call_missed", "boat")]
    await call.presses("5")
    assert await at_sea.alarms() == []
    assert await finn.state() == "arrived"


async def test_need_help_alarms_at_once_and_tells_the_chief(at_sea):
    finn, jon = at_sea.phones("Finn", "Jon")
    await finn.gets_sms().replies("9")
    assert (await at_sea.alarms("need_help"))[0]["person"] == finn.id
    jon.gets_call("Finn Sjö")
    await jon.gets_sms("EMERGENCY", "Finn Sjö, Lifeboat").replies("7")
    assert await at_sea.alarms() == []
    assert await finn.state() == "arrived"


@pytest.mark.parametrize("report", ["No", "no injuries", "2 recovered from the water", "Can't come alongside"])
async def test_a_written_report_is_shown_and_never_read_as_a_refusal(at_sea, report):
    (finn,) = at_sea.phones("Finn")
    await finn.gets_sms().replies(report)
    await at_sea.clock.advance(minutes=5)
    assert [(alarm["kind"], report in alarm["text"]) for alarm in await at_sea.alarms()] == [("status_report", True)]
    assert await at_sea.strength("boat") == "1/1 filled"
    await at_sea.phones("Jon")[0].is_woken("Finn Sjö", report).replies("7")
    at_sea.skip_traffic()


async def test_the_callouts_own_digit_still_withdraws(at_sea):
    finn, gro = at_sea.phones("Finn", "Gro")
    await finn.gets_sms().replies("2")
    gro.gets_sms("WATCH")


async def test_a_call_for_help_is_not_held_up_between_two_incidents(at_sea):
    first = at_sea.incident
    await at_sea.activate("watch", location="sea")
    await at_sea.phones("Finn")[0].replies("SOS")
    assert await at_sea.alarms("need_help")
    assert [alarm["kind"] for alarm in (await at_sea.read(first))["alarms"]] == ["need_help"]
    at_sea.skip_traffic()


async def test_a_coordinator_records_by_radio_changes_the_interval_and_adds_a_check(at_sea):
    (finn,) = at_sea.phones("Finn")
    finn.gets_sms()
    await at_sea.api("statuses", {"person": finn.id, "status": "all_well"}, role="coordinator")
    await at_sea.api("status-calls/check", {"every": "1h"})
    await at_sea.clock.advance(minutes=59)
    finn.gets_nothing()
    await at_sea.clock.advance(minutes=1)
    finn.gets_sms("Boat check")
    await at_sea.api("status-calls/check/stop", {})
    await at_sea.api("status-calls", {"title": "Medevac update", "every": "6h", "roles": ["boat"]})
    await at_sea.clock.advance(hours=6)
    await finn.gets_call("Medevac update").presses("5")


async def test_after_downtime_the_rounds_that_fell_due_run_once(at_sea):
    (finn,) = at_sea.phones("Finn")
    await finn.gets_sms().replies("5")
    await at_sea.restart(down_for=3 * 3600)
    finn.gets_sms("Boat check")


async def test_silence_is_not_forgotten_when_the_plan_stops_asking(open_site):
    site = await open_site(PLAN + CALLS.replace("4m}", "4m, when: {phase: first}}"))
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.replies("arrived")
    await site.clock.advance(minutes=20)
    await site.api("changes", {"phase": "long"})
    site.skip_traffic()
    await site.clock.advance(hours=1)
    assert await site.alarms("status_call_missed")
    site.phones("Jon")[0].is_woken("No answer to a status call: Lifeboat")
    site.skip_traffic()
    await finn.replies("5")
    assert await site.alarms() == []
