"""Refusals, alarms and the log's own entries in the reader's language, with the API's English beside them."""

import pytest

from console.web.translations import LANGUAGE_COOKIE
from tests.console.api.asking import ALERT
from tests.console.pages.reading import words


async def reader(site, role="admin"):
    browser = await site.browser(role)
    browser.cookies.set(LANGUAGE_COOKIE, "is")
    return browser


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        ({"plan": "port", "drill": False}, "stage: Field required"),
        (ALERT | {"color": "red"}, "color: no such field"),
        (ALERT | {"position": [91, 0]}, "position.0: Input should be less than or equal to 90"),
    ],
)
async def test_a_bad_body_is_explained_in_both_languages(site, body, detail):
    browser = await site.browser("operator")
    english = (await browser.post("/api/v1/incidents", json=body)).json()
    icelandic = (await browser.post("/api/v1/incidents", json=body, headers={"Accept-Language": "is"})).json()
    assert english["detail"] == english["local_detail"] == icelandic["detail"] == detail
    assert icelandic["local_detail"] != detail
    assert icelandic["local_detail"].startswith(detail.split()[0])


async def test_a_page_is_refused_in_the_readers_language(site):
    browser = await reader(site, "viewer")
    refusal = (await browser.get("/api/v1/texts")).json()
    page = (await browser.get("/texts")).text
    assert (refusal["local_detail"] in page, refusal["detail"] in page) == (True, False)


async def test_the_logs_own_entries_are_translated_and_what_people_wrote_is_not(site):
    incident = await site.activate("alert")
    await site.api("log", {"text": "Stand down"})
    await site.api("stand-down", {})
    browser, address = await reader(site), f"/incidents/{incident['id']}"
    entries = {one["kind"]: one for one in (await browser.get(f"/api/v1{address}/log")).json()["entries"]}
    assert entries["note"]["local_text"] == "Stand down"
    for page in ("", "/log", "/forms/214", "/forms/diary", "/forms/report"):
        shown = await words(browser, address + page)
        assert (entries["stand_down"]["local_text"] in shown, entries["stand_down"]["text"] in shown) == (True, False)
    audit = (await browser.get("/api/v1/audit")).json()["entries"]
    assert audit[0]["local_text"] != audit[0]["text"]
    site.skip_traffic()


async def test_an_alarm_is_translated_and_its_quote_is_not(site):
    incident = await site.activate("alert")
    await site.api("/sandbox/texts", {"phone": "+46701740699", "text": "Who is this?"})
    browser = await reader(site)
    for address in ("/api/v1/alarms", f"/api/v1/incidents/{incident['id']}"):
        (alarm,) = (await browser.get(address)).json()["alarms"]
        assert alarm["local_text"] != alarm["text"]
        assert alarm["local_text"].endswith("“+46701740699: Who is this?”")
    site.skip_traffic()
