from channels.wording.segments import count_segments
from tests.console.records.exports import rows_of
from tests.site.site import PLAN


async def test_the_report_times_the_roles_and_counts_what_was_sent(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    for phone in (bo, anna, cia):
        await site.clock.advance(seconds=20)
        await phone.replies("1")
    await bo.gets_sms().is_reported("delivered")
    await site.api("stand-down", {})
    report = await site.api("forms/report?format=json")
    assert (report["seconds_to_first_answer"], report["seconds_to_all_filled"]) == (20, 60)
    assert [(one["role"], one["seconds_to_first_answer"], one["seconds_to_fill"]) for one in report["roles"]] == [
        ("command", 40, 40),
        ("police", 20, 60),
    ]
    assert [one["kind"] for one in report["milestones"]] == ["activation", "all_filled", "stand_down"]
    assert [(one["channel"], one["people_reached"]) for one in report["reach"]] == [
        ("sms", 3),
        ("voice", 0),
        ("email", 2),
    ]
    texts = [sent.text for sent in site.carrier.sent if sent.channel == "sms"]
    assert report["segments_sent"] == sum(map(count_segments, texts)) > 0
    assert report["never_reached"] == []
    rows = await rows_of(site, "report")
    assert ["All promised after", "0:01:00"] in rows
    assert ["All posts manned after", "Not recorded"] in rows


async def test_posts_are_manned_when_people_are_present_and_not_when_they_promise(site):
    await site.activate("alert")
    for answer in ("coming", "arrived"):
        for phone in site.phones("Anna", "Bo", "Cia"):
            await site.clock.advance(seconds=20)
            await site.api("answers", {"person": phone.id, "answer": answer})
    report = await site.api("forms/report?format=json")
    assert (report["seconds_to_all_filled"], report["seconds_to_all_manned"]) == (60, 120)
    assert [(one["seconds_to_fill"], one["seconds_to_manned"]) for one in report["roles"]] == [(20, 80), (60, 120)]
    assert ["All posts manned after", "0:02:00"] in await rows_of(site, "report")


async def test_someone_whose_sms_failed_and_who_did_not_pick_up_was_never_reached(site):
    (cia,) = site.phones("Cia")
    site.carrier.receipts = False
    await site.activate("alert")
    await cia.gets_sms().is_reported("failed", reason="No such number")
    await cia.gets_call().is_reported("unanswered")
    report = await site.api("forms/report?format=json")
    assert [(one["name"], one["why"]) for one in report["never_reached"]] == [
        ("Cia Holm", "SMS: No such number; voice: not picked up")
    ]
    async with await site.browser("admin") as browser:
        browser.cookies.set("tocsin_language", "de")
        german = (await browser.get(f"/api/v1/incidents/{site.incident['id']}/forms/report?format=json")).json()
    (unreached,) = german["never_reached"]
    assert unreached["why"] == report["never_reached"][0]["why"]
    assert "No such number" in unreached["local_why"]
    assert "not picked up" not in unreached["local_why"]
    assert [(one["people_tried"], one["people_reached"]) for one in report["reach"][:2]] == [(3, 2), (1, 0)]
    assert (report["seconds_to_first_answer"], report["seconds_to_all_filled"]) == (None, None)


async def test_a_role_called_later_is_timed_from_its_own_call(site):
    (hans,) = site.phones("Hans")
    await site.activate("watch")
    await site.clock.advance(minutes=1)
    await site.api("roles", {"role": "hospital"})
    await site.clock.advance(seconds=15)
    await hans.replies("1")
    hospital = (await site.api("forms/report?format=json"))["roles"][-1]
    assert (hospital["seconds_to_first_answer"], hospital["seconds_to_fill"]) == (15, 15)


async def test_missed_status_calls_are_listed(open_site):
    site = await open_site(f"{PLAN}\nstatus_calls:\n  check: {{title: Check, every: 10m, roles: [command]}}\n")
    await site.activate("watch")
    await site.phones("Anna")[0].replies("1")
    await site.clock.advance(minutes=16)
    (missed,) = (await site.api("forms/report?format=json"))["missed_status_calls"]
    assert (missed["title"], missed["role"], missed["cleared_at"]) == ("Check", "command", None)


async def test_the_report_lists_the_replies_that_needed_confirming_and_what_they_meant(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert", drill=True)
    for phone, text in [(anna, "saddling up"), (bo, "1"), (bo, "=Which gate?"), (anna, "1"), (cia, "hm"), (cia, "2")]:
        await site.clock.advance(10)
        await phone.replies(text)
    await site.api("stand-down", {})
    replies = (await site.api("forms/report?format=json"))["queried_replies"]
    assert [(one["name"], one["text"], one["meant"]) for one in replies] == [
        ("Anna Ek", "saddling up", "coming"),
        ("Bo Lind", "=Which gate?", None),
        ("Cia Holm", "hm", "declined"),
    ]
    listed = [row[1:4] for row in await rows_of(site, "report") if row[1:2] in (["Anna Ek"], ["Bo Lind"])]
    assert listed == [["Anna Ek", "saddling up", "Coming"], ["Bo Lind", "'=Which gate?", "Never confirmed"]]
