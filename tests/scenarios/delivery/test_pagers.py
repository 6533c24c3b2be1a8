"""A pager only receives, so its holder answers from their phone."""

import pytest

from adapters.sandbox.settings import NUMBER
from policies.exchange.outcomes import Refused
from tests.site.site import PLAN

PAGED = PLAN.replace("[sms, email]", "[pager]")
ROSTER = """name,role,phone,pager
Anna Ek,command,+46701740621,1000001
Bo Lind,police,+46701740622,2000002
Cia Holm,police,+46701740623,2000002
Dan Berg,boat,,3000003
Eva Ros,chief,+46701740625,4000004
"""


@pytest.fixture
async def site(open_site):
    return await open_site(PAGED, ROSTER)


def pages(site, pager):
    return [sent.text for sent in site.carrier.to("pager", pager)]


async def test_a_digit_by_sms_counts_and_the_stand_down_goes_both_ways(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    assert f"SMS {NUMBER}: Reply {site.incident['ref']} 1=coming" in pages(site, "1000001")[0]
    await anna.replies("1")
    assert await anna.state() == "coming"
    await site.api("stand-down", {})
    assert pages(site, "1000001")[-1].startswith("STAND DOWN")
    anna.gets_sms("STAND DOWN")


async def test_a_ring_back_counts(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await (await anna.rings_back()).presses("1")
    assert await anna.state() == "coming"


async def test_a_page_does_not_replace_the_call_that_stands_someone_down(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    await anna.gets_call().is_reported("delivered")
    await site.api("stand-down", {})
    anna.gets_call("Stand Down")


async def test_someone_with_no_phone_is_sent_to_the_coordinator_and_is_paged_for_a_status(site):
    await site.activate("watch", location="sea")
    assert "Answer the coordinator" in pages(site, "3000003")[0]
    await site.api("status-calls", {"roles": ["boat"], "every": "1m", "title": "Boat check"})
    await site.clock.advance(minutes=1)
    assert pages(site, "3000003")[-1].startswith("STATUS CALL. Boat check. Answer the coordinator")


async def test_a_status_call_is_paged_once_the_phone_has_failed(site):
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, "+46701740621", Refused("No such number"))
    await site.activate("watch")
    await site.api("answers", {"person": site.phones("Anna")[0].id, "answer": "coming"})
    await site.api("status-calls", {"roles": ["command"], "every": "1m", "title": "Check"})
    await site.clock.advance(minutes=1)
    assert "STATUS CALL" not in pages(site, "1000001")[-1]
    await site.clock.advance(minutes=1)
    assert "STATUS CALL" in pages(site, "1000001")[-1]
    site.skip_traffic()


async def test_a_shared_pager_gets_one_call_out_and_a_release_says_whom_it_is_for(site):
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("1")
    await cia.replies("1")
    assert (len(pages(site, "2000002")), await site.strength("police")) == (1, "2/2 filled")
    await site.api("releases", {"person": bo.id})
    assert "Only for Bo Lind. You are no longer needed. Cia Holm is still wanted. Ref" in pages(site, "2000002")[-1]
    await site.api("changes", {"stage": "distress"})
    assert "Only for Cia Holm." in pages(site, "2000002")[-1]
    site.skip_traffic()


async def test_an_alarm_is_paged_with_how_to_acknowledge_it(site):
    (eva,) = site.phones("Eva")
    await site.activate("watch")
    await site.clock.advance(minutes=10)
    assert f"SMS {NUMBER}: Reply {site.incident['ref']} 7" in pages(site, "4000004")[0]
    await eva.replies("7")
    woken = len(pages(site, "4000004"))
    await site.clock.advance(minutes=10)
    assert len(pages(site, "4000004")) == woken
    site.skip_traffic()


async def test_a_test_of_pagers_alone_is_confirmed_by_sms(site):
    (anna,) = site.phones("Anna")
    await site.api("/tests", {"plan": "port", "roles": ["command"], "channels": ["pager"]})
    await anna.replies("7")
    (test,) = site.hub.engine.state.active()
    assert [channel for channel, _ in test.muster[0].confirmations] == ["pager"]
