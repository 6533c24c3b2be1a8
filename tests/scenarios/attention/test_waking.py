"""Every alarm that needs a person wakes one."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.steps import finn_at_sea
from tests.scenarios.variants import DEPUTY_CHIEF, STRANGER
from tests.site.radio import PATCHED_PLAN
from tests.site.site import PLAN, ROSTER

CHECKS = (
    "status_calls:\n  check: {title: Check, every: 15m, roles: [command, police], channel: sms, answer_within: 4m}\n"
)


async def everyone_arrives(site):
    for person in (await site.read())["people"]:
        await site.api("answers", {"person": person["id"], "answer": "arrived"})
    site.skip_traffic()


async def listed(site):
    return (await site.api("/alarms", role="viewer"))["alarms"]


async def test_a_silent_chiefs_deputy_is_woken_too_and_the_board_says_who(open_site):
    site = await open_site(roster=DEPUTY_CHIEF)
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    jon.is_woken("Command 0/1")
    (alarm,) = await site.alarms()
    assert ([one["name"] for one in alarm["woken"]], alarm["wakes_at"]) == (["Jon Borg"], "2027-01-15T08:03:00Z")
    await site.clock.advance(minutes=3)
    jon.is_woken()
    await una.is_woken("Command 0/1").replies("7")
    await site.clock.advance(hours=9)
    (alarm,) = await site.alarms()
    assert (alarm["acknowledged_by"], alarm["wakes_at"], len(alarm["woken"])) == ("Una Borg", None, 2)


async def test_a_chief_who_cannot_be_reached_is_passed_over_at_once(open_site):
    site = await open_site(roster=DEPUTY_CHIEF)
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, jon.number, *[Refused("No such number")] * 2)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    una.is_woken("Command 0/1")
    (alarm,) = await site.alarms("role_unfilled")
    assert [(one["name"], one["reached"]) for one in alarm["woken"]] == [("Jon Borg", False), ("Una Borg", True)]


async def test_a_role_that_reopens_is_reported_again(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await jon.is_woken().replies("7")
    await anna.replies("1")
    await site.clock.advance(minutes=5)
    await anna.replies("2")
    jon.is_woken("Command 0/1")
    assert await site.strength("command") == "0/1 unfilled"


async def test_an_acknowledgement_does_not_cover_a_further_withdrawal(site):
    anna, bo, cia, dag, jon = site.phones("Anna", "Bo", "Cia", "Dag", "Jon")
    await site.activate("alert")
    for phone, reply in [(anna, "1"), (bo, "1"), (cia, "2"), (dag, "2")]:
        await phone.gets_sms().replies(reply)
    await jon.is_woken("Police 1/2").replies("7")
    await bo.replies("2")
    jon.is_woken("Police 0/2")


async def test_missed_status_calls_wait_a_minute_for_a_coordinator_and_share_one_call(open_site):
    site = await open_site(PLAN + CHECKS)
    (jon,) = site.phones("Jon")
    await site.activate("alert")
    await everyone_arrives(site)
    await site.clock.advance(59, minutes=19)
    jon.gets_nothing()
    await site.clock.advance(1)
    await jon.is_woken("ALARM", "No answer to a status call: Command; Police").replies("ok")
    assert [alarm["acknowledged_by"] for alarm in await site.alarms()] == ["Jon Borg"] * 2
    jon.gets_nothing()
    site.skip_traffic()


async def test_a_coordinator_who_acknowledges_in_time_lets_the_chief_sleep(open_site):
    site = await open_site(PLAN + CHECKS)
    await site.activate("watch")
    await everyone_arrives(site)
    await site.clock.advance(30, minutes=19)
    site.skip_traffic()
    await site.api(f"/alarms/{(await listed(site))[0]['key']}/acknowledge", {}, role="viewer", status=403)
    await site.api(f"/alarms/{(await listed(site))[0]['key']}/acknowledge", {}, role="coordinator")
    await site.clock.advance(minutes=10)
    for key in ("nothing", "0123456789ab-0", f"{site.incident['id']}-99", "provider-sandbox-sms"):
        await site.api(f"/alarms/{key}/acknowledge", {}, status=404)


@pytest.mark.parametrize(
    ("plan", "woken"),
    [
        (PLAN + "alarms_to: scout\n", "Jon"),
        (PLAN.replace("    - {report_to: chief}\n", "") + "alarms_to: scout\n", "Ida"),
        (
            PLAN.replace(
                "    - {report_to: chief}\n", "  other: [{channels: [sms], wait: 1m}, {report_to: hospital}]\n"
            ),
            "Hans",
        ),
    ],
    ids=["the role's own", "the plan's", "any"],
)
async def test_who_is_woken(open_site, plan, woken):
    site = await open_site(plan + CHECKS)
    await site.activate("watch")
    await everyone_arrives(site)
    await site.clock.advance(minutes=19)
    site.skip_traffic()
    await site.clock.advance(minutes=1)
    site.phones(woken)[0].is_woken("Command")


async def test_the_board_says_so_when_there_is_nobody_to_wake_until_there_is(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,scout"))
    await site.activate("watch")
    await site.phones("Anna")[0].gets_sms().replies("2")
    assert [(alarm["nobody_to_wake"], alarm["woken"]) for alarm in await site.alarms()] == [(True, [])]
    await site.clock.advance(hours=12)
    await site.load(roster=ROSTER)
    site.phones("Jon")[0].is_woken("Command 0/1")
    assert [alarm["nobody_to_wake"] for alarm in await site.alarms()] == [False]


async def test_an_unconfirmed_relay_and_patch_wake_the_chief(open_site):
    site = await open_site(PATCHED_PLAN.replace("when: {stage: distress}}", "within: 2m, when: {stage: distress}}", 1))
    await site.activate("distress", "red")
    await everyone_arrives(site)
    await site.clock.advance(minutes=3)
    site.phones("Jon")[0].is_woken("Radio patch not up: Blue 7 + VHF 16", "Environment agency 0/1")


async def test_someone_on_their_way_who_cannot_be_told_of_a_change_wakes_the_chief(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, finn.number, Refused("Barred"))
    await site.api("changes", {"text": "Gas leak, keep clear"})
    assert [alarm["text"] for alarm in await site.alarms("not_told")] == ["Finn Sjö did not get the update: Barred"]
    await site.clock.advance(60)
    jon.is_woken("Could not be told: Finn Sjö")


async def test_a_drill_stops_waking_after_the_third_time(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch", drill=True)
    await anna.gets_sms().replies("2")
    await site.clock.advance(hours=9)
    for _ in range(3):
        jon.is_woken("EXERCISE")


async def test_an_outage_is_the_sites_and_each_live_incidents_and_wakes_once(site):
    anna, finn, jon = site.phones("Anna", "Finn", "Jon")
    for phone in (anna, finn, jon):
        site.carrier.spoil("sms", phone.number, *[Deferred("Cannot connect", provider_fault=True)] * 12)
    incidents = [await site.activate("watch"), await site.activate("watch", location="sea")]
    assert [[alarm["kind"] for alarm in (await site.read(one))["alarms"]] for one in incidents] == [
        ["provider_down"]
    ] * 2
    assert [(one["kind"], one["incident"], one["of_site"]) for one in await listed(site)] == [
        ("provider_down", None, True)
    ]
    await site.clock.advance(60)
    await jon.gets_call("Sending is failing: SMS").presses("7")
    jon.gets_nothing()
    assert [(await site.read(one))["alarms"][0]["acknowledged_by"] for one in incidents] == ["Jon Borg"] * 2
    assert [one["acknowledged_by"] for one in await listed(site)] == ["Jon Borg"]


async def test_an_outage_outlasts_its_incident_and_ends_when_a_message_gets_through(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    site.carrier.spoil("sms", anna.gets_sms().outgoing.address, Deferred("Cannot connect", provider_fault=True))
    await site.api("stand-down", {})
    (alarm,) = await listed(site)
    assert alarm["text"] == "Sending by SMS is failing: Cannot connect"
    (alarm,) = (await site.api(f"/alarms/{alarm['key']}/acknowledge", {}))["alarms"]
    assert alarm["acknowledged_by"] == "admin"
    await site.clock.advance(5)
    anna.gets_sms("STAND DOWN")
    assert await listed(site) == []


async def test_texts_from_unknown_numbers_are_one_alarm_in_every_live_incident(site):
    stranger, jon = site.phones("Ida", "Jon")
    stranger.number = STRANGER
    incidents = [await site.activate("watch"), await site.activate("watch", location="sea")]
    await site.activate("watch", drill=True, colour="red")
    await stranger.replies("Anna here, I cannot come")
    assert await site.alarms("unclear_reply") == []
    for site.incident in incidents:
        await everyone_arrives(site)
        assert [alarm["quotes"] for alarm in await site.alarms()] == [[f"{STRANGER}: Anna here, I cannot come"]]
    (alarm,) = (one for one in await listed(site) if not one["drill"])
    await site.api(f"/alarms/{alarm['key']}/acknowledge", {})
    assert [(await site.read(one))["alarms"] for one in incidents] == [[], []]
    await stranger.replies("Hello?")
    await site.clock.advance(60)
    assert [sent.text for sent in site.carrier.to("sms", jon.number) if "EXERCISE" not in sent.text] == [
        f"ALARM\nWATCH GREEN North quay\nUnread text: {STRANGER}: Hello?\nReply {incidents[0]['ref']} 7 to acknowledge"
    ]
    site.skip_traffic()


async def test_a_call_for_help_outlasts_the_stand_down_as_the_sites(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("9")
    jon.is_woken("EMERGENCY")
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.restart(down_for=180)
    assert [(one["kind"], one["of_site"]) for one in await listed(site)] == [("need_help", True)]
    await jon.is_woken("EMERGENCY", "Finn Sjö").replies("7")
    assert await listed(site) == []


async def test_a_higher_need_and_a_corrected_number_wake_the_chief_again(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    jon.is_woken()
    await site.load(roster=ROSTER.replace(jon.number, "+46701740639"))
    (jon,) = site.phones("Jon")
    await jon.is_woken("Command 0/1").replies("7")
    await site.api("roles", {"role": "command", "need": 3})
    jon.is_woken("Command 0/3")


async def test_a_silence_that_nobody_has_looked_into_outlasts_the_stand_down(open_site):
    site = await open_site(PLAN + CHECKS)
    await site.activate("watch")
    await everyone_arrives(site)
    await site.clock.advance(minutes=19)
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.clock.advance(minutes=10)
    (alarm,) = await listed(site)
    assert (alarm["text"], alarm["of_site"]) == ("Command has not answered Check: Anna Ek", True)
    assert "Anna Ek" in (await (await site.browser("viewer")).get("/")).text
    assert await site.api(f"/alarms/{alarm['key']}/acknowledge", {}) == {"alarms": []}


async def test_two_channels_that_fail_slowly_do_not_hand_a_message_back_and_forth(site):
    finn = await finn_at_sea(site)
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, finn.number, Deferred("Busy"), Refused("Barred"))
    await site.api("messages", {"text": "Keep clear"})
    await site.clock.advance(10)
    assert [alarm["text"] for alarm in await site.alarms()] == ["Finn Sjö did not get the message: Barred"]


async def test_wakings_that_merged_in_a_busy_queue_do_not_lengthen_the_pause(site):
    anna, jon = site.phones("Anna", "Jon")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, jon.number, *[Deferred("Busy", retry_after=200)] * 2)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await site.clock.advance(minutes=7)
    jon.is_woken()
    await site.clock.advance(minutes=2)
    jon.is_woken()
