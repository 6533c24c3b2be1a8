"""The sandbox's people, left to answer by themselves."""

from datetime import UTC, datetime
from itertools import product

import pytest
from structlog.testing import capture_logs

from adapters.sandbox.characters import character_of
from channels.replies.reading import read_reply
from config.example_sites import example_plan, example_roster
from config.languages import LANGUAGES

pytestmark = pytest.mark.demo

CELLS = list(product(("uncertainty", "alert", "distress"), ("green", "yellow", "red")))


@pytest.fixture
async def simulate(open_site):
    async def opened(name="reykjavik-harbours", responders=True):
        plan, roster = example_plan(name).decode(), example_roster(name).decode()
        return await open_site(plan, roster, sandbox={"responders": responders})

    with capture_logs() as logs:
        yield opened
    assert [entry for entry in logs if entry["log_level"] == "error"] == []
    for site in open_site.sites:
        site.skip_traffic()


async def people(site, *states):
    return [one for one in (await site.read())["people"] if one["state"] in states]


async def role_states(site):
    return {role["state"] for role in (await site.read())["roles"]}


def habit(person):
    return character_of(person["phone"]).habit


@pytest.mark.parametrize(("stage", "colour"), CELLS)
async def test_within_a_minute_a_reserve_is_called_and_something_needs_a_person(simulate, stage, colour):
    site = await simulate()
    first_asked = {one["id"] for one in (await site.activate(stage, colour))["people"]}
    await site.clock.advance(55)
    refused = {role for one in await people(site, "declined") for role in one["roles"]}
    reserves = [one for one in (await site.read())["people"] if one["id"] not in first_asked]
    assert refused & {role for one in reserves for role in one["roles"]}
    assert 1 <= len(await site.alarms("unclear_reply")) <= 2
    informed = {one["id"] for one in await people(site, "informed")}
    assert len(await people(site, "coming")) > len(first_asked - informed) / 2


async def test_people_arrive_and_confirm_patches_and_most_relays_and_then_nothing_runs(simulate):
    site = await simulate()
    await site.activate("uncertainty", "green", drill=True)
    await site.clock.advance(minutes=1)
    assert [patch["state"] for patch in (await site.read())["radio"]["patches"]] == ["up"]
    assert len(await site.log("relay")) == 2
    assert not await people(site, "arrived")
    await site.clock.advance(minutes=25)
    assert {habit(one) for one in await people(site, "waiting")} == {"silent", "unclear"}
    assert await people(site, "arrived")
    assert {one["order"] for one in await people(site, "coming")} == {"stand-by"}
    await site.api("stand-down", {})
    await site.clock.advance(minutes=1)
    assert [patch["state"] for patch in (await site.read())["radio"]["patches"]] == ["down"]
    assert site.cast.idle


@pytest.mark.parametrize("name", ["offshore-installation", "oil-spill-staff"])
async def test_the_other_examples_come_alive_too(simulate, name):
    site = await simulate(name)
    await site.activate(next(iter(site.plan.stages)), location=next(iter(site.plan.locations), "Kittiwake A"))
    await site.clock.advance(55)
    assert await people(site, "coming")
    assert await people(site, "declined")
    assert len(await site.alarms("unclear_reply")) == 1


async def test_they_stand_by_where_they_are_and_set_out_when_told_to_go(simulate):
    site = await simulate("town")
    await site.activate("major-standby")
    await site.clock.advance(minutes=25)
    standing_by = await people(site, "coming")
    assert await role_states(site) == {"filled", "informed"}
    assert {one["eta_minutes"] for one in standing_by} == {None}
    assert not await people(site, "arrived")

    await site.api("changes", {"stage": "major-declared"})
    assert not await people(site, "coming")
    await site.clock.advance(minutes=25)
    assert await role_states(site) == {"filled", "informed"}
    assert {one["id"] for one in await people(site, "arrived")} >= {one["id"] for one in standing_by}
    informed = {one["phone"] for one in await people(site, "informed")}
    assert {item.direction for item in site.sandbox.traffic if item.address in informed} == {"to_phone"}


async def test_a_relief_arrives_when_the_shift_changes(open_site):
    plan = example_plan("oil-spill-staff").decode().replace("&shift 12h", "&shift 2h")
    site = await open_site(plan, example_roster("oil-spill-staff").decode(), sandbox={"responders": True})
    await site.activate("response", location="Nordfeltet")
    await site.clock.advance(minutes=119)
    assert {one["state"] for one in (await site.read())["people"] if one["relieves_at"]} >= {"coming"}
    assert not [one for one in await people(site, "arrived") if one["relieves_at"]]
    await site.clock.advance(minutes=30)
    assert [entry for entry in await site.log("handover") if "->" in entry]
    assert not await site.alarms("handover_overdue")
    site.skip_traffic()


