"""A provider is judged by its receipts, its refusals and its probes, with a fallback or alone."""

import pytest

from config.sentences import sentence
from policies.delivery.attempts import TRIAL_TEXT_WAITS
from policies.delivery.judgement import BUSY_TOO_LONG, UNCHALLENGED_FOR
from policies.exchange.outcomes import Deferred, Refused
from tests.site.second_provider import National

REJECTED = {"reason": "Rejected", "worth_retrying": True}
CREW = ("Anna", "Bo", "Cia")


@pytest.fixture
def national(monkeypatch):
    return National().install(monkeypatch)


@pytest.fixture
def lone(monkeypatch):
    return National().install(monkeypatch, alone=True)


@pytest.fixture
def pbx(monkeypatch):
    return National("voice").install(monkeypatch)


async def failing(site):
    lanes = (await site.api("/providers"))["providers"]
    return {one["provider"]: one["failing_because"] for one in lanes if one["state"] == "failing"}


async def reject_a_callout(national, site):
    await site.activate("alert")
    await national.reports(site, "failed", **REJECTED)
    for phone in site.phones(*CREW):
        await phone.gets_sms("ALERT").replies("1")
    national.took.clear()


async def test_one_that_accepts_and_then_rejects_is_bypassed_also_after_a_restart(national, site):
    await reject_a_callout(national, site)
    assert len(await site.alarms("provider_down")) == 1
    await site.restart()
    assert await failing(site) == {"national": "Rejected"}
    assert 'tocsin_provider_up{channel="sms",provider="national"} 0.0' in (await site.http.get("/metrics")).text
    ready = await site.http.get("/readyz")
    assert (ready.status_code, ready.text) == (200, "ready\n")
    await site.clock.advance(minutes=20)
    assert await failing(site) == {"national": "Rejected"}
    site.skip_traffic()


async def test_a_trial_goes_by_the_other_too_unless_it_is_delivered(national, site):
    await reject_a_callout(national, site)
    await site.clock.advance(30)
    await site.api("stand-down", {})
    await national.reports(site, "sent")
    await site.clock.advance(TRIAL_TEXT_WAITS)
    for phone in site.phones(*CREW):
        phone.gets_sms("STAND DOWN")
    assert (len(national.took), await failing(site)) == (1, {"national": "Rejected"})

    await site.clock.advance(60)
    await site.activate("watch")
    await national.reports(site, "delivered")
    await site.clock.advance(TRIAL_TEXT_WAITS)
    site.phones("Anna")[0].gets_nothing()
    assert (len(national.took), await failing(site)) == (2, {})


async def test_bad_numbers_are_tried_once_by_each_provider_and_condemn_neither(national, site):
    bad = site.phones("Bo", "Cia", "Eva")
    for phone in bad:
        site.carrier.spoil("sms", phone.number, Refused("Error 99"))
    await site.activate("distress", "red")
    await national.reports(site, "failed", *bad, **REJECTED)
    await national.reports(site, "delivered")
    assert [national.took.count(phone.number) for phone in bad] == [1, 1, 1]
    assert not await site.alarms("provider_down")
    assert not await site.log("alarm_cleared")
    bad[1].gets_call()
    site.skip_traffic()


async def test_failures_that_are_the_recipients_condemn_nobody(lone, site):
    await site.activate("distress", "red")
    await lone.reports(site, "failed", recipient_fault=True, **REJECTED)
    assert await failing(site) == {}
    site.skip_traffic()


async def test_those_who_failed_before_the_verdict_are_tried_again(lone, site):
    crew = site.phones(*CREW)
    for phone in crew:
        site.carrier.spoil("voice", phone.number, Refused("No voice", recipient_fault=True))
    lone.fault = Refused("Error 99")
    await site.activate("alert")
    assert (await failing(site), await crew[2].state()) == ({"national": "Error 99"}, "unreachable")
    lone.fault = None
    await site.clock.advance(15)
    assert {phone.number for phone in crew} <= set(lone.took)
    assert (await failing(site), await crew[2].state()) == ({}, "waiting")
    site.skip_traffic()


async def test_where_deliveries_are_not_reported_minutes_without_a_failure_end_the_outage(lone, site):
    await site.activate("alert")
    await lone.reports(site, "failed", reason="Rejected")
    await site.clock.advance(15)
    await lone.reports(site, "sent")
    await site.clock.advance(UNCHALLENGED_FOR - 1)
    assert await failing(site) == {"national": "Rejected"}
    await site.clock.advance(31)
    assert await failing(site) == {}
    site.skip_traffic()


async def test_a_lone_provider_is_probed_while_idle_and_still_sent_to(lone, site):
    await site.clock.advance(minutes=14)
    assert lone.probes == 3
    lone.probe_trouble = sentence("Kannel has no link to an SMSC")
    await site.clock.advance(65)
    await site.activate("watch")
    assert (len(lone.took), await failing(site)) == (1, {"national": "Kannel has no link to an SMSC"})
    assert await site.alarms("provider_down")
    lone.probe_trouble = None
    await site.clock.advance(15)
    assert await failing(site) == {}
    site.skip_traffic()


async def test_minutes_of_being_busy_are_a_failure(lone, site):
    lone.fault = Deferred("HTTP 429")
    await site.activate("alert")
    await site.clock.advance(BUSY_TOO_LONG - 1)
    assert await failing(site) == {}
    await site.clock.advance(60)
    assert await failing(site) == {"national": "HTTP 429"}
    lone.fault = None
    await site.clock.advance(30)
    assert await failing(site) == {}
    site.skip_traffic()


async def test_calls_fail_over_and_each_is_hung_up_where_it_was_made(pbx, site):
    cia, finn = site.phones("Cia", "Finn")
    for phone in (cia, finn):
        site.carrier.spoil("sms", phone.number, Refused("A landline", recipient_fault=True))
    first = await site.activate("alert")
    pbx.fault, pbx.probe_trouble = Deferred("No PBX", provider_fault=True), "No PBX"
    await site.activate("watch", location="sea")
    finn.gets_call()
    await site.api("stand-down", {})
    await site.api(f"/incidents/{first['id']}/stand-down", {})
    assert pbx.hung_up == [cia.number]
    assert [one.outgoing.address for one in site.carrier.hang_ups] == [finn.number]
    site.skip_traffic()


async def test_a_small_crew_whose_texts_all_begin_to_be_rejected_shows_an_outage(national, site):
    await site.activate("alert")
    await national.reports(site, "delivered")
    for path, body in (("changes", {"text": "Fire"}), ("stand-down", {})):
        assert await failing(site) == {}
        national.took.clear()
        await site.api(path, body)
        await national.reports(site, "failed", **REJECTED)
    assert await failing(site) == {"national": "Rejected"}
    site.skip_traffic()


async def test_a_phone_that_is_off_at_both_providers_is_tried_again_later(national, site):
    (anna,), site.carrier.receipts = site.phones("Anna"), False
    await site.activate("watch")
    await national.reports(site, "failed", reason="Not delivered", worth_retrying=True)
    await anna.gets_sms().is_reported("failed", reason="The phone is off", worth_retrying=True, recipient_fault=True)
    site.skip_traffic()
    await site.clock.advance(60)
    anna.gets_sms("1=coming")
    site.skip_traffic()
