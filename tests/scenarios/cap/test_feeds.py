"""Following a feed that is served on loopback."""

import asyncio
import gzip
from contextlib import asynccontextmanager
from functools import partial
from types import SimpleNamespace

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from adapters.cap import fetching
from adapters.cap.following import feeds_of
from config.cap_settings import MAX_CAP_BYTES, CapSettings
from console.cli.site.feed_findings import feed_findings, probe_feeds
from dispatcher.commands.agency_feeds import list_feeds
from tests.site.alerts import CAP_PLAN, alert, atom, info


@asynccontextmanager
async def serving():
    served = SimpleNamespace(pages={}, asked=[])

    async def answer(request):
        page = served.pages.get(request.path, web.Response(status=503))
        if isinstance(page, asyncio.Event):
            await page.wait()
        if isinstance(page, str):
            tag = f'"{hash(page)}"'
            is_same = request.headers.get("If-None-Match") == tag
            page = web.Response(status=304) if is_same else web.Response(text=page, headers={"ETag": tag})
        served.asked.append((request.path, page.status))
        return page

    async with RawTestServer(answer) as server:
        served.url, served.host = str(server.make_url("/feed?key=hunter2")), f"127.0.0.1:{server.port}"
        yield served


@pytest.fixture
async def agency():
    async with serving() as served:
        yield served


def feed_of(agency, **settings):
    return feeds_of(CapSettings(feeds=agency.url, **settings))[0]


def entry(link, updated="1"):
    return f'<updated>{updated}</updated><link type="text/html" href="/page"/><link href="{link}"/>'


async def test_entries_are_taken_once_tried_again_and_read_anew_when_they_change(open_site, agency):
    site, feed = await open_site(CAP_PLAN), feed_of(agency)

    async def proposed():
        await feed.poll(site.hub.engine)
        texts = sorted(one["activation"]["text"] for one in (await site.api("/cap/proposals"))["proposals"])
        site.skip_traffic()
        return texts

    ended = [alert("s1", info("Surge")), alert("s2", kind="Cancel", cites="s1")]
    agency.pages |= {"/feed": atom(entry("a"), entry("b"), entry("s1"), entry("s2"))}
    agency.pages |= {"/b": alert("b", info(headline="B")), "/s1": ended[0], "/s2": ended[1]}
    assert await proposed() == ["B"]
    assert "1 of 4 entries gave no alert" in (await (await site.browser("viewer")).get("/alerts")).text
    agency.pages["/a"], agency.asked = alert("a", info(headline="A")), []
    assert await proposed() == ["A", "B"]
    assert agency.asked == [("/feed", 304), ("/a", 200)]
    assert (await site.api("/cap", content=agency.pages["/a"]))["outcome"] == "repeat"
    agency.pages |= {"/feed": atom(entry("a", "2")), "/a": alert("a", info(headline="A, corrected"))}
    assert await proposed() == ["A, corrected", "B"]
    assert (await site.api("/incidents"))["incidents"] == []


async def test_a_feed_that_stays_unreadable_wakes_someone_until_it_is_read_or_removed(open_site, agency):
    site, feed = await open_site(CAP_PLAN), feed_of(agency)
    for is_removed in (False, True):
        agency.pages.clear()
        await feed.poll(site.hub.engine)
        await site.clock.advance(minutes=5)
        assert await site.api("/alarms") == {"alarms": []}
        await feed.poll(site.hub.engine)
        await site.clock.advance(60)
        site.phones("Jon")[0].is_woken("not coming in", "HTTP 503")
        assert "hunter2" not in str([site.diagnostics, await site.api("/alarms")])
        agency.pages["/feed"] = atom()
        await (site.run(partial(list_feeds, names={})) if is_removed else feed.poll(site.hub.engine))
        assert await site.api("/alarms") == {"alarms": []}


async def test_the_page_says_in_the_readers_language_why_a_feed_cannot_be_read(open_site, agency):
    site = await open_site(CAP_PLAN)
    await feed_of(agency).poll(site.hub.engine)
    page = await (await site.browser("viewer")).get("/alerts", headers={"Accept-Language": "de"})
    assert "Der Server antwortete mit HTTP 503" in page.text


async def test_links_and_redirects_leave_the_feeds_host_only_if_listed(agency):
    async with serving() as other:
        other.pages["/a"] = alert()
        for hosts, count in (((), 0), (other.host, 2)):
            away = f"http://{other.host}/a"
            moved = web.Response(status=302, headers={"Location": away})
            agency.pages |= {"/feed": atom(entry(away), entry("moved")), "/moved": moved}
            feed = feed_of(agency, hosts=hosts)
            assert len(await feed.read()) == len(other.asked) == count
            assert ("not in cap.hosts" in str(feed.trouble)) == (not hosts)


async def test_doctor_names_the_limit_that_a_feed_passes(agency, monkeypatch):
    packed = gzip.compress(b" " * (MAX_CAP_BYTES + 1))
    for page, cause in [
        (web.Response(body=packed, headers={"Content-Encoding": "gzip"}), "too large"),
        (" " * (MAX_CAP_BYTES + 1), "too large"),
        (atom(*[""] * 1001), "limit is 1,000"),
        ("<html/>", "root element is 'html'"),
        (asyncio.Event(), "No complete answer"),
    ]:
        agency.pages["/feed"] = page
        if isinstance(page, asyncio.Event):
            monkeypatch.setattr(fetching, "TIMEOUT", 0.02)
        ((verdict, words),) = feed_findings(await probe_feeds(CapSettings(feeds=agency.url)), has_rules=True)
        assert (verdict, cause in words) == ("FAIL", True), words


@pytest.mark.parametrize("joined", ["{},{}", "{}, {}", "{}\n{}", '["{}", "{}"]'])
def test_a_variable_may_list_feeds(joined):
    urls = ["https://a.example.org/feed?area=1,2", "https://b.example.org/feed"]
    assert list(map(str, CapSettings(feeds=joined.format(*urls)).urls)) == urls
