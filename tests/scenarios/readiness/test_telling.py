"""The `readiness.tell` role hears of a shortfall once, and again when it ends."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.site.site import PLAN, ROSTER

TELLING = PLAN + "readiness: {tell: chief}\n"
DEPUTY = "Kim Ek,chief,2,+46701740650,,Harbour,\n"


@pytest.fixture
async def site(open_site):
    return await open_site(TELLING, ROSTER + DEPUTY)


async def look(site):
    await site.hub.shortfall_watch.look()
    await site.settle()


async def away(site, *names, until="2027-01-18", **more):
    for phone in site.phones(*names):
        await site.api("/roster/absences", {"person": phone.id, "until": until, **more})
    await look(site)


async def test_shortfalls_share_a_text_and_are_told_once_and_when_they_end(site):
    (jon,) = site.phones("Jon")
    await look(site)
    jon.gets_nothing()
    await away(site, "Hans", "Ida", "Anna", "Eva", until="2027-01-15T08:30")
    jon.gets_sms("Not a call-out", "Too few people now: Command 0/1; Coast guard 0/1; Hospital 0/1; Scout 0/1")
    await site.restart()
    await look(site)
    jon.gets_nothing()
    await site.clock.advance(minutes=30)
    await look(site)
    jon.gets_sms("Enough people now: Command; Coast guard; Hospital; Scout")
    assert (await site.api("/incidents"))["incidents"] == []


async def test_a_coming_shortfall_is_told_ahead_and_again_only_if_it_comes_sooner(site):
    (jon,) = site.phones("Jon")
    await away(site, "Hans", until="2027-01-23", **{"from": "2027-01-22T08:10"})
    jon.gets_nothing()
    await site.clock.advance(minutes=11)
    await look(site)
    jon.gets_sms("Too few people from: 2027-01-22 08:10 Hospital 0/1")
    await away(site, "Hans", until="2027-01-15T08:40", **{"from": "2027-01-15T08:20"})
    jon.gets_sms("2027-01-15 08:20 Hospital 0/1")
    await site.clock.advance(minutes=10)
    await look(site)
    jon.gets_nothing()
    await site.clock.advance(minutes=20)
    await look(site)
    jon.gets_sms("Enough people now: Hospital", "from: 2027-01-22 08:10")


async def test_toggling_is_no_flood_and_the_last_word_comes_right(site):
    (jon,) = site.phones("Jon")
    for _ in range(5):
        await away(site, "Hans")
        await away(site, "Hans", until=None)
    for words in ("Too few", "Enough", "Too few"):
        jon.gets_sms(words)
    jon.gets_nothing()
    await site.clock.advance(minutes=15)
    await look(site)
    jon.gets_sms("Enough")


async def test_it_waits_for_somebody_who_is_not_away(site):
    jon, kim = site.phones("Jon", "Kim")
    await away(site, "Jon", "Kim", "Hans")
    assert "Nobody is told of shortfalls" in (await (await site.browser("viewer")).get("/readiness")).text
    await away(site, "Kim", until=None)
    kim.gets_sms("Hospital 0/1")
    jon.gets_nothing()


async def test_a_text_that_fails_is_shown_and_wakes_nobody(site):
    (jon,) = site.phones("Jon")
    site.carrier.spoil("sms", jon.number, Refused("No such number"))
    await away(site, "Hans")
    await site.clock.advance(minutes=5)
    assert "did not get the news of a shortfall" in (await (await site.browser("viewer")).get("/readiness")).text


@pytest.mark.parametrize("words", ["yes", "ok", "no"])
async def test_a_reply_to_it_is_no_answer_to_a_call_out(open_site, words):
    site = await open_site(PLAN + "readiness: {tell: boat}\n", ROSTER)
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    finn.gets_sms("WATCH")
    await away(site, "Hans")
    finn.gets_sms("Hospital 0/1")
    await site.restart()
    await look(site)
    await finn.replies(words)
    assert await finn.state() not in ("coming", "declined")
    finn.gets_sms("1=coming")
    await finn.replies("1")
    assert await finn.state() == "coming"
    await look(site)


async def test_a_call_out_does_not_wait_behind_it(open_site):
    site = await open_site(PLAN + "readiness: {tell: boat}\n", ROSTER)
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Deferred("Busy", 20))
    await away(site, "Hans")
    await site.activate("watch", location="sea")
    finn.gets_sms("WATCH")
    await site.clock.advance(20)
    finn.gets_sms("Hospital 0/1")
