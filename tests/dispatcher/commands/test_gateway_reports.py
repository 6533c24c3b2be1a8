"""What a gateway's report does to an incident."""

import json
from itertools import count

import pytest

from channels.gateways.reports import LARGEST_REPORT
from tests.site.radio import PATCHED_PLAN
from tests.site.site import ROSTER

SIGNS = {"Bo Lind": "Car 1", "Cia Holm": "Car 1", "Dag Berg": "Car 2", "Ida Skog": "JRCC", "Jon Borg": "Chief"}
SIGNED_ROSTER = "\n".join(row + SIGNS.get(row.partition(",")[0], "") for row in ROSTER.splitlines())
_ids = count()


@pytest.fixture
async def site(open_site):
    site = await open_site(PATCHED_PLAN, SIGNED_ROSTER)
    await site.activate("distress", "red")
    return site


async def send(site, topic="in/answer", **fields):
    usual = {"patch": "sea-land", "state": "up"} if "patch" in topic else {"call_sign": "JRCC", "answer": "coming"}
    report = {"id": f"gw-{next(_ids)}", "incident": site.incident["id"]} | usual | fields
    await site.inbound.report(topic, json.dumps(report).encode())
    await site.settle()


async def person(site, name, incident=None):
    return next(one for one in (await site.read(incident))["people"] if one["name"].startswith(name))


async def patch_state(site):
    return (await site.read())["radio"]["patches"][0]["state"]


async def set_aside(site):
    return [text for text in await site.log("radio") if text.startswith("Not applied")]


async def test_a_call_sign_belongs_first_to_someone_who_is_called(site):
    await send(site, incident=site.incident["ref"].lower(), call_sign=" jrcc", eta_minutes=15, rssi=-80)
    eva = await person(site, "Eva")
    assert (eva["state"], eva["eta_minutes"]) == ("coming", 15)


async def test_a_person_is_named_by_id_and_a_reserve_may_offer(site):
    await send(site, call_sign=None, person=(await person(site, "Bo"))["id"])
    await send(site, call_sign="car 2")
    assert await site.strength("police") == "2/2 filled"


async def test_an_id_is_applied_once_per_topic_and_incident_even_over_a_restart(site):
    await send(site, id=7)
    await send(site, answer="declined")
    await site.restart()
    await send(site, id=7, incident=site.incident["ref"])
    assert (await person(site, "Eva"))["state"] == "declined"
    await send(site, "in/patch", id=7)
    assert await patch_state(site) == "up"
    await site.activate("distress", "red", "sea")
    await send(site, id=7)
    assert (await person(site, "Eva"))["state"] == "coming"


async def test_the_later_word_stands_whichever_arrives_last(site):
    await site.clock.advance(60)
    for at, answer, state in [("08:00:40Z", "declined", "up"), ("09:00:20+01:00", "coming", "failed")]:
        await send(site, at=f"2027-01-15T{at}", answer=answer)
        await send(site, "in/patch", at=f"2027-01-15T{at}", state=state)
    assert ((await person(site, "Eva"))["state"], await patch_state(site)) == ("declined", "up")


async def test_a_status_is_no_answer_and_anyone_may_call_for_help(site):
    await send(site, answer="all_well")
    assert ((await person(site, "Eva"))["state"], len(await site.log("status"))) == ("waiting", 1)
    await send(site, call_sign="chief", answer="need_help")
    assert ["Jon Borg" in alarm["text"] for alarm in await site.alarms("need_help")] == [True]


@pytest.mark.parametrize(
    ("fields", "reason", "alarms"),
    [
        ({"call_sign": "Car 9\0"}, "Nobody has that call sign", 1),
        ({"call_sign": "Car 1"}, "2 people have that call sign", 1),
        ({"person": "nobody"}, "Nobody has that id", 1),
        ({"answer": "need_help", "eta_minutes": -1}, "eta_minutes", 1),
        ({"answer": "need_help", "expires_at": "2027-01-15T07:59:00Z"}, "expired", 1),
        ({"expires_at": "2027-01-15T07:59:00Z"}, "expired", 0),
        ({"call_sign": "Chief"}, "holds no role that is called", 0),
        ({"call_sign": None}, "call_sign or person is required", 0),
        ({"answer": ["coming"]}, "answer: Input should be", 0),
        ({"at": "2027-01-15T08:00:00"}, "timezone", 0),
        ({"id": None}, "id: Input should be", 0),
        ({"padding": "x" * LARGEST_REPORT}, "the limit is 16,384", 0),
        ({"topic": "in/patch", "patch": "sea-air"}, "has not requested a patch", 0),
    ],
)
async def test_what_cannot_be_applied_is_logged_once_and_changes_nobody(site, fields, reason, alarms):
    before = (await site.read())["people"]
    for _ in range(2):
        await send(site, **{"id": "same"} | fields)
    (entry,) = await set_aside(site)
    assert reason in entry
    assert len(await site.alarms("need_help" if fields.get("answer") == "need_help" else "unclear_reply")) == alarms
    assert (await site.read())["people"] == before


async def test_a_malformed_report_leaves_its_id_for_the_correction(site):
    await send(site, id="same", answer="yes")
    await send(site, id="same")
    assert (await person(site, "Eva"))["state"] == "coming"


async def test_noise_changes_nothing(site):
    before = await site.log()
    for noise in (b"", b"not json", b"\xff\x00", b"[]", b"[" * 9000, b'{"incident": "\\ud800"}', b'{"incident": {}}'):
        await site.inbound.report("in/answer", noise)
    await send(site, incident="Z\0")
    assert await site.log() == before


async def test_drills_and_live_incidents_keep_to_their_own_topics(site):
    before = await site.log()
    await send(site, "drill/in/patch")
    for fields in ({}, {"answer": "need_help"}, {"answer": "maybe"}):
        await send(site, "drill/in/answer", **fields)
    assert await site.log() == before

    await site.activate("distress", "red", drill=True)
    await send(site, "in/patch", id="same")
    assert (await patch_state(site), len(await set_aside(site))) == ("requested", 1)
    await send(site, "drill/in/patch", id="same")
    assert await patch_state(site) == "up"


async def test_after_stand_down_a_patch_is_reported_but_nobody_answers(site):
    await send(site, "in/patch")
    await site.api("stand-down", {})
    await send(site, "in/patch", state="down")
    await send(site)
    assert (await patch_state(site), await site.log("answer")) == ("down", [])


async def test_a_patch_is_up_only_by_a_report_about_its_present_channels(site):
    await send(site, "in/patch")
    await site.clock.advance(30)
    await site.api("radio", {"from": "vhf-16", "to": "vhf-6"})
    assert await patch_state(site) == "requested"
    await send(site, "in/patch", at="2027-01-15T08:00:29Z")
    await send(site, "in/patch", join=["sea-talk", "vhf-16"])
    assert (await patch_state(site), len(await set_aside(site))) == ("requested", 2)
    await send(site, "in/patch", join=["vhf-6", "sea-talk"])
    assert await patch_state(site) == "up"
    await send(site, "in/patch", state="down", join="a word of the gateway's own")
    assert await patch_state(site) == "down"
