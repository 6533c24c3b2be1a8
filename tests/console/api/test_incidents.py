"""Naming, listing and previewing incidents."""

from collections import Counter

from tests.console.api.asking import ALERT, assert_nothing_happened
from tests.site.site import ROSTER


async def pages(site, path, name, limit):
    found, cursor = [], ""
    while cursor is not None:
        page = await site.api(path, params={"limit": limit, "cursor": cursor})
        assert 0 < len(page[name]) <= limit
        found, cursor = found + page[name], page["next_cursor"]
    return found


async def test_ids_and_labels_match_in_any_case(site):
    for names in (
        ("PORT", "Distress", "RED", "QUAY", "LONG"),
        ("ferry ACCIDENT", "distress", "Red", "north QUAY", "long response"),
    ):
        fields = ("plan", "stage", "colour", "location", "phase")
        site.incident = await site.api("/incidents", dict(zip(fields, names, strict=True), drill=False))
        assert [site.incident[field] for field in fields] == ["port", "distress", "red", "quay", "long"]
    await site.api("relays/environment AGENCY", {})
    assert await site.strength("agency") == "1/1 filled"
    for name in (site.incident["ref"].lower(), site.incident["id"].upper()):
        assert (await site.api(f"/incidents/{name}"))["id"] == site.incident["id"]
        assert await site.api(f"/incidents/{name}/log") == await site.api("log")


async def test_incidents_are_paged_newest_first(site):
    ids = [(await site.activate("watch"))["id"] for _ in range(4)]
    assert [one["id"] for one in await pages(site, "/incidents", "incidents", 2)] == ids[::-1]
    assert len((await site.api("/incidents?status=active"))["incidents"]) == 4
    assert await site.api("/incidents?status=stood_down") == {"incidents": [], "next_cursor": None}


async def test_the_log_is_paged_oldest_first(site):
    await site.activate("alert")
    entries = await pages(site, "log", "entries", 2)
    assert [entry["seq"] for entry in entries] == list(range(1, len(await site.log()) + 1))


async def test_an_incident_shows_200_people_and_the_pages_show_all(open_site):
    site = await open_site(roster=ROSTER + "".join(f"P {n},police,1,+4670175{n:04},,,\n" for n in range(210)))
    incident = await site.activate("alert")
    assert (len(incident["people"]), incident["people_total"]) == (200, 213)
    ids = [person["id"] for person in await pages(site, "people", "people", 71)]
    assert len(ids) == len(set(ids)) == 213


async def test_people_are_filtered(site):
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    await bo.replies("1")
    for query, names in {
        "role=POLICE": ["Bo Lind", "Cia Holm"],
        "state=waiting": ["Anna Ek", "Cia Holm"],
        "role=police&state=waiting": ["Cia Holm"],
        "search=lind": ["Bo Lind"],
        "role=boat": [],
    }.items():
        assert [person["name"] for person in (await site.api(f"people?{query}"))["people"]] == names


async def test_a_preview_sends_nothing_and_shows_what_is_then_sent(site, monkeypatch):
    async def same_ref(_work):
        return "K47"

    monkeypatch.setattr("dispatcher.commands.activations._unused_ref", same_ref)
    body = ALERT | {"stage": "distress", "colour": "red", "text": "Eldur á þilfari"}
    preview = await site.api("/incidents/preview", body, status=200)
    await site.clock.advance(minutes=10)
    await assert_nothing_happened(site)

    incident = await site.api("/incidents", body)
    assert [person["id"] for person in preview["people"]] == [person["id"] for person in incident["people"]]
    assert preview["messages"] == Counter(sent.channel for sent in site.carrier.sent if sent.channel != "mqtt")
    shown = {text["text"]: text["recipients"] for text in preview["texts"] if text["channel"] == "sms"}
    assert shown == Counter(sent.text for sent in site.carrier.sent if sent.channel == "sms")
    subjects = {text["subject"] for text in preview["texts"] if text["channel"] == "email"}
    assert subjects == {sent.outgoing.subject for sent in site.carrier.sent if sent.channel == "email"}
