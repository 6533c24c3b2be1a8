import html
import re

from console.pages.incidents import listing
from tests.console.pages.reading import words


async def test_an_empty_front_page_offers_activation_only_to_operators(site):
    operator, viewer = await site.browser("operator"), await site.browser("viewer")
    assert "No incident is active" in await words(operator, "/")
    assert 'class="button primary" href="/activate"' in (await operator.get("/")).text
    assert "/activate" not in (await viewer.get("/")).text


async def test_an_active_incident_shows_its_strength_and_alarms_and_then_joins_the_past(site):
    viewer, (anna,) = await site.browser("viewer"), site.phones("Anna")
    ref = (await site.activate("alert", text="<b>Fire</b>"))["ref"]
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    site.skip_traffic()
    figures = "Places promised 1 / 3 Present 0 Alarms 0"
    assert f"{ref} LIVE ALERT · GREEN · North quay <b>Fire</b> {figures}" in await words(viewer, "/")
    await site.api("stand-down", {})
    site.skip_traffic()
    assert re.search(f"No incident is active .* Past incidents and tests .* {ref} LIVE", await words(viewer, "/"))


async def test_past_incidents_come_a_page_at_a_time(site, monkeypatch):
    monkeypatch.setattr(listing, "PAST_PER_PAGE", 1)
    viewer = await site.browser("viewer")
    for text in ("Earlier", "Later"):
        await site.activate("watch", text=text)
        await site.api("stand-down", {})
    site.skip_traffic()
    first = (await viewer.get("/")).text
    second = await words(viewer, "/" + re.search(r'href="(\?before=\d+)"', first)[1])
    assert ("Later" in first, "Earlier" in first, "Later" in second, "Earlier" in second) == (True, False, False, True)


async def test_the_pages_of_the_log_hold_every_entry_in_full(site, monkeypatch):
    monkeypatch.setattr(listing, "ENTRIES_PER_PAGE", 2)
    viewer = await site.browser("viewer")
    address = f"/incidents/{(await site.activate('alert', text='<i>Smoke</i> ' * 30))['id']}/log"
    site.skip_traffic()
    shown, link = "", ""
    while link is not None:
        shown += await words(viewer, address + link)
        found = re.search(r'href="([^"]+)">Next', (await viewer.get(address + link)).text)
        link = found and html.unescape(found[1])
    log = await site.log()
    assert len(log) > 2
    assert [text for text in log if " ".join(text.split()) not in shown] == []


async def test_texts_from_strangers_are_shown_to_coordinators_only(site):
    await site.api("/sandbox/texts", {"phone": "+46701740699", "text": "<script>who?</script>"})
    shown = await words(await site.browser("coordinator"), "/texts")
    assert "Not on the roster +46701740699" in shown
    assert "<script>who?</script>" in shown
    assert (await (await site.browser("viewer")).get("/texts")).status_code == 403
