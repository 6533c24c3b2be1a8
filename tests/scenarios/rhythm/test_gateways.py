"""Gateways that come and go, and the alarms that follow."""

import json

import pytest

from dispatcher.commands.gateway_presence import MOST_GATEWAYS
from policies.exchange.outcomes import Deferred
from tests.site.radio import PATCHED_PLAN

NO_BELL = "No bell is working. Announce meetings another way"


@pytest.fixture
async def site(open_site):
    return await open_site(PATCHED_PLAN)


async def says(site, name, online=True, kinds=("bell",), hearing="live", **more):
    await site.inbound.announcement(name, json.dumps({"online": online, "kinds": kinds, **more}).encode(), hearing)
    await site.settle()


async def states(site):
    return {one["name"]: one["state"] for one in (await site.api("/gateways"))["gateways"]}


async def banner(site):
    return [one["text"] for one in (await site.api("/alarms"))["alarms"] if one["of_site"]]


async def quiet_incident(site, **more):
    await site.activate("watch", location="sea", **more)
    await site.phones("Finn")[0].replies(f"{site.incident['ref']} arrived")
    site.skip_traffic()


async def test_a_bell_that_nobody_heard_wakes_someone_and_clears_when_one_is_back(site):
    await says(site, "hall", online=False)
    await quiet_incident(site)
    assert (await site.alarms(), await banner(site)) == ([], ["The gateway hall is absent"])
    await site.api("bell", {"title": "News"})
    assert await site.alarm_texts() == [NO_BELL]
    await site.restart()
    await site.clock.advance(minutes=1)
    site.phones("Jon")[0].is_woken("No bell is working")
    await says(site, "hall")
    assert (await site.alarms(), await banner(site)) == ([], [])
    await site.clock.advance(minutes=10)


async def test_a_meeting_needs_its_bell_a_quarter_of_an_hour_ahead(site):
    await says(site, "hall", trouble="No loudspeaker")
    await quiet_incident(site)
    await site.api("meetings", {"title": "Staff", "in": "1h", "warn": "5m"})
    await site.clock.advance(minutes=39)
    assert await site.alarms() == []
    await site.clock.advance(minutes=1)
    assert await site.alarm_texts() == [NO_BELL]


async def test_one_of_two_bells_is_only_a_banner_and_other_kinds_are_not_missed(site):
    await says(site, "hall")
    await says(site, "yard", online=False)
    await site.activate("distress", "red")
    await site.api("bell", {"title": "News"})
    assert await site.alarms("gateway_down") == []
    (alarm,) = (await site.api("/alarms/gateway-yard/acknowledge", {}, role="coordinator"))["alarms"]
    assert (alarm["text"], alarm["acknowledged_by"]) == ("The gateway yard is absent", "coordinator")
    assert 'tocsin_gateways{kind="bell",state="absent"} 1.0' in (await site.http.get("/metrics")).text
    site.skip_traffic()


async def test_a_gateway_that_dies_under_a_patch_is_missed_and_wakes_for_one_incident(site):
    await says(site, "radio", kinds=["patch", "alerts"])
    first = await site.activate("distress", "red")
    await site.api("patches/sea-land", {"state": "up"})
    await site.activate("distress", "red")
    await says(site, "radio", online=False, kinds=[])
    both = [one for one in (await site.api("/alarms"))["alarms"] if one["kind"] == "gateway_down" and one["ref"]]
    assert sorted((one["subject"], bool(one["wakes_at"])) for one in both) == [
        ("alerts", False),
        ("alerts", True),
        ("patch", False),
        ("patch", True),
    ]
    await site.api(f"/incidents/{first['id']}/stand-down", {})
    assert [bool(one["wakes_at"]) for one in await site.alarms("gateway_down")] == [True, True]
    site.skip_traffic()


async def test_a_gateway_for_other_roles_does_not_hide_a_dead_one(site):
    await says(site, "station", kinds=["alerts"], roles=["other"])
    await says(site, "unneeded", kinds=["alerts"], roles=["uncalled"], online=False)
    await quiet_incident(site)
    assert await site.alarms() == []
    role = (await site.read())["roles"][0]
    await says(site, "quay", kinds=["alerts"], roles=[role["role"]], online=False)
    (text,) = await site.alarm_texts()
    assert f"alerts for {role['label']} is working" in text
    await site.restart()
    await site.clock.advance(minutes=1)
    site.phones("Jon")[0].is_woken(f"plays alerts is working: {role['label']}")
    await says(site, "station", kinds=["alerts"], roles=["other", role["role"]])
    assert await site.alarms() == []


