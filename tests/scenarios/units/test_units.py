"""Units: their crews, their statuses by hand and by radio, and the forms that list them."""

import json
from itertools import count

import pytest

from console.cli.output.terminal import console
from console.cli.output.units import units_and_duties
from policies.units import unit_reports
from tests.console.pages.reading import words
from tests.console.records.exports import rows_of
from tests.site.boats import BOAT_PLAN, BOAT_ROSTER

_ids = count()


@pytest.fixture
async def site(open_site):
    site = await open_site(BOAT_PLAN, BOAT_ROSTER)
    yield site
    site.skip_traffic()


async def unit(site, call_sign="Rescue 1", incident=None):
    return next(one for one in (await site.read(incident))["units"] if one["call_sign"] == call_sign)


async def radio(site, status, topic="in/unit", **fields):
    report = {"id": f"gw-{next(_ids)}", "incident": site.incident["ref"], "call_sign": "rescue  1", "status": status}
    await site.inbound.report(topic, json.dumps(report | fields).encode())
    await site.settle()


async def screens(site):
    """The board, the wall and the terminal."""
    browser = await site.browser("viewer")
    with (screen := console()).capture() as terminal:
        screen.print(*units_and_duties(await site.read()))
    pages = [await words(browser, address) for address in (f"/incidents/{site.incident['id']}", "/wall")]
    return [text.casefold() for text in (*pages, terminal.get())]


