import asyncio
import html
import re
from datetime import UTC, datetime

import pytest

from console.records import filling
from console.records.writing import date_time_group
from rosters.safe_csv import guarded
from tests.console.pages.reading import words
from tests.console.records.exports import FORMS, rows_of, table_of
from tests.site.site import PLAN, ROSTER


async def test_every_export_names_the_latest_log_entry_and_marks_a_drill(site):
    await site.activate("distress", "red", drill=True)
    last = (await site.api("log?limit=1000"))["entries"][-1]
    for name in FORMS:
        rows, page = await rows_of(site, name), await site.api(f"forms/{name}")
        assert rows[-1] == ["Log entry", str(last["seq"]), last["hash"]]
        assert rows[-3][2] == "EXERCISE"
        assert f"no. {last['seq']}, with the hash <code>{last['hash']}" in page
        assert all(part in page for part in ('@top-right { content: "EXERCISE"', "counter(pages)", "Signature"))


async def test_the_hash_is_that_of_the_named_entry_while_others_write(site):
    await site.activate("alert")
    asking = [(site.api("log", {"text": f"Note {n}"}), rows_of(site, "203")) for n in range(8)]
    results = await asyncio.gather(*(request for pair in asking for request in pair))
    hashes = {str(entry["seq"]): entry["hash"] for entry in (await site.api("log?limit=1000"))["entries"]}
    for rows in results[1::2]:
        assert hashes[rows[-1][1]] == rows[-1][2]


async def test_a_saved_page_stands_alone_and_the_consoles_has_no_inline_style(site):
    viewer, incident = await site.browser("viewer"), await site.activate("alert")
    saved = await site.api("forms/report")
    assert "<style>" in saved
    assert not re.search("href=|src=|EXERCISE", saved)
    shown = (await viewer.get(f"/incidents/{incident['id']}/forms/report")).text
    assert not re.search("<style|style=", shown)
    rules = await viewer.get(html.unescape(re.search(r'stylesheet" href="([^"]+)', shown)[1]))
    assert f"<style>{rules.text}</style>" in saved
    assert "</style>" not in (await viewer.get("/forms/print.css", params={"title": '"</style>'})).text


