"""Each provider has its own lane and rate."""

from itertools import pairwise

import pytest

from channels.wording.segments import count_segments
from tests.site.carrier import STALL


def texts(site):
    return [sent for sent in site.carrier.sent if sent.channel == "sms"]


async def test_the_rate_counts_segments(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.5})
    await site.activate("distress", "red", text="Fire on deck. " * 15)
    await site.clock.advance(60)
    assert len(texts(site)) == 5
    for sent, following in pairwise(texts(site)):
        assert count_segments(sent.text) > 1
        assert following.at - sent.at == pytest.approx(count_segments(sent.text) / 0.5, abs=0.11)


async def test_a_live_call_out_overtakes_a_drill(open_site):
    site = await open_site(sandbox={"segments_per_second": 1})
    await site.activate("alert", drill=True)
    await site.activate("alert")
    await site.clock.advance(60)
    assert ["EXERCISE" in sent.text for sent in texts(site)] == [True, False, False, False, True, True]


async def test_a_stalled_mail_lane_delays_no_sms(site):
    (anna,) = site.phones("Anna")
    (mail,) = (lane for lane in site.hub.dispatcher.lanes if lane.provider.channel == "email")
    backlog = mail.provider.concurrency + 1
    site.carrier.spoil("email", anna.email, *[STALL] * backlog)
    for _ in range(backlog):
        await site.activate("watch")
        assert anna.gets_sms(site.incident["ref"]).at == site.clock.now()
    assert site.carrier.to("email", anna.email) == []
    site.carrier.unstalled.set()
    await site.clock.advance(1)
    assert len(site.carrier.to("email", anna.email)) == backlog


async def test_a_channel_with_no_provider_fails_visibly(open_site):
    site = await open_site(sandbox=None)
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    record = await anna.record()
    assert record["state"] == "unreachable"
    assert {one["channel"]: one["state"] for one in record["deliveries"]} == dict.fromkeys(
        ("sms", "email", "voice"), "failed"
    )
    assert all("provider is set up" in one["reason"] for one in record["deliveries"])
    assert await site.alarms("provider_down")