async def test_a_unit_is_shown_as_going_only_while_its_crew_has_said_so(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.replies("1")
    assert [(await unit(site))[key] for key in ("crewed", "order")] == [True, "stand-by"]
    for shown in await screens(site):
        assert ("crew stands by" in shown, "crewed" in shown, "command van" in shown) == (True, False, False)

    await site.api("changes", {"stage": "alert"})
    assert [(await unit(site))[key] for key in ("crewed", "order")] == [False, "go"]
    await finn.replies("1")
    assert all("✓ crewed" in shown for shown in await screens(site))
    await finn.replies("2")
    assert [(one["role"], one["reason"]) for one in (await unit(site))["lacking"]] == [("boat", "short")]
    assert not any("✓ crewed" in shown for shown in await screens(site))


async def test_a_role_that_is_not_called_leaves_its_unit_without_a_crew(site):
    await site.activate("watch")
    await site.phones("Anna")[0].replies("1")
    van = await unit(site, "Van 1")
    assert (van["crewed"], [one["reason"] for one in van["lacking"]]) == (False, ["not_called"])


async def test_statuses_by_hand_are_logged_and_reach_the_forms(site):
    await site.activate("alert", location="sea")
    await site.phones("Finn")[0].replies("1")
    await site.api("unit-statuses", {"unit": "sea rescue", "status": "En route", "size": 4}, role="coordinator")
    await site.clock.advance(60)
    await site.api("units", {"call_sign": "=Magni", "kind": "<b>tug", "size": 3}, role="coordinator")
    await site.api("unit-statuses", {"unit": "lifeboat", "status": "on-scene"})
    assert await site.log("unit") == [
        "Sea Rescue (Rescue 1) is en route, 4 aboard (entered for it)",
        "=Magni has checked in, <b>tug, 3 aboard (entered for it)",
        "Sea Rescue (Rescue 1) is on scene (entered for it)",
    ]
    assert all("<b>tug" in shown for shown in await screens(site))

    check_ins = {row[0]: row[1:] for row in await rows_of(site, "211") if row}
    kind, call_sign, size, checked_in, on_scene, checked_out, status = check_ins["Sea Rescue"]
    assert (kind, call_sign, size, checked_out, status) == ("RIB", "Rescue 1", "4", "", "On scene")
    assert checked_in < on_scene == check_ins["'=Magni"][3]
    resources = {row[0]: row[1:4] for row in await rows_of(site, "215") if row}
    counts = [resources[name] for name in ("Sea Rescue (Rescue 1)", "Command van (Van 1)", "'=Magni")]
    assert counts == [["1", "1", "0"], ["1", "0", "1"], ["0", "1", "0"]]
    assert "Coast guard" not in resources, "it is only informed"


async def test_bad_entries_are_refused_with_their_cause(site, monkeypatch):
    await site.activate("alert", location="sea")
    assert (await site.invalid("units", {"call_sign": "Magni"}))[0] == "kind"
    for call_sign in (" ", "x" * 61):
        assert (await site.invalid("units", {"call_sign": call_sign, "kind": "tug"}))[0] == "call_sign"
    assert (await site.invalid("unit-statuses", {"unit": "van", "status": "sunk"}))[0] == "status"
    assert (await site.invalid("unit-statuses", {"unit": "van", "status": "available", "size": -1}))[0] == "size"
    assert "not checked in" in await site.conflict("unit-statuses", {"unit": "van", "status": "checked_out"})
    await site.api("unit-statuses", {"unit": "Magni", "status": "available"}, status=404)
    await site.api("units", {"call_sign": "Van 1"}, role="viewer", status=403)
    assert await site.log("unit") == []

    monkeypatch.setattr(unit_reports, "MAX_UNPLANNED", 1)
    for kind in ("tugg", "tug"):
        await site.api("units", {"call_sign": "Magni", "kind": kind})
    await site.api("units", {"call_sign": "command van"})
    assert [one["kind"] for one in (await site.read())["units"] if one["status"]] == ["van", "tug"]
    assert "1 units besides" in await site.conflict("units", {"call_sign": "Haki", "kind": "tug"})


async def test_repeats_and_late_reports_from_a_gateway_change_nothing(site):
    await site.activate("alert", location="sea")
    await site.clock.advance(60)
    await radio(site, "en_route", id="first", at="2027-01-15T08:00:10Z")
    await radio(site, "on_scene", at="2027-01-15T08:00:30Z")
    await radio(site, "on_scene", at="2027-01-15T08:00:50Z")
    await site.restart()
    await radio(site, "en_route", id="first")
    await radio(site, "available", at="2027-01-15T08:00:40Z")
    standing = await unit(site)
    assert (standing["status"], standing["on_scene_at"][11:19]) == ("on_scene", "08:00:30")
    assert await site.log("unit") == [
        "Sea Rescue (Rescue 1) is en route (radio)",
        *["Sea Rescue (Rescue 1) is on scene (radio)"] * 2,
        "Not applied, since a later status stands: Sea Rescue (Rescue 1) is available (radio)",
    ]
    await radio(site, None, "in/answer", answer="available")
    assert (await unit(site))["status"] == "available"
    assert await site.strength("boat") == "0/1 calling"


async def test_an_unknown_call_sign_adds_a_unit_only_with_its_kind(site):
    await site.activate("alert", location="sea")
    await radio(site, "on_scene", call_sign="Magni")
    assert (len(await site.alarms("unclear_reply")), await site.log("unit")) == (1, [])
    await radio(site, "en_route", call_sign="Magni", kind="tug", size=3)
    await radio(site, "on_scene", call_sign="MAGNI")
    assert [(await unit(site, "Magni"))[key] for key in ("kind", "size", "status")] == ["tug", 3, "on_scene"]


async def test_a_drill_and_a_live_incident_keep_their_reports_apart(site):
    live = await site.activate("alert", location="sea")
    await radio(site, "available", "drill/in/unit")
    assert (await unit(site))["status"] is None
    await radio(site, "on_scene")
    await site.activate("alert", location="sea", drill=True)
    await radio(site, "available")
    assert (await unit(site))["status"] is None
    await radio(site, "en_route", "drill/in/unit")
    assert [(await unit(site, incident=one))["status"] for one in (live, None)] == ["on_scene", "en_route"]


async def test_a_unit_is_at_work_in_one_live_incident(site):
    first = await site.activate("alert", location="sea")
    await radio(site, "on_scene")
    second = await site.activate("alert", location="sea")
    assert (await unit(site))["committed_to"] == first["ref"]
    await radio(site, "en_route")
    await site.restart()
    left = await unit(site, incident=first)
    assert (left["status"], left["left_for"]) == ("checked_out", second["ref"])


async def test_nothing_is_on_scene_after_a_move_and_a_unit_can_finish_after_the_stand_down(site):
    await site.activate("alert", location="sea")
    await radio(site, "on_scene")
    await site.api("changes", {"location": "quay"})
    assert [(await unit(site))[key] for key in ("status", "displaced")] == ["checked_in", True]
    await site.api("stand-down", {})
    await site.conflict("unit-statuses", {"unit": "lifeboat", "status": "en_route"})
    await radio(site, "available")
    assert (await unit(site))["status"] == "available"


@pytest.mark.parametrize("fields", [{}, {"incident": "Z99"}, {"size": "many"}])
async def test_a_units_call_for_help_wakes_someone_even_if_the_report_is_faulty(site, fields):
    await site.activate("alert", location="sea")
    await radio(site, "need_help", **fields)
    assert "Sea Rescue" in site.phones("Jon")[0].gets_sms().text
