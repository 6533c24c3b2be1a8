"""How tries are spaced, and what does not wait for them."""

import pytest

from policies.exchange.outcomes import Deferred, Unknown
from tests.scenarios.steps import finn_at_sea, times_of_texts
from tests.scenarios.variants import BUSY, with_ladder
from tests.site.carrier import STALL
from tests.site.site import ROSTER


async def test_a_call_for_help_does_not_wait_behind_a_text_that_is_backing_off(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;command"))
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", jon.number, Deferred("Busy", retry_after=30))
    await site.activate("watch")
    anna.gets_sms()
    await site.api("statuses", {"person": anna.id, "status": "need_help"})
    jon.is_woken("EMERGENCY")
    await site.clock.advance(30)
    jon.gets_sms("1=coming")


async def test_a_text_that_was_never_proved_sent_is_tried_again_one_send_at_a_time(site):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, *[Unknown("Timed out")] * 8, taken=True)
    await site.api("stand-down", {})
    await site.clock.advance(minutes=5)
    assert times_of_texts(site, finn, "STAND DOWN") == [0, 2, 6, 14, 30, 45, 105, 285]
    site.skip_traffic()


async def test_sends_of_unknown_outcome_are_spaced_ever_wider_and_then_given_up(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, *[Unknown("Timed out")] * 5, taken=True)
    await site.activate("watch", location="sea")
    await site.clock.advance(31)
    times = [sent.at for sent in site.carrier.to("sms", finn.number)]
    assert [at - times[0] for at in times] == [0, 2, 6, 14, 30]
    assert await site.log("message_failed") == [
        "The call-out by SMS to Finn Sjö failed: No proof of sending after 5 tries: Timed out"
    ]
    assert await site.alarm_texts("provider_down") == ["Sending by SMS is failing: Timed out"]
    site.skip_traffic()


@pytest.mark.parametrize(("asked_for", "times", "waited"), [(None, 3, 7), (None, 7, 91), (45, 1, 45), (9000, 1, 300)])
async def test_a_busy_provider_is_given_the_time_that_it_asks_for_within_limits(site, asked_for, times, waited):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, *[Deferred("Busy", retry_after=asked_for)] * times)
    start = site.clock.now()
    await site.api("stand-down", {})
    await site.clock.advance(waited)
    assert finn.gets_sms("STAND DOWN").at == start + waited


async def test_a_callout_that_may_have_arrived_is_replaced_by_the_update_and_not_tried_again(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("voice", finn.number, STALL)
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=2)
    await site.api("changes", {"text": "Two in the water"})
    finn.gets_sms()
    finn.gets_sms("UPDATE", "Two in the water")
    site.carrier.unstalled.set()
    await site.settle()
    assert "Two in the water" not in finn.gets_call().text
    finn.gets_call("Two in the water")


async def test_a_retry_that_is_deferred_waits_its_time_though_newer_news_is_behind_it(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await finn.gets_sms().is_reported("failed", reason="Phone off", worth_retrying=True)
    site.carrier.spoil("sms", finn.number, *[Deferred("Busy", retry_after=20)] * 2)
    await finn.replies("Which gate?")
    await site.clock.advance(30)
    assert len(site.carrier.to("sms", finn.number)) == 1
    await site.clock.advance(15)
    finn.gets_sms("WATCH")
    finn.gets_sms("NOT UNDERSTOOD")
    site.skip_traffic()


async def test_news_does_not_wait_out_the_minute_of_a_text_that_was_not_delivered(site):
    finn = await finn_at_sea(site)
    site.carrier.receipts = False
    await site.api("changes", {"text": "One in the water"})
    await finn.gets_sms("One in the water").is_reported("failed", reason="Switched off", worth_retrying=True)
    await site.api("changes", {"text": "Two in the water"})
    finn.gets_sms("Two in the water")
    site.skip_traffic()
    await site.clock.advance(minutes=2)
    finn.gets_nothing()


async def test_a_phone_that_is_off_is_not_given_up_while_its_text_will_be_tried_once_more(open_site):
    site = await open_site(with_ladder("channels: [sms], wait: 5m"))
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    await anna.gets_sms().is_reported("failed", reason="Switched off", worth_retrying=True)
    assert await anna.state() == "waiting"
    await site.clock.advance(60)
    anna.gets_sms("1=coming")


async def test_news_does_not_wait_behind_a_question_that_has_been_answered(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    site.carrier.spoil("sms", finn.number, BUSY)
    await site.clock.advance(minutes=20)
    await finn.replies("arrived")
    await site.api("messages", {"text": "Bring lamps"})
    finn.gets_sms("Bring lamps")
