"""What an agency's alert leads to."""

from functools import partial

import pytest

from dispatcher.commands.retention import anonymise_oldest
from tests.site.alerts import CAP_PLAN, alert, info

SURGE, HIGH_SURGE = info("Surge", headline="Surge expected"), info("Surge", "Extreme", "Quay will flood")


@pytest.fixture
async def site(open_site):
    return await open_site(CAP_PLAN)


async def take(site, *given, **options):
    taken = await site.api("/cap", content=alert(*given, **options), role="operator")
    if taken["incidents"]:
        site.incident = {"id": taken["incidents"][0]}
    return taken["outcome"]


async def proposals(site):
    return (await site.api("/cap/proposals", role="viewer"))["proposals"]


async def incidents(site):
    return (await site.api("/incidents"))["incidents"]


async def test_a_proposal_just_after_another_kind_of_alarm_wakes_at_once(site):
    anna, jon = site.phones("Anna", "Jon")
    await anna.replies("HELP")
    jon.is_woken("EMERGENCY")
    await take(site)
    jon.is_woken("needs a decision")


async def test_a_proposal_calls_nobody_until_an_operator_accepts_it_once(site):
    assert await take(site) == "proposed"
    site.phones("Jon")[0].is_woken("needs a decision", "Weather office", "Storm at the quay")
    await site.restart()
    assert await take(site) == "repeat"
    (proposal,) = await proposals(site)
    assert await incidents(site) == []
    assert "Weather office: Storm at the quay" in (await (await site.browser("viewer")).get("/wall")).text

    await site.api("/incidents", proposal["activation"], role="coordinator", status=403)
    site.incident = await site.api("/incidents", proposal["activation"], role="operator", status=201)
    site.phones("Anna")[0].gets_sms("WATCH GREEN North quay", "Storm at the quay")
    await site.api("/incidents", proposal["activation"], status=409)
    assert await proposals(site) == []

    assert await take(site, "w2", kind="Cancel", cites="w1") == "followed"
    assert [alarm["kind"] for alarm in await site.alarms()] == ["agency_alert"]
    assert (await site.read())["status"] == "active"