async def test_they_stay_with_their_incident_and_answer_another_once_it_lets_them_go(simulate):
    site = await simulate("rescue-service-staff")
    first = await site.activate("response")
    await site.clock.advance(minutes=10)
    second = await site.activate("response")
    await site.clock.advance(minutes=10)
    assert {role["state"] for role in (await site.read(first))["roles"]} == {"filled"}
    assert (await site.strength("alarm-centre")).endswith(" filled")
    busy = {one["id"] for one in (await site.read(first))["people"] if one["roles"] == ["boarding-crew"]}
    assert busy & {one["id"] for one in await people(site, "waiting")}
    assert not busy & {one["id"] for one in await people(site, "coming", "arrived")}
    await site.api(f"/incidents/{first['id']}/stand-down", {})
    await site.clock.advance(minutes=10)
    assert {role["state"] for role in (await site.read(second))["roles"]} == {"filled"}


async def test_they_arrive_again_when_the_place_changes(simulate):
    site = await simulate("rescue-service-staff")
    await site.activate("response", location="roads")
    await site.clock.advance(minutes=25)
    arrived = [one for one in await people(site, "arrived") if habit(one) != "calls_only"]  # an update is a text
    await site.api("changes", {"location": "quay"})
    assert arrived
    assert not await people(site, "arrived")
    await site.clock.advance(minutes=25)
    assert {one["id"] for one in await people(site, "arrived")} >= {one["id"] for one in arrived}


async def test_someone_overdue_turns_up_when_asked_where_they_are(simulate):
    site = await simulate("rescue-service-staff")
    asked = (await site.activate("response"))["people"]
    late = next(one for one in asked if habit(one) == "prompt" and one["roles"] == ["boarding-crew"])
    await site.api("answers", {"person": late["id"], "answer": "coming", "eta_minutes": 5})
    await site.clock.advance(minutes=14)
    assert late["id"] in {one["id"] for one in await people(site, "coming")}
    await site.clock.advance(minutes=3)
    assert late["id"] in {one["id"] for one in await people(site, "arrived")}


async def test_status_calls_and_conference_calls_are_answered(simulate):
    site = await simulate("offshore-installation")
    await site.activate("alert", location="Kittiwake A", phase="prolonged")
    await site.clock.advance(hours=4, minutes=2)
    pressed = {(item.pressed, "conference" in item.text) for item in site.sandbox.traffic}
    assert {("5", False), ("1", True)} <= pressed
    assert not await site.alarms("status_call_missed")


async def test_a_communications_test_is_confirmed_on_every_channel(simulate):
    site = await simulate()
    body = {"plan": site.plan.id, "roles": ["civil-protection"], "channels": ["sms", "voice", "email"]}
    site.incident = await site.api("/tests", body)
    await site.clock.advance(minutes=1)
    confirmed = {entry.rpartition(" ")[2] for entry in await site.log("answer")}
    assert confirmed == {"(sms)", "(voice)", "(email)"}


async def test_the_switch_holds_them_back_and_those_answered_for_are_left_alone(simulate):
    site = await simulate(responders=False)
    asked = (await site.activate("uncertainty", "green"))["people"]
    played, entered, *_ = (one for one in asked if habit(one) == "prompt" and one["order"] == "go")
    await site.clock.advance(30)
    assert site.cast.idle
    assert await site.api("/sandbox/responders", {"on": True}) == {"on": True}
    await site.api("/sandbox/texts", {"phone": played["phone"], "text": "Which gate?"})
    await site.api("answers", {"person": entered["id"], "answer": "limited"})
    await site.api("/sandbox/responders", {"on": False})
    await site.clock.advance(40)
    assert not await people(site, "coming")
    await site.api("/sandbox/responders", {"on": True})
    await site.clock.advance(30)
    assert await people(site, "coming")
    assert played["id"] in {one["id"] for one in await people(site, "waiting")}
    assert [one["id"] for one in await people(site, "limited")] == [entered["id"]]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_saying_is_read_as_it_is_meant(language):
    for saying, wordings in LANGUAGES[language].sayings.items():
        meaning = "coming" if saying == "agreed" else saying
        for wording in wordings:
            reading = read_reply(wording.format(minutes=12), sent_at=datetime(2027, 1, 15, tzinfo=UTC))
            assert (reading.meaning, reading.eta_minutes) == (meaning, 12 if "{" in wording else None), wording
