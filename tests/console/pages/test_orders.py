"""Orders as operators and coordinators see and give them."""

from pathlib import Path

import pytest
from rich.console import Console

from console.cli.output.board import board as status_lines
from console.cli.output.previews import show_change_preview, show_preview
from policies.exchange.outcomes import Refused
from tests.console.pages.reading import words, words_of
from tests.console.pages.test_board import answer, screens
from tests.console.records.exports import FORMS, rows_of, table_of

PLAN = (Path(__file__).parent / "orders.yaml").read_text("utf-8")
ALERT = {"plan": "port", "stage": "alert", "location": "quay", "drill": False}


@pytest.fixture
async def site(open_site):
    site = await open_site(PLAN)
    yield site
    site.skip_traffic()


async def status(site):
    terminal = Console(width=300)
    with terminal.capture() as printed:
        terminal.print(*status_lines(await site.read(), with_people=True), sep="\n")
    return " ".join(printed.get().split())


async def previewed(site, what, body):
    browser = await site.browser("operator")
    return words_of(await browser.post(f"/incidents/{site.incident['id']}/{what}-preview", json=body))


async def test_a_stand_by_never_looks_like_someone_coming(site):
    await site.activate("alert")
    await answer(site, "Finn", eta_minutes=10)
    board, wall = await screens(site)
    for shown in (board, wall):
        assert "0 of 1 places promised 0 present ■ 1 of 1 standing by" in shown
        assert "Lifeboat ■ Stand by · Wait at the boathouse" in shown
        assert "■ Standing by" in shown
        assert not any(word in shown for word in ("✓ Coming", "✓ Filled", "ETA"))
    viewer, address = await site.browser("viewer"), f"/incidents/{site.incident['id']}"
    assert "Standing by 1 / 1 Places promised 0 / 1" in await words(viewer, "/")
    assert "Nobody matches" in await words(viewer, f"{address}?state=coming")
    assert "Nobody matches" not in await words(viewer, f"{address}?state=standing_by")
    printed = await status(site)
    assert "Lifeboat ■ 1/1 ■ standing by STAND BY: Wait at the boathouse" in printed
    assert "0 of 1 place promised, 0 present. ■ 1 of 1 standing by" in printed
    assert "Finn Sjö boat ■ standing by" in printed
    for form in ("203", "205a"):
        assert [row["Status"] for row in await table_of(site, form) if row["Name"] == "Finn Sjö"] == ["Standing by"]
    assert await table_of(site, "211") == []
    report = await rows_of(site, "report")
    assert ["Stand by", "Wait at the boathouse", "", "Lifeboat"] in report
    assert [row[6] for row in report if row[:1] == ["Lifeboat (Stand by)"]] == ["Standing by"]


async def test_an_informed_role_is_shown_everywhere_and_fills_nothing(site):
    await site.activate("alert")
    board, wall = await screens(site, role="operator")
    assert "Hospital i For information – – – – i Informed" in board
    assert "Environment agency via Command i For information – – – – ○ Informing" in board
    assert (
        'aria-label="Told: Environment agency"'
        in (await (await site.browser("coordinator")).get(f"/incidents/{site.incident['id']}")).text
    )
    assert "Hospital i For information i Informed" in wall
    assert "Hospital i informed for information" in await status(site)
    assert 'tocsin_unfilled_roles{mode="live"} 0' in (await site.http.get("/metrics")).text
    await site.api("stand-down", {})
    for form in FORMS:
        assert site.incident["ref"] in await site.api(f"forms/{form}")
    assert [row["Status"] for row in await table_of(site, "203") if row["Post"] == "Hospital"] == ["Informed"]
    assert [row[6] for row in await rows_of(site, "report") if row[:1] == ["Hospital"]] == ["Informed"]


async def test_a_role_that_could_not_be_informed_is_no_shortage(site):
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, site.phones("Hans")[0].number, Refused("No such number"))
    await site.activate("alert")
    for shown in await screens(site):
        assert "Hospital could not be informed" in shown
        assert "▲ Not told" in shown


async def test_mutual_aid_is_marked(site):
    await site.activate("distress")
    for name in ("Finn", "Gro"):
        await answer(site, name, "declined")
    assert all("Coast guard Mutual aid → Go · Gate 2" in shown for shown in await screens(site))
    assert "Coast guard (mutual aid)" in await status(site)
    assert "mutual_aid" in [one["kind"] for one in (await site.api("forms/report?format=json"))["milestones"]]


