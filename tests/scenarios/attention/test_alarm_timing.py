"""When alarms wake whom, and what the call says."""

import pytest

from policies.exchange.outcomes import Refused
from tests.site.site import PLAN, ROSTER

CHECK = {"title": "Quay check", "every": "10m", "roles": ["police"], "channel": "sms", "answer_within": "4m"}
SEVEN = ROSTER + "".join(f"P{number} Ny,police,1,+4670174064{number},,,\n" for number in range(5))


def minutes_of_calls(site, phone):
    calls = site.carrier.to("voice", phone.number)
    return [(call.at - site.carrier.sent[0].at) / 60 for call in calls if "Press 7" in call.text]


async def asks_for_help(site, phone, text=""):
    await site.api("statuses", {"person": phone.id, "status": "need_help", "text": text})


async def test_each_waking_goes_a_tier_deeper_and_the_fourth_to_the_next_role(open_site):
    deputies = "Una Borg,chief,2,+46701740632,,,\nVal Borg,chief,3,+46701740633,,,\nYlva Skog,scout,2,+46701740634,,,\n"
    site = await open_site(PLAN + "alarms_to: scout\n", ROSTER + deputies)
    await site.activate("watch")
    await site.phones("Anna")[0].replies("2")
    await site.clock.advance(minutes=51)
    assert [minutes_of_calls(site, phone) for phone in site.phones("Jon", "Una", "Val", "Ida", "Ylva")] == [
        [0, 3, 6, 21, 51],
        [3, 6, 21, 51],
        [6, 21, 51],
        [21, 51],
        [51],
    ]
    assert (await site.log("report"))[1].startswith("Waking Jon Borg, Una Borg: Command is not filled")
    site.skip_traffic()


