"""The site's alarms lead every page, once."""

import re

from tests.console.pages.reading import words
from tests.site.alerts import CAP_PLAN, alert

PAGES = (
    "/",
    "/activate",
    "/alerts",
    "/phones",
    "/plans",
    "/plans/port",
    "/providers",
    "/readiness",
    "/roster",
    "/wall",
)


async def acknowledge_buttons(browser, address):
    return re.findall(r'data-api="(/alarms/[^"]+/acknowledge)"', (await browser.get(address)).text)


async def test_a_call_for_help_that_outlives_its_incident_is_on_every_page_until_acknowledged(site):
    admin, (anna,) = await site.browser("admin"), site.phones("Anna")
    await site.activate("watch")
    await site.api("answers", {"person": anna.id, "answer": "arrived"})
    await site.api("statuses", {"person": anna.id, "status": "need_help", "text": "<b>Trapped</b>"})
    await site.api("stand-down", {})
    site.skip_traffic()
    for address in (*PAGES, "/site-banner"):
        assert "Anna Ek NEEDS HELP <b>Trapped</b>" in await words(admin, address), address
    assert 'tocsin_open_alarms{kind="need_help",mode="live"} 1.0' in (await site.http.get("/metrics")).text
    assert "NEEDS HELP" not in await words(site.http, "/sign-in")
    assert await acknowledge_buttons(await site.browser("viewer"), "/plans") == []
    assert await acknowledge_buttons(admin, "/wall") == []

    (button,) = await acknowledge_buttons(await site.browser("coordinator"), "/plans")
    await site.api(button, {}, role="coordinator")
    assert "NEEDS HELP" not in await words(admin, "/plans")


async def test_a_strangers_text_shows_once_however_many_incidents_have_it(site):
    viewer = await site.browser("viewer")
    for stage in ("watch", "alert"):
        await site.activate(stage)
    await site.api("/sandbox/texts", {"phone": "+46701740699", "text": "Who is this?"})
    site.skip_traffic()
    for address in ("/wall", f"/incidents/{site.incident['id']}"):
        assert (await words(viewer, address)).count("Unclear reply from someone who was not called") == 1
    assert (await words(viewer, "/")).count("Alarms 0") == 2


async def test_a_proposal_and_its_alarm_are_one_row(open_site):
    site = await open_site(CAP_PLAN)
    admin = await site.browser("admin")
    await site.api("/cap", content=alert())
    site.skip_traffic()
    for address in PAGES:
        shown = await words(admin, address)
        assert shown.count("waits for an operator") == 1, address
        assert "Storm at the quay Jon Borg woken at 08:00" in shown
    (button,) = await acknowledge_buttons(admin, "/")
    await site.api(button, {})
    assert "1 alert waits for an operator" in await words(admin, "/")
    assert await acknowledge_buttons(admin, "/") == []
