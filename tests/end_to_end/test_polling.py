"""Against the Twilio imitation, with every webhook lost: the account itself is read back."""

import pytest

from tests.peers.loopback import until
from tests.peers.twilio import Twilio


@pytest.fixture
async def twilio():
    async with Twilio() as twilio:
        yield twilio


@pytest.fixture
async def site(twilio, open_site):
    site = await open_site(sandbox=None, twilio=twilio.settings(poll_seconds=1))
    twilio.now = site.clock.now
    return site


async def eventually(site, look):
    """Requests take real time, so the clock moves in steps; all of them together stay short of a ladder's wait."""
    last = site.clock.now() + 90

    async def step():
        await site.clock.advance(0.25 if site.clock.now() < last else 0)
        return await look()

    await until(step)


async def reaches(site, phone, state):
    """Wait for a state of the person, or of their SMS."""

    async def look():
        record = await phone.record()
        return state in (record["state"], *(one["state"] for one in record["deliveries"] if one["channel"] == "sms"))

    await eventually(site, look)


async def test_replies_are_found_in_order_and_applied_once(site, twilio):
    anna, bo = site.phones("Anna", "Bo")
    await site.activate("alert")
    await reaches(site, anna, "accepted")
    twilio.largest_page = 1
    twilio.fail_next(503, method="GET")
    for text in ("3", "1"):
        await twilio.text_us(anna.number, text, webhook=False)
    await reaches(site, anna, "coming")
    await twilio.text_us(bo.number, "yes", webhook=False)
    await reaches(site, bo, "coming")
    assert await site.log("reply") == ["3", "1", "yes"]


async def test_a_reply_sent_during_downtime_is_found(site, twilio):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await reaches(site, anna, "accepted")
    await site.kill()
    await twilio.text_us(anna.number, "1", webhook=False)
    await site.restart(down_for=600)
    await reaches(site, anna, "coming")


async def test_receipts_are_found_and_a_failure_moves_to_voice(site, twilio):
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await twilio.report(await twilio.text_to(bo.number), "delivered", webhook=False)
    await twilio.report(await twilio.text_to(cia.number), "undelivered", 30007, webhook=False)
    await reaches(site, bo, "delivered")
    await reaches(site, cia, "failed")
    assert "Alert" in (await twilio.call_to(cia.number)).text
    assert any("filtered the text as spam" in entry for entry in await site.log("message_failed"))
    assert await bo.state() == "waiting"


@pytest.mark.parametrize("fault", [503, "reset"])
@pytest.mark.parametrize(("taken", "posts"), [(True, 1), (False, 2)], ids=["looked up", "sent again"])
async def test_an_unknown_outcome_ends_in_exactly_one_text(site, twilio, fault, taken, posts):
    (finn,) = site.phones("Finn")
    twilio.fail_next(fault, to=finn.number, taken=taken)
    await site.activate("watch", location="sea")
    await reaches(site, finn, "accepted")
    assert len(twilio.texts(finn.number)) == 1
    assert [method for method, _ in twilio.requests].count("POST") == posts