async def test_a_bell_without_its_voice_still_rings_and_its_death_is_a_fresh_alarm(site):
    await says(site, "hall", kinds=["bell", "alerts"], trouble="No speech", still_serves=["bell"])
    await quiet_incident(site)
    await site.api("bell", {"title": "News"})
    assert [one["subject"] for one in await site.alarms()] == ["alerts"]
    assert await banner(site) == ["The gateway hall reports trouble: No speech"]
    await site.api("/alarms/gateway-hall/acknowledge", {})
    await says(site, "hall", online=False)
    assert NO_BELL in await site.alarm_texts()
    assert [one["acknowledged_by"] for one in (await site.api("/alarms"))["alarms"] if one["of_site"]] == [None]


@pytest.mark.parametrize(("drills", "expected"), [(False, []), (True, [NO_BELL])])
async def test_a_drill_misses_only_a_gateway_that_takes_drills_and_wakes_nobody(site, drills, expected):
    await says(site, "hall", online=False, drills=drills)
    await quiet_incident(site, drill=True)
    await site.api("bell", {"title": "News"})
    await site.clock.advance(minutes=5)
    assert await site.alarm_texts() == expected


async def test_a_flapping_gateway_ends_up_with_one_alarm(site):
    await says(site, "hall", kinds=["alerts"])
    await quiet_incident(site)
    for _ in range(10):
        await says(site, "hall", online=False)
        await says(site, "hall", kinds=["alerts"])
    assert (len(await site.log("alarm")), await banner(site)) == (3, ["The gateway hall keeps dropping out"])
    await site.clock.advance(minutes=1)
    site.phones("Jon")[0].is_woken("plays alerts")
    await site.api(f"alarms/{(await site.alarms())[0]['id']}/acknowledge", {})
    await site.clock.advance(minutes=4)
    assert (await site.alarms(), await banner(site)) == ([], [])


async def test_after_a_restart_only_fresh_news_makes_a_gateway_present(site):
    for name in ("answers", "lost", "stale", "stored"):
        await says(site, name)
    await site.restart()
    await site.clock.advance(minutes=5)
    assert (set((await states(site)).values()), await banner(site)) == ({"unknown"}, [])
    await site.inbound.roll_call()
    await says(site, "answers")
    await says(site, "stale", hearing="doubtful")
    await says(site, "stored", hearing="stored")
    await site.clock.advance(minutes=1)
    await says(site, "stale", hearing="stored")
    assert await states(site) == {"answers": "present", "lost": "absent", "stale": "absent", "stored": "present"}


async def test_a_lost_broker_is_one_alarm_which_wakes_when_a_gateway_is_needed(site):
    await says(site, "hall")
    await quiet_incident(site)
    await site.inbound.out_of_touch()
    site.carrier.spoil("mqtt", "bell", *[Deferred("No connection", provider_fault=True)] * 100)
    await site.api("bell", {"title": "News"})
    await site.clock.advance(minutes=2)
    assert [one["kind"] for one in await site.alarms()] == ["provider_down"]
    site.phones("Jon")[0].is_woken("Sending is failing")


async def test_a_retired_gateway_returns_only_by_announcing_itself(site):
    await says(site, "hall")
    await site.api("/gateways/hall", method="DELETE", status=409)
    await says(site, "hall", online=False)
    await site.api("/gateways/hall", method="DELETE", role="operator", status=403)
    await site.api("/gateways/hall", method="DELETE")
    await site.api("/gateways/hall", method="DELETE", status=404)
    await says(site, "hall", hearing="stored")
    await says(site, "hall", online=False)
    assert (await states(site), await banner(site)) == ({}, [])
    await says(site, "hall")
    assert await states(site) == {"hall": "present"}
    await site.inbound.announcement("hall", b"", "live")
    entries = (await site.api("/audit"))["entries"]
    assert [one["actor"] for one in entries if one["text"] == "Retired the gateway hall"] == ["admin", "tocsin"]


async def test_bad_announcements_are_ignored_and_text_stays_text(site):
    for payload in (b"\xff", b"[]", b"{}", b'{"online": "no"}', b"[" * 9000, b'{"online": true}' + b" " * 20000):
        await site.inbound.announcement("hall", payload, "live")
    for name in ("", "..", "a b", "<b>", "x" * 65):
        await says(site, name)
    assert await states(site) == {}
    await says(site, "hall", kinds=["bell", "horn"], label="<b>Hall\0", trouble="<i>{x}" + "!" * 999)
    page = (await (await site.browser("admin")).get("/providers")).text
    shown = ("&lt;b&gt;Hall<", "&lt;i&gt;{x}", "<i>{x}", "!" * 300)
    assert [text in page for text in shown] == [True, True, False, False]
    for number in range(MOST_GATEWAYS):
        await site.inbound.announcement(f"g{number}", b'{"online": true}', "live")
    assert len(await states(site)) == MOST_GATEWAYS
