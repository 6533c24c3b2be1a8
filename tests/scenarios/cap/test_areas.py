"""A warning that is split by area, comes out of order, or outlives a plan."""

from itertools import permutations

import pytest
from sqlalchemy import delete

from dispatcher.store.schema import alert_documents
from tests.site.alerts import CAP_PLAN, HARBOUR_PLAN, OFFICE, alert, atom, info, surge

BOTH = alert("w1", surge("Harbour", "Fjord"), sent="07:30")


async def take(site, xml):
    taken = await site.api("/cap", content=xml)
    site.skip_traffic()
    return taken


async def active(site):
    return [one for one in (await site.api("/incidents"))["incidents"] if one["status"] == "active"]


def cancel(key, *areas, cites="w1", **options):
    return alert(key, *[surge(*areas, **options)] * bool(areas), kind="Cancel", cites=cites)


@pytest.mark.parametrize("plan", [HARBOUR_PLAN, HARBOUR_PLAN.replace(", covers: [64.5, -21.5]", "")], ids=["at", "any"])
async def test_only_a_cancel_for_our_place_stands_us_down(open_site, plan):
    site = await open_site(plan)
    await take(site, BOTH)
    assert (await take(site, cancel("w2", "Fjord")))["outcome"] == "ignored"
    assert len(await active(site)) == 1
    await site.restart()
    await take(site, cancel("w3", "Harbour", shapes=False))
    assert await active(site) == []


async def test_a_missing_link_joins_a_cancel_to_its_warning_in_any_order(open_site):
    site = await open_site(HARBOUR_PLAN)
    for n, order in enumerate(permutations(range(3))):
        update = alert(f"b{n}", surge("Harbour"), kind="Update", cites=f"a{n}", sent="07:40")
        messages = [alert(f"a{n}", surge("Harbour"), sent="07:30"), update, cancel(f"c{n}", cites=f"b{n}")]
        for index in order:
            await take(site, messages[index])
        assert (await active(site), (await site.api("/cap/proposals"))["proposals"]) == ([], []), order


async def test_a_warning_that_was_stored_without_its_areas_is_followed(open_site):
    site = await open_site(HARBOUR_PLAN)
    await take(site, BOTH)
    await site.run(lambda work: work.tx.execute(delete(alert_documents)))
    await take(site, cancel("w2", "Fjord"))
    assert len(await active(site)) == 1
    await take(site, cancel("w3", "Harbour"))
    assert await active(site) == []


async def test_a_warning_repeated_after_a_reload_starts_no_second_incident(open_site):
    site = await open_site(HARBOUR_PLAN)
    await take(site, BOTH)
    await site.load(HARBOUR_PLAN.replace("Ferry accident", "Ferry trouble"))
    assert (await take(site, BOTH))["outcome"] == "repeat"
    assert "active there already" in (await take(site, alert("x1", surge("Harbour"))))["reason"]
    assert len(await active(site)) == 1


async def test_the_text_has_the_onset_in_the_plans_zone_and_the_xml_stays_text(open_site):
    site = await open_site(HARBOUR_PLAN.replace("Atlantic/Reykjavik", "Europe/Oslo"))
    more = "<onset>2027-01-17T18:00:00-00:00</onset><description>2 m.</description>"
    more += "<instruction>Moor</instruction><instruction>Leave</instruction>"
    xml = alert("w1", surge("Harbour", headline="Surge", more=more))
    number = (await site.api("/cap", content=xml))["number"]
    site.phones("Anna")[0].gets_sms("Surge. From 2027-01-17 19:00. 2 m. Moor. Leave")
    site.skip_traffic()
    kept = await (await site.browser("viewer")).get(f"/api/v1/cap/alerts/{number}/xml")
    assert (kept.text, kept.headers["content-type"]) == (xml, "text/plain; charset=utf-8")


async def test_an_unreadable_area_is_named_and_past_meets_only_a_rule_that_asks_for_it(open_site):
    site = await open_site(
        HARBOUR_PLAN + "    - {match: {event: Quake, urgency: past}, stage: watch, colour: red, location: sea}\n"
    )
    broken = alert("w1", surge("Harbour").replace("65,-22", "65,west"))
    assert "area 'Harbour' cannot be read" in (await take(site, broken))["reason"]
    for part, outcome in ((info("Quake"), "proposed"), (surge("Harbour"), "ignored")):
        assert (await take(site, alert(outcome, part.replace("Expected", "Past"))))["outcome"] == outcome
    other = alert("x1", info("Landslide", "Minor").replace("Expected", "Past"))
    assert (await take(site, other))["reason"] == "No rule of any plan meets it"


async def test_a_posted_feed_is_weighed_as_a_whole(open_site):
    site = await open_site(CAP_PLAN)
    entries = [f"<content>{xml}</content>" for xml in (BOTH, cancel("w2"), alert("x1"))]
    taken = await take(site, atom(*entries, '<link href="http://127.0.0.1/a.xml"/>'))
    assert (taken["identifier"], taken["outcome"], taken["incidents"]) == ("x1", "proposed", [])
    assert taken["skipped"] == ["Entry 4: A link leads to 127.0.0.1, which is not in cap.hosts"]
    assert "gave no alert" in (await site.api("/cap", content=atom(), status=422))["detail"]


TWO_PLACES = HARBOUR_PLAN + (
    f"    - {{match: {{sender: {OFFICE}, area: Fjord}}, stage: watch, colour: red, location: sea, automatic: true}}\n"
)


@pytest.mark.parametrize("is_added_later", [False, True])
async def test_a_warning_over_two_of_our_places_is_followed_at_each(open_site, is_added_later):
    site = await open_site(TWO_PLACES)
    if is_added_later:
        await take(site, alert("w0", surge("Fjord"), sent="07:20"))
    await take(site, alert("w1", surge("Harbour", "Fjord"), kind="Update", cites="w0", sent="07:30"))
    assert len({one["location"] for one in await active(site)}) == 2
    await site.restart()
    await take(site, cancel("w2", "Harbour"))
    assert [one["location"] for one in await active(site)] == ["sea"]


async def test_each_place_has_its_own_proposal_and_a_rule_for_anywhere_adds_none(open_site):
    anywhere = "    - {match: {event: Surge}, stage: watch, colour: green, location: sea}\n"
    site = await open_site((TWO_PLACES + anywhere).replace("automatic: true", "automatic: false"))
    first, _ = (await take(site, BOTH))["proposals"]
    await site.api(f"/cap/proposals/{first}/dismiss", {})
    (left,) = (await site.api("/alarms"))["alarms"]
    assert left["kind"] == "agency_proposal"
    assert len((await take(site, alert("x1", surge("Harbour"))))["proposals"]) == 1


@pytest.mark.parametrize("order", [1, -1])
async def test_a_cancel_from_another_sender_neither_ends_nor_forestalls_a_warning(open_site, order):
    site = await open_site(HARBOUR_PLAN)
    for xml in [BOTH, alert("x1", kind="Cancel", cites="w1", sender="other@example.org")][::order]:
        await take(site, xml)
    assert len(await active(site)) == 1
