"""News in a call that nobody picks up has not been told."""

import pytest

from policies.exchange.outcomes import Refused
from tests.site.station import PLAN, ROSTER, texts

BY_VOICE = PLAN.replace("channels: [sms]", "channels: [voice]")


@pytest.fixture
async def site(open_site):
    """Bo has pressed 1, and has had nothing but that call."""
    site = await open_site(plan=BY_VOICE, roster=ROSTER)
    await site.activate("alert")
    await site.phones("Bo")[0].gets_call().presses("1")
    site.skip_traffic()
    site.carrier.receipts = False
    return site


@pytest.mark.parametrize(
    ("path", "body", "words"), [("changes", {"location": "sea"}, "At sea"), ("stand-down", {}, "STAND DOWN")]
)
async def test_it_follows_as_a_text(site, path, body, words):
    (bo,) = site.phones("Bo")
    await site.api(path, body)
    call = bo.gets_call()
    for _ in range(2):
        await call.is_reported("unanswered", reason="The line was busy")
    assert [words in text for text in texts(site, bo)] == [True]


async def test_with_no_other_way_it_raises_an_alarm(site):
    (bo,) = site.phones("Bo")
    site.carrier.spoil("sms", bo.number, Refused("No such number", recipient_fault=True))
    await site.api("changes", {"location": "sea"})
    await bo.gets_call().is_reported("unanswered")
    assert await site.alarm_texts("not_told") == ["Bo Lind did not get the update: No such number"]
    site.skip_traffic()