async def test_the_position_the_places_and_the_first_report_are_shown_as_they_stand(site):
    await site.activate("distress", location="<b>Skerry</b>", position="64 09.0N 021 51.0W")
    assert all("Lifeboat → Go · ▲ No place named yet" in shown for shown in await screens(site))
    await site.api("changes", {"places": {"berth": "<i>Slip 1</i>"}, "first_report": {"hazards": "Chlorine"}})
    for shown in (*await screens(site), await status(site), str(await rows_of(site, "report"))):
        assert all(fact in shown for fact in ("09.0", "N 021°51.0", "<i>Slip 1</i>", "Chlorine"))
        assert "no place named" not in shown.lower()


async def seek_a_relief(site):
    await site.activate("flood")
    for name in ("Anna", "Bo"):
        await answer(site, name, "arrived")
    await site.clock.advance(minutes=181)


async def test_a_relief_is_followed_until_a_coordinator_records_the_handover(site):
    bo, cia = site.phones("Bo", "Cia")
    await seek_a_relief(site)
    assert all("○ Calling a relief · 12:00" in shown for shown in await screens(site))
    assert "not waiting to take over" in await site.conflict("take-overs", {"person": cia.id})
    await answer(site, "Cia")
    board, wall = await screens(site, role="coordinator")
    for shown in (board, wall):
        assert "» Relief found · 12:00" in shown
        assert "12:00 Police Bo Lind → Cia Holm" in shown
    assert "» Relief Takes over at 12:00" in board
    assert ("Has taken over" in board, "Has taken over" in wall) == (True, False)
    assert "Bo Lind -> Cia Holm" in await status(site)

    await site.api("take-overs", {"person": cia.id}, role="viewer", status=403)
    assert (await site.invalid("take-overs", {"person": cia.id, "from": "nobody"}))[0] == "from"
    incident = await site.api("take-overs", {"person": cia.id}, role="coordinator")
    assert (await bo.state(), await cia.state(), incident["handovers"]) == ("released", "arrived", [])
    assert await site.strength("police") == "1/1 filled"
    assert await site.signed_log("handover") == ["coordinator: Police: Bo Lind -> Cia Holm"]


async def test_a_missing_relief_and_a_late_one_have_their_own_alarms(site):
    await seek_a_relief(site)
    await site.clock.advance(minutes=21)
    for shown in await screens(site):
        assert "Police has no relief for 12:00" in shown
        assert "▲ No relief" in shown
    await answer(site, "Cia")
    await site.clock.advance(minutes=52)
    board, wall = await screens(site, role="coordinator")
    assert all("Police: the shift is over, and nobody has taken over" in shown for shown in (board, wall))
    assert "Cia Holm has taken over" in board


async def test_a_preview_gives_each_text_with_its_order_and_its_readers(site, capsys):
    body = ALERT | {"position": "N64°9' W21°51'"}
    preview = await site.api("/incidents/preview", body)
    readers = [(text["order"], [one["name"] for one in text["people"]]) for text in preview["texts"]]
    assert readers == [("go", ["Anna Ek"]), ("stand-by", ["Finn Sjö"]), ("inform", ["Hans Dal"])]
    show_preview(preview)
    page = words_of(await (await site.browser("operator")).post("/activate/preview", json=body))
    for shown in (page, capsys.readouterr().out):
        assert all(fact in shown for fact in ("64°09.0'N 021°51.0'W", "Finn Sjö", "STAND BY", "FOR INFORMATION"))


async def test_the_preview_of_a_stronger_order_says_that_answers_are_void(site, capsys):
    await site.activate("alert")
    await answer(site, "Finn")
    for what, body in (("change", {"stage": "distress"}), ("role", {"role": "boat", "order": "go"})):
        page = await previewed(site, what, body)
        assert "Lifeboat : The order is stronger" in page
        assert "Go to: Berth 4" in page
    preview = await site.api("roles/preview", {"role": "boat", "order": "go"}, role="viewer")
    assert [one["name"] for one in preview["updated"]["people"]] == ["Finn Sjö"]
    show_change_preview(preview)
    assert "answer again: boat" in capsys.readouterr().out
    assert await site.strength("boat") == "1/1 filled"


async def test_a_change_that_messages_nobody_can_still_be_saved(site):
    await site.activate("alert")
    assert "Nothing is changed yet" in await previewed(site, "change", {"stage": "alert"})
    assert "Nothing is changed yet" in await previewed(site, "role", {"role": "boat", "order": "stand-by"})
    assert "Nobody is messaged" in await previewed(site, "change", {"first_report": {"caller": "The mate"}})
    assert "Call 0, update 3" in await previewed(site, "change", {"first_report": {"hazards": "Chlorine"}})


async def test_stages_are_offered_by_family(site):
    page = await words(await site.browser("operator"), "/activate")
    assert "Ship ALERT DISTRESS Weather FLOOD" in page
    assert "Open sea Somewhere else" in page