async def test_the_staff_forms_follow_the_answers_and_outlast_the_stand_down(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.replies("1")
    await cia.replies("3")
    await site.api("answers", {"person": bo.id, "answer": "arrived"})
    await site.clock.advance(minutes=7)
    await site.api("stand-down", {})
    await site.clock.advance(minutes=30)
    assert [(row["Post"], row["Name"], row["Status"]) for row in await table_of(site, "203")] == [
        ("Command", "Anna Ek", "Coming"),
        ("Police", "Bo Lind", "Arrived"),
        ("Police", "", "1 vacant"),
    ]
    assert [(row["Name"], row["Minutes on duty"]) for row in await table_of(site, "211")] == [
        ("Bo Lind", "7"),
        ("Anna Ek", ""),
    ]
    assert [row[:4] for row in (await rows_of(site, "215"))[1:4]] == [
        ["Command", "1", "1", "0"],
        ["Police", "2", "1", "1"],
        ["Total", "3", "2", "1"],
    ]
    assert [row["Name"] for row in await table_of(site, "205a")] == ["Anna Ek", "Bo Lind", "Cia Holm"]


async def test_the_chart_hangs_a_post_under_the_nearest_superior_who_is_called(open_site):
    plan = PLAN.replace("need: 2", "need: 2\n    reports_to: scout")
    site = await open_site(plan.replace("scout: Scout", "scout: {label: Scout, reports_to: command}"))
    await site.activate("alert")
    assert re.search(r"<strong>Command</strong>.*</div><ul>\s*<li>.*<strong>Police<", await site.api("forms/207"))


async def test_the_radio_plan_and_the_schedule_show_what_is_in_force(open_site):
    site = await open_site(f"{PLAN}\nmeetings:\n  status: {{title: Status, every: 10h, leader: command}}\n")
    await site.activate("distress", "red")
    await site.api("radio", {"from": "vhf-16", "to": "vhf-6"})
    rows = await rows_of(site, "205")
    assert ["VHF 6", "VHF", "156.3", "Coast guard", "", "In use"] in rows
    assert ["VHF 16", "VHF", "156.8", "", "", "Replaced by VHF 6"] in rows
    assert [(row["Meeting"], row["Led by"]) for row in await table_of(site, "230")] == [("Status", "Command")] * 2


async def test_the_diary_has_every_entry_and_keeps_a_corrected_one_readable(site, monkeypatch):
    monkeypatch.setattr(filling, "ENTRIES_PER_READ", 3)
    await site.activate("alert")
    earlier = datetime.fromtimestamp(site.clock.now() + 60, UTC).isoformat()
    await site.clock.advance(minutes=20)
    wrong = await site.api("log", {"text": "Gate 2 shut", "why": "Smoke", "level": "unit", "unit": "Police"})
    right = await site.api("log", {"text": "Gate 3 shut", "corrects": wrong["seq"]})
    await site.api("log", {"text": "Mayor told", "at": earlier})
    assert [row["What"] for row in await table_of(site, "diary")] == list(map(guarded, await site.log()))
    notable = await table_of(site, "214")
    assert not any(row["What"].startswith("Sent the") for row in notable)
    assert [(row["What"], row["Why"], row["Remarks"]) for row in notable[-3:]] == [
        ("Gate 2 shut", "Smoke", f"Corrected by no. {right['seq']}"),
        ("Gate 3 shut", "", f"Corrects no. {wrong['seq']}"),
        ("Mayor told", "", "Reconstructed"),
    ]
    assert re.findall("<s>(.*?)</s>", await site.api("forms/214")) == ["Gate 2 shut", "Smoke"]


async def test_a_text_that_went_to_many_is_printed_once_and_is_whole_in_the_csv(site):
    await site.activate("alert")
    await site.api("messages", {"text": "Use gate 4", "roles": ["police"]})
    sent = [row for row in await table_of(site, "diary") if re.match("Sent .* SMS.*gate 4", row["What"], re.DOTALL)]
    page = await site.api("forms/diary")
    first, second = (re.search(f'"number">{row["No."]}<.*', page)[0] for row in sent)
    assert "Use gate 4" in first
    assert f"The same text as no. {sent[0]['No.']}<" in second


async def test_phone_numbers_need_a_coordinator(site):
    (anna,), viewer = site.phones("Anna"), await site.browser("viewer")
    incident = await site.activate("alert")
    await anna.replies("1")
    await site.api("reissues", {})
    await site.api("forms/205A", role="viewer", status=403)
    assert (await viewer.get(f"/incidents/{incident['id']}/forms/205a")).status_code == 403
    assert "Contact list" not in await words(viewer, f"/incidents/{incident['id']}/forms")
    for name in set(FORMS) - {"205a"}:
        assert anna.number not in await site.api(f"forms/{name}", role="viewer")
    for name in ("205a", "diary"):
        assert anna.number in await site.api(f"forms/{name}", role="coordinator")


async def test_users_text_stays_text(open_site):
    site = await open_site(PLAN.replace("command: Command", "command: <i>Command"), ROSTER.replace("Ek", "<i>Ek"))
    await site.activate("alert", text="<i>Fire")
    await site.phones("Anna")[0].replies("1")
    await site.api("log", {"text": "=1+1"})
    for name in FORMS:
        assert "<i>" not in await site.api(f"forms/{name}")
    assert (await table_of(site, "214"))[-1]["What"] == "'=1+1"


async def test_an_unknown_form_or_format_is_refused_with_the_choices(site):
    await site.activate("alert")
    assert "205a, 211" in (await site.api("forms/999", status=404))["detail"]
    assert "html, csv" in (await site.api("forms/ics-203?format=json", status=422))["detail"]


@pytest.mark.parametrize(("hour", "group"), [(0, "250230 CEST OCT 26"), (1, "250230 CET OCT 26")])
def test_a_date_time_group_tells_the_repeated_hour_apart(hour, group):
    assert date_time_group(datetime(2026, 10, 25, hour, 30, tzinfo=UTC), "Europe/Oslo") == group
