"""When the rounds of a status call go out, and who owes an answer."""

import pytest

from tests.scenarios.steps import finn_at_sea
from tests.scenarios.variants import BUSY, COMMAND_CHECK
from tests.site.site import PLAN, ROSTER

POLICE_CHECK = {"title": "Quay check", "every": "10m", "roles": ["police"], "channel": "sms", "answer_within": "4m"}
SEVEN = ROSTER + "".join(f"P{number} Ny,police,1,+4670174064{number},,,\n" for number in range(5))


@pytest.mark.parametrize(("answering", "more"), [(0, " and 2 more"), (1, " and 1 more"), (2, "")])
async def test_a_missed_status_call_names_five_of_the_silent(open_site, answering, more):
    site = await open_site(roster=SEVEN)
    await site.activate("alert")
    for person in (await site.read())["people"]:
        await site.api("answers", {"person": person["id"], "answer": "arrived"})
    await site.api("status-calls", POLICE_CHECK)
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
    await site.api("status-calls", POLICE_CHECK)
    await site.clock.advance(minutes=10)
    await site.api("statuses", {"person": bo.id, "status": "all_well"})
    await site.clock.advance(minutes=5)
    assert await site.log("status_call") == ["Quay check is added, every 10 min", "Quay check: asking 3"]
    assert await site.alarms("status_call_missed") == []
    site.skip_traffic()


async def test_a_shorter_interval_counts_from_the_last_round_whose_silence_is_not_lost(site):
    finn = await finn_at_sea(site)
    await site.api("status-calls", POLICE_CHECK | {"roles": ["boat"], "channel": "voice"})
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


async def test_the_plans_status_call_returns_with_its_stage_unless_it_was_stopped_by_hand(open_site):
    site = await open_site(
        PLAN + "status_calls: {check: {title: Check, every: 15m, roles: [boat], when: {phase: first}}}\n"
    )
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].replies("arrived")

    async def next_round_after(change):
        await site.clock.advance(60)
        calls = (await site.api("changes", change))["status_calls"]
        return calls[0]["next_at"] if calls else None

    assert await next_round_after({"text": "Towing"}) == "2027-01-15T08:15:00Z"
    assert await next_round_after({"phase": "long"}) is None
    assert await next_round_after({"phase": "first"}) == "2027-01-15T08:18:00Z"
    await site.api("status-calls/check/stop", {})
    assert await next_round_after({"text": "Afloat"}) is None
    site.skip_traffic()


@pytest.mark.parametrize(("late", "next_at"), [(299, "08:20:00"), (300, "08:25:00")])
async def test_a_late_round_keeps_the_rhythm_unless_the_next_would_follow_too_soon(site, late, next_at):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await site.api("status-calls", COMMAND_CHECK)
    await site.restart(down_for=600 + late)
    anna.gets_call("Quay check")
    assert (await site.read())["status_calls"][0]["next_at"] == f"2027-01-15T{next_at}Z"


@pytest.mark.parametrize("is_answered", [True, False])
async def test_a_status_call_that_waits_is_dropped_once_they_have_reported(site, is_answered):
    finn = await finn_at_sea(site)
    await site.api("status-calls", {"title": "Boat check", "every": "10m", "roles": ["boat"]})
    site.carrier.spoil("voice", finn.number, BUSY)
    await site.clock.advance(minutes=10)
    if is_answered:
        await site.api("statuses", {"person": finn.id, "status": "all_well"})
    await site.clock.advance(30)
    finn.gets_nothing() if is_answered else finn.gets_call("Boat check")
