"""The duty calendar and its edits. The site's clock starts on Friday 15 January 2027."""

from unittest.mock import AsyncMock

from console.web import gate
from dispatcher.access.tokens import Caller
from tests.console.pages.reading import words, words_of
from tests.scenarios.steps import BOAT, DAILY, rotate

EDITS, PREVIEW = f"{BOAT}/edits", f"{BOAT}/edits/preview"
EXCHANGE = {
    "edit": "exchange",
    "first": {"person": "Finn Sjö", "from": "2027-01-16T06:00", "to": "2027-01-17T06:00"},
    "second": {"person": "Gro Vik", "from": "2027-01-17T06:00", "to": "2027-01-18T06:00"},
}
AWAY = {"edit": "absence", "person": "Finn Sjö", "from": "2027-01-16T12:00", "until": "2027-01-18"}


async def boat(site):
    return (await site.api("/roster/duty"))["roles"][0]


async def test_an_absence_is_foreseen_and_shown_as_the_gap_that_a_call_out_then_meets(site):
    await rotate(site)
    (gap,) = (await site.api(PREVIEW, AWAY, role="coordinator"))["opens"]
    assert (gap["from"], gap["to"]) == ("2027-01-16T12:00:00Z", "2027-01-17T06:00:00Z")
    assert (gap["need"], gap["on_duty"], gap["reserves"]) == (1, 0, 1)
    assert (await site.api("/roster/absences"))["people"] == []
    await site.api(EDITS, AWAY, role="coordinator")
    viewer = await site.browser("viewer")
    page = await words(viewer, "/duty?role=boat")
    assert "06:00–12:00 Finn Sjö 12:00–24:00 ◐ Gap 0/1 Nobody" in page
    assert "would go on to the reserves" in page
    assert "Add an absence" not in page
    assert "Lifeboat ◐ Gap" in await words(viewer, "/duty?view=month")
    await site.clock.advance(hours=36)
    await site.activate("watch", location="sea")
    site.phones("Gro")[0].gets_sms("WATCH")


async def test_a_gap_that_only_gets_worse_is_told_and_an_old_one_is_not(site):
    await rotate(site)
    await site.api(EDITS, AWAY)
    weekly = {"edit": "weekly", "person": "Gro Vik", "days": ["sat"], "from": "13:00", "to": "14:00"}
    first, *_ = (await site.api(PREVIEW, weekly))["opens"]
    assert (first["from"], first["reserves"]) == ("2027-01-16T13:00:00Z", 0)
    (spell,) = (await site.api("/roster/absences"))["people"][0]["dates"]
    shorter = AWAY | {"id": spell["id"], "until": "2027-01-17"}
    assert (await site.api(PREVIEW, shorter))["opens"] == []
    await site.api(EDITS, shorter)
    assert [one["until"][:10] for one in (await site.api("/roster/absences"))["people"][0]["dates"]] == ["2027-01-17"]


async def test_an_exchange_is_made_and_removed_whole(site):
    await rotate(site)
    await site.api(EDITS, EXCHANGE | {"second": EXCHANGE["second"] | {"to": "2027-01-19"}}, status=409)
    assert (await boat(site))["overrides"] == []
    await site.api(EDITS, EXCHANGE, role="coordinator")
    swapped = await boat(site)
    assert [(one["to"][8:10], one["people"][0]["name"]) for one in swapped["periods"][:2]] == [
        ("17", "Gro Vik"),
        ("19", "Finn Sjö"),
    ]
    await site.api(EDITS, {"edit": "remove", "what": "swap", "id": swapped["overrides"][1]["id"]})
    assert (await boat(site))["overrides"] == []


async def test_an_edit_made_on_a_stale_page_is_refused(site):
    seen = (await rotate(site))["revision"]
    await site.api(EDITS, AWAY | {"revision": seen})
    change = DAILY | {"edit": "rotation", "id": "0", "length": "7d"}
    await site.api(EDITS, change | {"revision": seen}, status=409)
    grid = "Name,2027-01-16,2027-01-17\nGro Vik,x,x\n"
    await site.api(f"{BOAT}/calendar?revision={seen}", method="PUT", content=grid, status=409)
    await site.api(EDITS, change, role="coordinator", status=403)
    await site.api(EDITS, change | {"id": "1"}, status=404)
    await site.api(EDITS, change | {"revision": (await boat(site))["revision"]})
    assert [one["length"] for one in (await boat(site))["rotations"]] == ["7d"]


async def test_an_upload_is_previewed_with_its_gaps_once_its_codes_are_known(site):
    browser, path = await site.browser("admin"), f"/api/previews{BOAT}/calendar"
    grid = "Name,2027-01-16,2027-01-17\nGro Vik,B,N\n"
    assert "'B' is unknown" in words_of(await browser.post(path, content=grid))
    preview = words_of(await browser.post(f"{path}?code=B=07:00-19:00", content=grid))
    for expected in (
        "This opens a gap",
        "'N' was read as the hours",
        "Gro Vik Sat, Jan 16, 07:00 – Sat, Jan 16, 19:00",
    ):
        assert expected in preview
    assert "Nobody Mon, Jan 18, 08:00 –" in preview  # after the last shift


async def test_a_limited_administrator_keeps_to_their_organisation(site, monkeypatch):
    await rotate(site)
    await site.api("/roster/duty/police/overrides", {"person": "Ida Skog", "to": "2027-01-17"})
    caller = Caller("limited", "Police admin", "admin", organisation="Police")
    monkeypatch.setattr(gate, "identify", AsyncMock(return_value=caller))
    for query in ("", "role=police"):
        shown = words_of(await site.http.get(f"/duty?{query}"))
        assert [name for name in ("Bo Lind", "Ida Skog", "Lifeboat", "Gro Vik") if name in shown] == ["Bo Lind"]
    assert (await site.http.get("/duty?role=boat")).status_code == 404
    for path in (EDITS, PREVIEW):
        await site.api(path, EXCHANGE, status=403)
    await site.api(f"{BOAT}/calendar", method="DELETE", status=403)
    own = "/roster/duty/police/edits"
    await site.api(own, AWAY, status=422)
    await site.api(own, {"edit": "cover", "person": "Gro Vik", "to": "2027-01-17"}, status=422)
    await site.api(own, AWAY | {"person": "Bo Lind"})


async def test_a_stand_in_from_another_organisation_counts_but_is_not_named(site, monkeypatch):
    police = "/roster/duty/police"
    await site.api(f"{police}/overrides", {"person": "Finn Sjö", "to": "2027-01-17"})
    await site.api(f"{police}/edits", AWAY)
    caller = Caller("limited", "Police admin", "admin", organisation="Police")
    monkeypatch.setattr(gate, "identify", AsyncMock(return_value=caller))
    (seen,) = (await site.api("/roster/duty"))["roles"]
    assert [one["name"] for one in seen["on_duty"]] == [None]
    assert "Someone else" in words_of(await site.http.get("/roster"))
    cover = {"person": "Bo Lind", "to": "2027-01-17"}
    await site.api(f"{police}/edits", cover | {"edit": "cover", "revision": seen["revision"]})
    assert "Finn" not in str(await site.api(f"{police}/rotations", {"rotations": []}, method="PUT"))
    for path, more in (("overrides", {}), ("edits", {"edit": "cover"})):
        refusal = await site.api(f"{police}/{path}", cover | more | {"replaces": "Gro Vik"}, status=422)
        assert "Nobody in the roster" in refusal["detail"]
