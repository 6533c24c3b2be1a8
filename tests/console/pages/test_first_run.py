"""The link that creates the administrator, and the guide that follows."""

import asyncio
import re
from io import BytesIO

import pytest
from openpyxl import load_workbook

from config.refusals import Conflict
from console.cli.site.first_link import offer_link_if_new
from dispatcher.access.first_administrator import LINK_LASTS, NEW_FOR, create_link, is_new_site
from dispatcher.access.tokens import create_token
from dispatcher.access.users import add_user, list_users, remove_user
from dispatcher.store.plans import store_plan, versions_of
from policies.plan.reading import read_plan
from tests.console.web.test_sign_in import hasher  # noqa: F401
from tests.peers.daemon import PASSWORD
from tests.site.site import PLAN, ROSTER, Site

DRILL, OWN_PHONE = "/api/v1/first-run/drill", "+18085550142"


@pytest.fixture
async def empty(request, tmp_path):
    site = Site(f"sqlite:///{tmp_path}/tocsin.db", **getattr(request, "param", {}))
    await site.start()
    yield site
    await site.kill()


def new_link(site, replacing=True):
    return site.run(lambda work: create_link(work.tx, work.now, "test", replacing=replacing))


async def form_at(site, link):
    hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', (await site.http.get(link)).text)
    return dict(hidden) | {"name": "admin", "password": PASSWORD, "again": PASSWORD}


async def submit(site, form, **changes):
    return (await site.http.post("/sign-in/first", data=form | changes)).status_code


async def guided_admin(site):
    assert await submit(site, await form_at(site, await new_link(site))) == 303
    await site.load(PLAN, ROSTER)
    return await site.browser("admin")


async def test_a_link_survives_mistakes_and_works_once(empty):
    form = await form_at(empty, await new_link(empty))
    for mistake in ({"again": "another"}, {"password": "short", "again": "short"}, {"name": " "}):
        assert await submit(empty, form, **mistake) == 422
    assert [await submit(empty, form, csrf="0"), await submit(empty, form, link="guess")] == [403, 403]
    assert sorted(await asyncio.gather(submit(empty, form), submit(empty, form, name="Bo"))) == [303, 403]
    assert [user.role for user in await empty.run(lambda work: list_users(work.tx))] == ["admin"]
    with pytest.raises(Conflict, match="has users already"):
        await new_link(empty)


async def test_a_link_ends_when_replaced_or_old_or_once_there_was_a_user(empty):
    links = [await new_link(empty), await new_link(empty), await new_link(empty, replacing=False)]
    assert [(await empty.http.get(link)).status_code for link in links] == [403, 200, 200]
    form = await form_at(empty, links[-1])
    await empty.clock.advance(seconds=LINK_LASTS)
    assert await submit(empty, form) == 403

    form = await form_at(empty, await new_link(empty))
    await empty.run(lambda work: add_user(work.tx, "Bo", "viewer", None, work.now, "test"))
    await empty.run(lambda work: remove_user(work.tx, "Bo", work.now, "test"))
    assert await submit(empty, form) == 403


async def test_a_site_with_a_token_or_an_old_plan_prints_no_link(empty, capsys):
    await empty.run(lambda work: store_plan(work.tx, read_plan(PLAN), PLAN, work.now, "test"))
    await offer_link_if_new(empty.hub)
    assert "/sign-in/first?link=" in capsys.readouterr().out
    assert not await empty.run(lambda work: is_new_site(work.tx, work.now + NEW_FOR + 1))
    await empty.run(lambda work: create_token(work.tx, "desk", "viewer", work.now, "test"))
    await offer_link_if_new(empty.hub)
    assert "link=" not in capsys.readouterr().out


async def test_a_template_that_is_partly_filled_in_is_accepted(empty):
    admin = await guided_admin(empty)
    book = load_workbook(BytesIO((await admin.get("/api/v1/first-run/roster-template")).content))
    book.active["A3"], book.active["D3"] = "Kim Ek", "808-555-0143"
    book.save(sheet := BytesIO())
    refused = (await admin.post("/api/previews/roster/imports", content=sheet.getvalue())).text
    assert "name the country in the upload form" in refused
    shown = (await admin.post("/api/previews/roster/imports?region=US", content=sheet.getvalue())).text
    assert "+18085550143" in shown
    assert "A name is needed" not in shown


async def test_an_unanswered_drill_never_reaches_the_roster(empty):
    admin = await guided_admin(empty)
    assert (await admin.post(DRILL, json={"phone": "+12125550100"})).status_code == 422  # an example's
    drill = (await admin.post(DRILL, json={"phone": OWN_PHONE})).json()
    assert drill["drill"]
    assert drill["alarms"] == []
    assert (await admin.post(DRILL, json={"phone": OWN_PHONE})).status_code == 409
    await empty.clock.advance(minutes=60)
    await empty.restart()
    incidents = empty.hub.engine.state.incidents.values()
    assert {message.address for one in incidents for message in one.outbox.messages if message.people} == {OWN_PHONE}
    (latest,) = await empty.run(lambda work: work.state.plans.latest(work.tx))
    assert latest.source == PLAN
    assert len(await empty.run(lambda work: versions_of(work.tx, "port"))) == 1


@pytest.mark.parametrize("empty", [{"sandbox": None}], indirect=True)
async def test_with_no_provider_the_drill_is_answered_on_the_screen(empty):
    admin = await guided_admin(empty)
    assert "[twilio]" in (await admin.get("/")).text
    drill = (await admin.post(DRILL, json={})).json()
    link = re.search(r'href="(/a/[^"]+)"', (await admin.get("/")).text)[1]
    await empty.http.post(link, data={"answer": "coming"})
    assert (await admin.post(f"/api/v1/incidents/{drill['id']}/stand-down", json={})).status_code == 200
    shown = (await admin.get("/")).text.partition('id="guide-drill"')[2]
    assert all(words in shown for words in ("Done", "Your answer counted", "Nothing is sent"))
    for page in ("", "/log", "/forms/report"):
        assert (await admin.get(f"/incidents/{drill['id']}{page}")).status_code == 200


async def test_the_guide_gives_way_to_an_incident_and_can_be_closed(empty):
    async def is_shown(browser):
        return 'id="guide"' in (await browser.get("/")).text

    admin = await guided_admin(empty)
    assert [await is_shown(admin), await is_shown(await empty.browser("operator"))] == [True, False]
    assert (await admin.get("/api/v1/first-run/roster-template")).content.startswith(b"PK")
    situation = {"plan": "port", "stage": "alert", "colour": "green", "location": "quay", "drill": False}
    incident = (await admin.post("/api/v1/incidents", json=situation)).json()
    assert not await is_shown(admin)
    await admin.post(f"/api/v1/incidents/{incident['id']}/stand-down", json={})
    assert await is_shown(admin)
    await admin.post("/api/v1/first-run/dismissal")
    assert not await is_shown(admin)
    assert (await admin.post(DRILL, json={})).status_code == 409
