"""Sends that are put off, refused or lost sight of; receipts in any order; opt-outs."""

from policies.delivery.stranded_messages import REVIVALS, TIMED_RETRIES
from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.carrier import STALL


async def delivery(phone, channel="sms"):
    (found,) = (one for one in (await phone.record())["deliveries"] if one["channel"] == channel)
    return found["state"], found["reason"]


async def test_a_temporary_failure_backs_off_and_shows_why(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Deferred("Busy"), Deferred("Busy"), Deferred("Busy", retry_after=20))
    began = site.clock.now()
    await site.activate("watch")
    assert await delivery(anna) == ("queued", "Busy")
    await site.clock.advance(60)
    assert anna.gets_sms().at - began == 1 + 2 + 20
    assert await delivery(anna) == ("delivered", "")
    assert not await site.alarms()


async def test_a_refusal_moves_to_the_next_channel_at_once_and_shows_why(site):
    bo, cia = site.phones("Bo", "Cia")
    site.carrier.spoil("sms", cia.number, Refused("A landline"))
    await site.activate("alert")
    cia.gets_call("Alert")
    assert await delivery(cia) == ("failed", "A landline")
    assert not site.carrier.to("voice", bo.number)
    site.skip_traffic()


async def test_with_no_channel_left_they_are_unreachable_and_the_reserve_is_called(site):
    finn, gro = site.phones("Finn", "Gro")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, finn.number, Refused("No such number"))
    await site.activate("watch", location="sea")
    gro.gets_sms()
    record = await finn.record()
    assert (record["state"], record["unreachable"]) == ("unreachable", "No such number")
    await finn.replies("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_an_unknown_outcome_is_settled_by_its_receipt(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Unknown("Timed out"), taken=True)
    await site.activate("watch")
    await anna.gets_sms().is_reported("delivered")
    await site.clock.advance(60)
    anna.gets_nothing()
    assert await delivery(anna) == ("delivered", "")


async def test_an_unknown_outcome_is_sent_again_a_bounded_number_of_times(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, *[Unknown("Timed out")] * 20, taken=True)
    await site.activate("watch", location="sea")
    await site.clock.advance(40)
    for _ in range(5):
        finn.gets_sms("WATCH")
    finn.gets_call("Watch")
    assert await delivery(finn) == ("failed", "No proof of sending after 5 tries: Timed out")
    assert await site.alarms("provider_down")
    await site.clock.advance(hours=24)
    assert len(site.carrier.to("sms", finn.number)) <= 5 + len(TIMED_RETRIES) + len(REVIVALS)
    site.skip_traffic()


async def test_after_a_crash_only_the_send_in_flight_is_repeated(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    site.carrier.spoil("sms", bo.number, STALL, taken=True)
    await site.activate("alert")
    await site.restart()
    await site.clock.advance(5)
    assert [len(site.carrier.to("sms", one.number)) for one in (anna, bo, cia)] == [1, 2, 1]
    site.skip_traffic()


async def test_receipts_late_repeated_or_out_of_order_never_move_a_status_backward(site):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    sms = anna.gets_sms()
    assert await delivery(anna) == ("accepted", "")
    for status in ("delivered", "sent", "delivered", "accepted", "failed"):
        await sms.is_reported(status)
        assert await delivery(anna) == ("delivered", "")
    assert await anna.state() == "waiting"


async def test_a_failed_receipt_moves_on_once_however_often_it_comes(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    sms = finn.gets_sms()
    for status in ("failed", "sent", "failed"):
        await sms.is_reported(status, reason="Filtered")
        assert await delivery(finn) == ("failed", "Filtered")
    finn.gets_call()
    assert len(await site.log("message_failed")) == 1


async def test_a_phone_that_is_off_is_rung_at_once_and_texted_once_more(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await finn.gets_sms().is_reported("failed", reason="Phone off", worth_retrying=True)
    finn.gets_call()
    await site.clock.advance(60)
    await finn.gets_sms().is_reported("failed", reason="Phone off", worth_retrying=True)
    await site.clock.advance(61)
    assert len(site.carrier.to("sms", finn.number)) == 2
    site.skip_traffic()


async def test_a_failed_receipt_after_the_stand_down_calls_nobody(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    callout = finn.gets_sms()
    await site.api("stand-down", {})
    finn.gets_sms("STAND DOWN")
    await callout.is_reported("failed", reason="Phone off", worth_retrying=True)
    await site.clock.advance(minutes=10)
    finn.gets_nothing()


async def test_an_opt_out_is_shown_and_respected_on_sms_until_start(site):
    (anna,) = site.phones("Anna")
    await anna.replies("STOP")
    await site.restart()
    await site.activate("watch")
    anna.gets_mail("WATCH")
    anna.gets_call("Watch")
    anna.gets_nothing()
    assert (await anna.record())["opted_out"]
    assert await site.alarms("opted_out")

    await anna.replies("START")
    assert not await site.alarms()
    record = await anna.record()
    assert (record["opted_out"], record["state"]) == (False, "waiting")
    await site.activate("watch")
    anna.gets_sms("WATCH")


async def test_cancel_in_reply_to_a_callout_is_no_answer_and_they_are_rung(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("Cancel")
    assert await finn.state() == "waiting"
    assert "opted out" in (await site.alarms("unclear_reply"))[0]["text"]
    await finn.gets_call().presses("1")
    await site.api("stand-down", {})
    finn.gets_call("over")


async def test_an_opt_out_is_learnt_from_the_providers_refusal(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Refused("Opted out", opted_out=True))
    for _ in range(2):
        await site.activate("watch", location="sea")
        finn.gets_call()
    assert (await finn.record())["opted_out"]


async def test_a_stop_that_reaches_us_late_does_not_undo_a_later_start(site):
    (anna,) = site.phones("Anna")
    stopped_at = site.clock.now()
    await site.clock.advance(30)
    await anna.replies("START")
    await site.clock.advance(30)
    await anna.replies("STOP", sent_at=stopped_at)
    await site.activate("watch")
    anna.gets_sms("WATCH")
    await anna.replies("STOP")
    anna.gets_call()
    assert (await anna.record())["opted_out"]
