"""A place is counted only for someone who is expected in time, at the place where the incident now is."""

from datetime import datetime

import pytest

from tests.scenarios.variants import DEPUTY
from tests.site.site import PLAN, ROSTER


def command_with(keys):
    return PLAN.replace("command: Command", f"command: {{label: Command, {keys}}}")


def seconds(written):
    return datetime.fromisoformat(written).timestamp()


@pytest.mark.parametrize(("minutes", "counts"), [(90, True), (91, False)])
async def test_a_role_with_no_within_counts_ninety_minutes(open_site, minutes, counts):
    site = await open_site(roster=DEPUTY)
    anna, kim = site.phones("Anna", "Kim")
    await site.activate("watch")
    await site.clock.advance(60)
    await anna.gets_sms().replies(f"yes {minutes} min")
    record = await anna.record()
    assert (record["state"], record["counts"], record["not_counted"]) == ("coming", counts, None if counts else "late")
    assert [alarm["kind"] for alarm in await site.alarms()] == ([] if counts else ["late_eta"])
    if not counts:
        kim.gets_sms("WATCH")


async def test_within_any_lifts_the_limit(open_site):
    site = await open_site(command_with("within: any"))
    await site.activate("watch")
    await site.phones("Anna")[0].gets_sms().replies("yes 5 hours")
    assert await site.strength("command") == "1/1 filled"


async def test_a_coordinator_accepts_a_late_arrival_but_not_a_later_one_with_it(open_site):
    site = await open_site(roster=DEPUTY)
    anna, kim = site.phones("Anna", "Kim")
    await site.activate("watch")
    await site.api("accept-eta", {"person": anna.id}, status=409)
    await anna.gets_sms().replies("yes 5 hours")
    kim.gets_sms()
    assert "Anna Ek (Command) is coming at 13:00" in (await site.alarms("late_eta"))[0]["text"]
    await site.api("accept-eta", {"person": anna.id}, role="viewer", status=403)
    await site.api("accept-eta", {"person": anna.id}, role="coordinator")
    assert (await site.strength("command"), await site.alarms()) == ("1/1 filled", [])
    await anna.replies("yes 6 hours")
    assert await site.strength("command") == "0/1 calling"


