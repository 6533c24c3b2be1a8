"""When alarms wake whom, and what the call says."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.steps import asks_for_help
from tests.scenarios.variants import BUSY, COMMAND_CHECK, with_ladder
from tests.site.site import PLAN, ROSTER


def minutes_of_calls(site, phone):
    calls = site.carrier.to("voice", phone.number)
    return [(call.at - site.carrier.sent[0].at) / 60 for call in calls if "Press 7" in call.text]


PATCH = "  initial: [all]\n  patches: {link: {join: [sea-talk, vhf-16], within: 10s, when: {phase: long}}}\n"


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


async def test_a_waking_that_waits_is_dropped_by_an_acknowledgement(site):
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", jon.number, BUSY)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await jon.gets_call().presses("7")
    await site.clock.advance(minutes=1)
    jon.gets_nothing()


async def test_wakings_that_wait_become_one_text_and_different_messages_stay_apart(site):
    anna, bo, cia, dag, jon = site.phones("Anna", "Bo", "Cia", "Dag", "Jon")
    await site.activate("alert")
    site.carrier.spoil("sms", jon.number, BUSY)
    for phone in (anna, cia, dag):
        await phone.replies("2")
    site.carrier.spoil("sms", bo.number, BUSY)
    for text in ("Bring lamps", "Bring lamps", "Use gate 3"):
        await site.api("messages", {"text": text})
    site.skip_traffic()
    await site.clock.advance(30)
    jon.gets_sms("Command 0/1", "Police 0/2")
    bo.gets_sms("Bring lamps")
    bo.gets_sms("Use gate 3")


async def test_a_newcomer_gets_a_whole_steps_time_before_the_chief_is_woken(open_site):
    site = await open_site(with_ladder("channels: [sms], wait: 2m", "report_to: chief"))
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=300))
    await site.activate("watch")
    await site.clock.advance(30)
    await site.api("answers", {"person": anna.id, "answer": "limited"})
    await site.clock.advance(119)
    jon.gets_nothing()
    await site.clock.advance(1)
    jon.is_woken("Command 0/1")
    site.skip_traffic()


async def test_someone_overdue_and_silent_wakes_the_chief_within_the_plans_own_limit(open_site):
    plan = PLAN.replace("within: 20m", "within: 20m, check_in: yes") + "confirm_within: 30s\n"
    site = await open_site(plan)
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.replies("1")
    await site.clock.advance(59, minutes=20)
    assert await site.alarm_texts() == ["Finn Sjö (Lifeboat) has not arrived or answered, and no longer counts"]
    site.skip_traffic()
    await site.clock.advance(1)
    jon.is_woken(f"Overdue and silent: Finn Sjö, Lifeboat, {finn.number}")


async def test_a_relay_a_status_call_and_a_patch_wait_no_longer_than_their_own_limits(open_site):
    plan = with_ladder("channels: [sms], wait: 20s", "report_to: chief")
    site = await open_site(plan.replace("  initial: [all]\n", PATCH))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    for path, body, waited, words in [
        ("roles", {"role": "agency"}, 40, "Environment agency 0/1"),
        ("status-calls", COMMAND_CHECK, 630, "No answer to a status call: Command"),
        ("changes", {"phase": "long"}, 20, "Radio patch not up: Blue 7 + VHF 16"),
    ]:
        await site.api(path, body)
        await site.clock.advance(waited - 1)
        jon.gets_nothing()
        await site.clock.advance(1)
        await jon.is_woken(words).replies("7")
    site.skip_traffic()


@pytest.mark.parametrize(
    ("channel", "drill", "wakes"), [("sms", False, True), ("email", False, False), ("sms", True, False)]
)
async def test_an_outage_wakes_only_for_phones_and_only_in_a_live_incident(site, channel, drill, wakes):
    anna, jon = site.phones("Anna", "Jon")
    address = anna.email if channel == "email" else anna.number
    site.carrier.spoil(channel, address, *[Refused("Suspended", provider_fault=True)] * 9)
    await site.activate("watch", drill=drill)
    await site.clock.advance(minutes=1)
    assert ["Sending is failing: SMS" in sent.text for sent in site.carrier.to("voice", jon.number)] == [True] * wakes
    site.skip_traffic()