async def test_an_automatic_rule_activates_follows_upward_and_stands_down(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    assert [await take(site, "s1", SURGE), await take(site, "s1", SURGE)] == ["activated", "repeat"]
    anna.gets_sms("WATCH", "Surge expected")
    await take(site, "s2", SURGE, kind="Update", cites="s1")
    anna.gets_nothing()
    await take(site, "s3", HIGH_SURGE, kind="Update", cites="s2")
    for phone in (anna, bo, cia):
        phone.gets_sms("ALERT", "Quay will flood")
    assert await site.alarms() == []
    await take(site, "s4", kind="Cancel", cites="s3")
    for phone in (anna, bo, cia):
        phone.gets_sms("STAND DOWN")
    assert len(await incidents(site)) == 1


async def test_an_agency_never_undoes_what_the_operator_has_done(site):
    await take(site, "s1", HIGH_SURGE)
    await site.api("changes", {"stage": "distress", "text": "Ferry adrift"})
    site.skip_traffic()
    await take(site, "s2", info("Surge", "Extreme", "Falling"), kind="Update", cites="s1")
    await take(site, "s3", kind="Cancel", cites="s2")
    incident = await site.read()
    assert (incident["status"], incident["stage"], incident["text"]) == ("active", "distress", "Ferry adrift")
    assert "Weather office cancelled" in incident["alarms"][0]["text"]


async def test_after_a_stand_down_the_same_news_is_dropped_and_worse_news_is_only_proposed(site):
    await take(site, "s1", SURGE)
    await site.api("stand-down", {})
    site.skip_traffic()
    assert await take(site, "s2", SURGE, kind="Update", cites="s1") == "ignored"
    assert await take(site, "s3", HIGH_SURGE, kind="Update", cites="s2") == "proposed"
    site.phones("Jon")[0].is_woken("Quay will flood")


async def test_a_flood_of_alerts_makes_one_call_out(site):
    assert [await take(site, f"s{n}", SURGE) for n in range(3)] == ["activated", "proposed", "proposed"]
    anna, jon = site.phones("Anna", "Jon")
    await anna.gets_sms().replies("1")
    await jon.is_woken().replies("7")
    await take(site, "s3", SURGE)
    jon.gets_nothing()
    await site.clock.advance(60)
    await jon.is_woken().replies("7")
    assert await site.api("/alarms") == {"alarms": []}


async def test_an_update_that_proposes_worse_wakes_again(site):
    (jon,) = site.phones("Jon")
    await take(site, "s1", SURGE, sent="06:00")
    await jon.is_woken("Surge expected").replies("7")
    await site.clock.advance(minutes=5)
    for identifier, warning in [("s2", HIGH_SURGE), ("s3", SURGE), ("s4", HIGH_SURGE)]:
        await take(site, identifier, warning, kind="Update", cites="s1", sent="06:30")
    await jon.is_woken("Quay will flood").replies("7")
    await site.clock.advance(minutes=5)


async def test_a_rule_may_say_that_its_proposals_wake_nobody(open_site):
    site = await open_site(CAP_PLAN.replace("[severe, extreme]},", "[severe, extreme]}, wake: no,"))
    assert await take(site) == "proposed"
    await site.clock.advance(hours=1)


async def test_a_proposal_wakes_again_until_it_is_acknowledged_and_is_no_incident(site):
    (jon,) = site.phones("Jon")
    await take(site)
    jon.is_woken()
    await site.restart(down_for=180)
    (alarm,) = (await site.api("/alarms", role="viewer"))["alarms"]
    assert (alarm["kind"], alarm["incident"], alarm["of_site"]) == ("agency_proposal", None, True)
    assert [(one["name"], one["reached"]) for one in alarm["woken"]] == [("Jon Borg", True)]
    jon.gets_sms()
    assert "acknowledged" in (await jon.gets_call("Weather office").presses("7")).text
    await take(site, "w2", info(headline="Worse"), kind="Update", cites="w1")
    await site.clock.advance(hours=1)
    assert len(await proposals(site)) == 1
    assert await incidents(site) == []


@pytest.mark.parametrize(
    ("parts", "options", "outcome"),
    [
        ([SURGE], {"status": "Test"}, "ignored"),
        ([SURGE], {"status": "Draft"}, "ignored"),
        ([SURGE], {"kind": "Ack"}, "ignored"),
        ([SURGE], {"kind": "Cancel"}, "ignored"),
        ([info("Surge", more="<expires>2027-01-15T09:00:00+01:00</expires>")], {}, "ignored"),
        ([info("Surge", more="<responseType>AllClear</responseType>")], {}, "ignored"),
        ([info(severity="Minor")], {}, "ignored"),
        ([SURGE], {"status": "Exercise"}, "proposed"),
        ([SURGE], {"sent": "06:59"}, "proposed"),
        ([SURGE], {"sender": "stranger@example.org"}, "proposed"),
    ],
)
async def test_these_never_start_a_call_out(site, parts, options, outcome):
    assert await take(site, "s1", *parts, **options) == outcome
    assert await incidents(site) == []
    assert [one["outcome"] for one in (await site.api("/cap/alerts"))["alerts"]] == [outcome]
    if outcome == "proposed" and options != {"status": "Exercise"}:
        site.phones("Jon")[0].is_woken("needs a decision")


async def test_an_exercise_can_only_become_a_drill_and_cannot_touch_an_actual_alert(site):
    await take(site, "s1", HIGH_SURGE)
    site.skip_traffic()
    assert await take(site, "s2", kind="Cancel", cites="s1", status="Exercise") == "ignored"
    assert (await site.read())["status"] == "active"
    await take(site, "e1", status="Exercise")
    (proposal,) = await proposals(site)
    await site.api("/incidents", proposal["activation"] | {"drill": False}, status=422)
    await site.api("/incidents", proposal["activation"], status=201)
    site.phones("Anna")[0].gets_sms("EXERCISE")


async def test_an_update_replaces_the_proposal_and_a_cancel_withdraws_it(site):
    await take(site)
    site.phones("Jon")[0].is_woken()
    (old,) = await proposals(site)
    await take(site, "w2", info(headline="Worse"), kind="Update", cites="w1")
    assert [one["activation"]["text"] for one in await proposals(site)] == ["Worse"]
    await site.api("/incidents", old["activation"], status=409)
    assert await take(site, "w3", kind="Cancel", cites="w2") == "withdrawn"
    assert await site.api("/alarms") == {"alarms": []}
    assert await proposals(site) == []


async def test_an_alert_that_its_own_cancel_has_overtaken_does_nothing(site):
    await take(site, "s2", kind="Cancel", cites="s1")
    assert await take(site, "s1", SURGE) == "ignored"


async def test_a_wrong_clock_does_not_silence_the_updates(site):
    await take(site, sent="23:00")
    site.phones("Jon")[0].is_woken()
    assert await take(site, "w2", SURGE, kind="Update", cites="w1", sent="08:00") == "activated"
    site.phones("Anna")[0].gets_sms()


async def test_an_update_whose_alert_was_missed_stands_for_it(site):
    assert await take(site, "s2", SURGE, kind="Update", cites="s1") == "activated"
    site.phones("Anna")[0].gets_sms()


async def test_a_dismissal_holds_through_updates_and_a_proposal_expires_with_its_alert(site):
    await take(site)
    await site.api(f"/cap/proposals/{(await proposals(site))[0]['id']}/dismiss", {}, role="operator")
    assert await take(site, "w2", kind="Update", cites="w1") == "ignored"
    assert "Dismissed" in (await site.api("/audit"))["entries"][-1]["text"]
    assert await take(site, "x1", info(more="<expires>2027-01-15T08:30:00-00:00</expires>")) == "proposed"
    await site.clock.advance(minutes=30)
    assert await proposals(site) == (await site.api("/alarms"))["alarms"] == []
    site.skip_traffic()


async def test_the_sites_own_message_does_not_come_back_as_another_incident(open_site):
    site = await open_site(CAP_PLAN + "    - {stage: watch, colour: green, location: quay}\n")
    await site.activate("watch")
    site.skip_traffic()
    assert "own message" in (await site.api("/cap", content=await site.api("cap")))["reason"]


async def test_retention_covers_alerts_and_what_was_sent_out(site):
    await take(site, "w0", info(headline="Old news"))
    await take(site, "s1", SURGE)
    await site.api("changes", {"text": "Anna Ek has the key"})
    await site.api("stand-down", {"text": "Thanks to Anna Ek"})
    site.skip_traffic()
    await site.restart(down_for=8 * 86400)
    while await site.run(partial(anonymise_oldest, days=7)):
        pass
    assert [one["identifier"] for one in (await site.api("/cap/alerts"))["alerts"]] == ["s1"]
    assert "Person 1 has the key" in await site.api("cap/2")
    assert "Anna" not in await site.api("cap")


async def test_who_may_post_and_how_much(site):
    await site.api("/cap", content=alert(), role="coordinator", status=403)
    assert "5,242,880" in (await site.api("/cap", content=alert().ljust(5 * 2**20 + 1), status=413))["detail"]
    assert (await site.api("/cap", content=alert().ljust(5 * 2**20)))["outcome"] == "proposed"
    site.skip_traffic()