async def test_a_late_arrival_needs_attention_only_while_the_place_is_open(open_site):
    site = await open_site(roster=DEPUTY)
    anna, kim, jon = site.phones("Anna", "Kim", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("yes 5 hours")
    await kim.gets_sms().replies("1")
    assert await site.alarms() == []
    await kim.replies("2")
    assert {alarm["kind"] for alarm in await site.alarms()} == {"late_eta", "role_unfilled"}
    jon.is_woken("NOT FILLED")


async def test_a_yes_with_no_time_keeps_the_last_eta_and_a_no_drops_it(open_site):
    site = await open_site(roster=DEPUTY)
    anna, kim = site.phones("Anna", "Kim")
    await site.activate("watch")
    await anna.gets_sms().replies("yes 5 hours")
    kim.gets_sms()
    expected_at = (await anna.record())["expected_at"]
    await site.clock.advance(60)
    await anna.replies("1")
    assert ((await anna.record())["expected_at"], await site.strength("command")) == (expected_at, "0/1 calling")
    await anna.replies("2")
    await anna.replies("1")
    assert await site.strength("command") == "1/1 filled"


async def test_within_runs_for_a_reserve_from_when_they_were_asked(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await site.clock.advance(minutes=25)
    await site.api("check-outs", {"person": finn.id})
    await site.clock.advance(60)
    await gro.gets_sms().replies("yes 19 min")
    assert await site.strength("boat") == "1/1 filled"
    await gro.replies("yes 20 min")
    assert (await gro.record())["not_counted"] == "late"
    site.skip_traffic()


async def test_within_starts_anew_for_the_silent_when_a_place_falls_vacant(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=4)
    await gro.replies("arrived")
    await site.clock.advance(hours=8)
    site.skip_traffic()
    await gro.replies("2")
    await finn.gets_sms("WATCH").replies("yes 20 min")
    assert await site.strength("boat") == "1/1 filled"


async def test_within_runs_for_a_relief_from_the_handover(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await site.clock.advance(hours=8)
    await site.api("handovers", {"role": "boat", "to": gro.id})
    site.skip_traffic()
    await site.clock.advance(59, minutes=19)
    assert (await site.strength("boat"), await site.alarms()) == ("1/1 filled", [])
    await site.clock.advance(1)
    gro.gets_sms("OVERDUE")


async def test_the_overdue_are_asked_once_go_on_counting_and_wake_nobody(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.clock.advance(hours=6)
    await finn.gets_sms("OVERDUE", "'arrived'").replies("1")
    await site.clock.advance(hours=6)
    assert (await site.strength("boat"), await site.alarms()) == ("1/1 filled", [])


async def test_a_role_that_checks_people_in_stops_counting_the_silent(open_site):
    site = await open_site(command_with("within: 10m, check_in: yes") + "confirm_within: 3m\n", DEPUTY)
    anna, kim, jon = site.phones("Anna", "Kim", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.clock.advance(59, minutes=12)
    anna.gets_sms("OVERDUE")
    assert await site.strength("command") == "1/1 filled"
    await site.clock.advance(1)
    assert (await site.strength("command"), (await anna.record())["not_counted"]) == ("0/1 calling", "silent")
    kim.gets_sms("WATCH")
    await site.clock.advance(60)
    jon.is_woken("Overdue and silent: Anna Ek, Command")
    await anna.replies("arrived")
    assert (await site.strength("command"), await site.alarms()) == ("1/1 filled", [])


async def test_an_answer_to_being_overdue_keeps_the_place(open_site):
    site = await open_site(command_with("check_in: yes"))
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1 5")
    await site.clock.advance(minutes=16)
    await anna.gets_sms("OVERDUE").replies("1 5")
    await site.clock.advance(minutes=14)
    assert (await site.strength("command"), await site.alarms()) == ("1/1 filled", [])


async def test_after_a_change_of_location_nobody_has_arrived_until_they_say_so_again(site):
    anna, bo, cia, finn = site.phones("Anna", "Bo", "Cia", "Finn")
    await site.activate("alert")
    await bo.replies("arrived")
    await cia.replies("1")
    await site.clock.advance(60)
    site.skip_traffic()
    await site.api("changes", {"location": "sea"})
    anna.gets_sms("RELEASED")
    finn.gets_sms()
    bo.gets_sms("UPDATE", "The place has changed")
    assert "has changed" not in cia.gets_sms("UPDATE").text
    assert (await bo.state(), await site.strength("police")) == ("coming", "2/2 filled")
    await bo.replies("arrived", sent_at=site.clock.now() - 30)
    assert await bo.state() == "coming"
    await bo.replies("arrived")
    assert await bo.state() == "arrived"


async def test_all_promised_and_all_manned_are_separate_times(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    began = site.clock.now()
    await site.activate("alert")
    for phone, reply in [(anna, "1"), (anna, "2"), (bo, "1"), (cia, "1"), (anna, "arrived"), (bo, "arrived")]:
        await site.clock.advance(10)
        await phone.replies(reply)
    incident = await site.read()
    assert (seconds(incident["promised_at"]) - began, incident["manned_at"]) == (50, None)
    assert [(role["have"], role["present"]) for role in incident["roles"]] == [(1, 1), (2, 1)]
    await site.clock.advance(10)
    await cia.replies("arrived")
    incident = await site.read()
    assert [seconds(one["manned_at"]) - began for one in (incident, *incident["roles"])] == [70, 50, 70]
    site.skip_traffic()


async def test_someone_overdue_with_no_address_is_asked_once_they_have_one(site):
    (finn,) = site.phones("Finn")
    await site.load(roster=ROSTER.replace(finn.number, ""))
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await site.clock.advance(minutes=20)
    site.skip_traffic()
    await site.load(roster=ROSTER)
    finn.gets_sms("UPDATE")
    finn.gets_sms("OVERDUE")
