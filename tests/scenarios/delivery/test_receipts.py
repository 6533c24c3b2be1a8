"""Receipts that come late, out of order or with bad news."""

import pytest

from policies.exchange.outcomes import Refused, Unknown
from tests.scenarios.steps import delivery
from tests.site.site import PLAN, ROSTER


async def test_a_failed_receipt_may_blame_the_provider_or_tell_of_an_opt_out(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    site.carrier.receipts = False
    await site.activate("alert")
    await cia.gets_sms().is_reported("failed", reason="Blocked", opted_out=True)
    await bo.gets_sms().is_reported("failed", reason="No credit", provider_fault=True)
    assert [(alarm["person"], alarm["text"]) for alarm in await site.alarms()] == [
        (None, "Sending by SMS is failing: No credit"),
        (cia.id, "Cia Holm has opted out of SMS"),
    ]
    await cia.gets_call().presses("1")
    assert await site.alarms("opted_out") == []
    await anna.gets_sms().is_reported("failed", reason="Blocked", opted_out=True)
    await site.api("releases", {"person": anna.id})
    assert await site.alarms("opted_out") == []
    site.skip_traffic()


async def test_a_receipt_for_a_try_that_has_failed_changes_nothing(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    first = finn.gets_sms()
    await first.is_reported("failed", reason="Switched off", worth_retrying=True)
    await first.is_reported("delivered")
    assert await delivery(finn) == ("queued", "Switched off")
    await site.clock.advance(60)
    await first.is_reported("failed", reason="Barred")
    assert await delivery(finn) == ("accepted", "")
    site.skip_traffic()


async def test_a_slow_providers_stand_down_is_waited_for_twice_as_long_as_the_callout_took(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await site.api("releases", {"role": "boat", "text": "Afloat"})
    callout, _ = finn.gets_sms(), finn.gets_sms("RELEASED")
    await site.clock.advance(20)
    await callout.is_reported("delivered")
    await site.clock.advance(39)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("RELEASED", "Afloat")
    assert "tocsin: An older text reached Finn Sjö last, so this is said again" in await site.signed_log("message")


@pytest.mark.parametrize(
    ("late_is_drill", "other_is_drill", "is_stood_down", "is_repeated"),
    [
        (True, False, False, True),
        (True, True, False, False),
        (False, False, False, False),
        (True, True, True, True),
        (False, True, True, False),
    ],
)
async def test_whose_text_is_said_again_when_another_incidents_arrives_late(
    site, late_is_drill, other_is_drill, is_stood_down, is_repeated
):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea", drill=late_is_drill)
    late = finn.gets_sms()
    if is_stood_down:
        await late.is_reported("delivered")
        await site.api("stand-down", {})
        late = finn.gets_sms()
    other = await site.activate("watch", location="sea", drill=other_is_drill)
    await finn.gets_sms().is_reported("delivered")
    await late.is_reported("delivered")
    assert [other["ref"] in sent.text for sent in site.unread()] == [True] * is_repeated
    site.skip_traffic()


@pytest.mark.parametrize(("answer", "banner"), [("1", "YOUR POST"), ("3", "YOU ARE NEEDED")])
async def test_a_post_or_a_summons_is_said_again_if_the_callout_arrives_after_it(open_site, answer, banner):
    site = await open_site(PLAN, ROSTER.replace("Anna Ek,command", "Anna Ek,command;police"))
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("alert")
    callout = anna.gets_sms()
    await anna.replies(answer)
    await anna.gets_sms(banner).is_reported("delivered")
    await callout.is_reported("delivered")
    anna.gets_sms("UPDATE")
    site.skip_traffic()


async def test_a_failed_resend_does_not_prove_that_the_first_try_was_lost(site):
    (cia,) = site.phones("Cia")
    site.carrier.receipts = False
    site.carrier.spoil("sms", cia.number, Unknown("Timed out"), taken=True)
    site.carrier.spoil("voice", cia.number, Refused("Busy line"))
    await site.activate("alert")
    await site.clock.advance(5)
    cia.gets_sms("ALERT")
    await cia.gets_sms("ALERT").is_reported("failed")
    await site.api("stand-down", {})
    cia.gets_sms("STAND DOWN")
    site.skip_traffic()
