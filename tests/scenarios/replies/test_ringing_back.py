"""Whoever rings back hears what is most urgent."""

from tests.site.site import PLAN, ROSTER

MINUTELY_CHECK = {"title": "Quay check", "every": "1m", "roles": ["command"]}


async def test_ringing_back_plays_the_live_incident_before_a_newer_unanswered_drill(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch", text="Ferry aground")
    await anna.replies("1")
    await site.activate("watch", drill=True)
    assert "Ferry aground" in (await anna.rings_back()).text
    site.skip_traffic()


async def test_ringing_back_plays_the_unanswered_of_two_live_callouts(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch", text="Ferry aground")
    second = await site.activate("watch", text="Trawler on fire")
    assert "Trawler" in (await anna.rings_back()).text
    await anna.replies(f"{second['ref']} 2")
    assert "Ferry" in (await anna.rings_back()).text
    site.skip_traffic()


async def test_a_chief_who_missed_the_call_rings_back_and_hears_help_then_alarms_then_the_callout(open_site):
    rows = ["Jon Borg,chief;police,+46701740630", "Anna Ek,command,+46701740621", "Bo Lind,police,+46701740622"]
    site = await open_site(roster="\n".join(("name,role,phone", *rows)))
    anna, bo, jon = site.phones("Anna", "Bo", "Jon")
    await site.activate("alert")
    await anna.replies("2")
    await jon.gets_call().is_reported("unanswered")
    await bo.replies("9")
    for words in ("Bo Lind", "Command: 0 of 1"):
        call = await jon.rings_back()
        assert words in call.text
        assert "acknowledged" in (await call.presses("7")).text
    await (await jon.rings_back()).presses("1")
    assert await jon.state() == "coming"
    assert [alarm["acknowledged_by"] for alarm in await site.alarms()] == ["Jon Borg"]
    site.skip_traffic()


async def test_someone_who_owes_a_status_rings_back_to_give_it(open_site):
    site = await open_site(PLAN + "status_calls: {check: {title: Boat check, every: 15m, roles: [boat]}}\n")
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.replies("arrived")
    await site.clock.advance(minutes=15)
    site.skip_traffic()
    call = await finn.rings_back()
    assert "Boat check" in call.text
    await call.presses("5")
    await site.clock.advance(minutes=14)
    assert await site.alarms() == []


async def test_ringing_back_plays_an_alarm_before_another_incidents_callout(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.replies("2")
    await site.activate("watch", location="sea")
    assert "Command: 0 of 1" in (await jon.rings_back()).text
    site.skip_traffic()


async def test_ringing_back_plays_a_drills_call_for_help_before_a_live_callout(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch", drill=True)
    await site.api("statuses", {"person": anna.id, "status": "need_help"})
    await site.activate("watch", location="sea")
    assert "needs assistance" in (await jon.rings_back()).text
    site.skip_traffic()


async def test_ringing_back_plays_an_owed_status_before_a_callout_that_would_take_them_away(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.replies("arrived")
    for title in ("Quay check", "Gate check"):
        await site.api("status-calls", MINUTELY_CHECK | {"title": title})
    await site.clock.advance(minutes=1)
    await site.activate("watch", text="Trawler on fire")
    call = await anna.rings_back()
    assert "Quay check, Gate check" in call.text
    await call.presses("5")
    assert "Trawler" in (await anna.rings_back()).text
    site.skip_traffic()