async def test_a_further_call_for_help_wakes_again_after_a_minute_or_at_once_if_acknowledged(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await asks_for_help(site, finn, "Leaking")
    jon.is_woken("EMERGENCY", f"Finn Sjö, Lifeboat, {finn.number}, Leaking")
    await site.clock.advance(10)
    await asks_for_help(site, finn, "Sinking")
    await site.clock.advance(49)
    jon.gets_nothing()
    await site.clock.advance(1)
    await jon.is_woken(f"{finn.number}, Sinking").replies("7")
    assert await site.signed_log("alarm_acknowledged") == ["Jon Borg: Finn Sjö NEEDS HELP: “Leaking”, “Sinking”"]
    await asks_for_help(site, finn)
    jon.is_woken("EMERGENCY")


async def test_a_call_for_help_in_a_drill_is_repeated_like_any_real_one(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea", drill=True)
    await finn.replies("arrived")
    await asks_for_help(site, finn)
    await site.clock.advance(minutes=21)
    assert minutes_of_calls(site, jon) == [0, 3, 6, 21]
    site.skip_traffic()


async def test_other_news_of_an_alarm_waits_three_minutes_from_the_last_waking(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.replies("arrived")
    for number in range(6):
        await site.api("statuses", {"person": finn.id, "status": "report", "text": f"R{number}"})
    await site.clock.advance(minutes=8)
    assert (await site.alarms())[0]["quotes"] == ["R1", "R2", "R3", "R4", "R5"]
    await site.api("statuses", {"person": finn.id, "status": "report", "text": "Towing"})
    await site.clock.advance(minutes=10)
    assert minutes_of_calls(site, jon) == [1, 4, 7, 10]
    assert f"Report: Finn Sjö, Lifeboat, {finn.number}, Towing" in site.carrier.to("sms", jon.number)[-1].text
    site.skip_traffic()


async def test_a_call_for_help_shares_its_call_with_no_other_alarm(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await site.api("statuses", {"person": finn.id, "status": "report", "text": "Towing"})
    await asks_for_help(site, finn)
    assert "Towing" not in jon.is_woken("EMERGENCY").text
    await site.clock.advance(minutes=1)
    jon.is_woken("ALARM", "Towing")
    await site.clock.advance(minutes=2)
    jon.is_woken("EMERGENCY")


async def test_a_chief_with_no_phone_is_mailed(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740630,", ",jon@example.org"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    jon.gets_mail("Command", "7")


async def test_nobody_is_woken_about_themselves(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    (jon,) = site.phones("Jon")
    await site.activate("watch", location="sea")
    await jon.replies("arrived")
    site.skip_traffic()
    await asks_for_help(site, jon)
    await site.clock.advance(minutes=10)
    assert await site.log("report") == ["Nobody is rostered to be woken: Jon Borg NEEDS HELP"]
    assert (await site.alarms())[0]["nobody_to_wake"]


async def test_a_call_for_help_that_outlasts_its_incident_rings_the_chiefs_new_number(site):
    finn, old = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await asks_for_help(site, finn)
    await site.api("stand-down", {})
    site.skip_traffic()
    person = {"name": old.name, "roles": [{"role": "chief"}], "phone": "+46701740640"}
    await site.api(f"/roster/people/{old.id}", person, method="PUT")
    site.phones("Jon")[0].is_woken("EMERGENCY", "Finn Sjö")
    await site.clock.advance(minutes=3)
    site.phones("Jon")[0].is_woken("EMERGENCY", "Finn Sjö")


async def test_an_outage_is_acknowledged_once_for_every_incident_even_a_later_one(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, *[Refused("Suspended", provider_fault=True)] * 9)
    first = await site.activate("watch", location="sea")
    (alarm,) = await site.alarms()
    await site.api(f"alarms/{alarm['id']}/acknowledge", {}, role="coordinator")
    await site.clock.advance(5)
    second = await site.activate("watch", location="sea")
    for incident in (first, second):
        (alarm,) = (await site.read(incident))["alarms"]
        assert (alarm["acknowledged_by"], alarm["acknowledged_at"]) == ("coordinator", "2027-01-15T08:00:00Z")
    site.skip_traffic()


async def test_a_channel_that_the_site_lacks_is_an_alarm_that_wakes_nobody(open_site):
    site = await open_site(sandbox=None)
    await site.activate("watch")
    assert {alarm["text"].partition(":")[0]: alarm["wakes_at"] for alarm in await site.alarms("provider_down")} == {
        f"Sending by {channel} is failing": None for channel in ("SMS", "email", "voice")
    }
    assert await site.alarm_texts("role_unfilled") == [
        "Command is not filled: it needs 1, and too few of those called are coming. "
        "The provider failed, so some have not had their call-out"
    ]


@pytest.mark.parametrize(("answering", "more"), [(0, " and 2 more"), (1, " and 1 more"), (2, "")])
async def test_a_missed_status_call_names_five_of_the_silent(open_site, answering, more):
    site = await open_site(roster=SEVEN)
    await site.activate("alert")
    for person in (await site.read())["people"]:
        await site.api("answers", {"person": person["id"], "answer": "arrived"})
    await site.api("status-calls", CHECK)
    await site.clock.advance(minutes=10)
    for phone in site.phones("P4", "P3")[:answering]:
        await phone.replies("5")
    await site.clock.advance(minutes=4)
    names = "Bo Lind, Cia Holm, P0 Ny, P1 Ny, P2 Ny"
    assert await site.alarm_texts() == [f"Police has not answered Quay check: {names}{more}"]
    site.skip_traffic()
    await site.api("status-calls/_1/stop", {})
    await site.clock.advance(minutes=20)
    assert await site.alarms() == []


async def test_where_nobody_is_coming_one_answers_a_status_call_for_the_role(site):
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    await site.api("status-calls", CHECK)
    await site.clock.advance(minutes=10)
    await site.api("statuses", {"person": bo.id, "status": "all_well"})
    await site.clock.advance(minutes=5)
    assert await site.log("status_call") == ["Quay check is added, every 10 min", "Quay check: asking 3"]
    assert await site.alarms("status_call_missed") == []
    site.skip_traffic()


async def test_a_shorter_interval_counts_from_the_last_round_whose_silence_is_not_lost(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await site.api("status-calls", CHECK | {"roles": ["boat"], "channel": "voice"})
    await site.clock.advance(30, minutes=10)
    finn.gets_call("Quay check")
    incident = await site.api("status-calls/_1", {"every": "1m"})
    assert incident["status_calls"][0]["next_at"] == "2027-01-15T08:11:00Z"
    await site.clock.advance(30)
    finn.gets_call("Quay check")
    assert await site.alarm_texts() == ["Lifeboat has not answered Quay check: Finn Sjö"]
    await site.clock.advance(30)
    finn.gets_sms("Quay check")
    await site.api("status-calls/_1/stop", {})
    incident = await site.api("status-calls/_1", {"every": "5m"})
    assert incident["status_calls"][0]["next_at"] == "2027-01-15T08:16:30Z"


async def test_a_late_yes_is_given_as_long_to_arrive_as_everyone_else(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    await jon.replies("7")
    await site.clock.advance(minutes=13)
    await finn.replies("1")
    site.skip_traffic()
    await site.clock.advance(59, minutes=19)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE")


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
