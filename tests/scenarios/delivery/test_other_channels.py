"""What fails on one channel goes by another, and is an alarm when none is left."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.variants import MIXED_ROSTER
from tests.site.site import ROSTER


async def test_a_cancelled_reminder_does_not_use_up_the_voice_channel(open_site):
    site = await open_site(roster=MIXED_ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.spoil("sms", cia.number, Deferred("Busy", retry_after=300), Refused("No such number"))
    site.carrier.spoil("voice", cia.number, Deferred("Busy", retry_after=30))
    await site.activate("alert")
    await site.clock.advance(250)
    for person in ("anna", "bo", "dag"):
        await site.api("answers", {"person": person, "answer": "coming"})
    await site.clock.advance(60)
    cia.gets_call("Alert")
    site.skip_traffic()


async def test_the_stand_down_is_tried_on_a_channel_that_worked_once_and_failed_since(open_site):
    site = await open_site(roster=MIXED_ROSTER)
    (hans,) = site.phones("Hans")
    await site.activate("distress", "red")
    hans.gets_mail()
    site.carrier.spoil("email", hans.email, Refused("Wrong password", provider_fault=True))
    await site.api("changes", {"text": "Now listing"})
    await site.api("stand-down", {})
    hans.gets_mail("The call-out is over")
    site.skip_traffic()


async def test_a_stand_down_is_texted_to_a_phone_that_got_the_call_out_and_refused_an_update(site):
    (cia,) = site.phones("Cia")
    await site.activate("alert")
    cia.gets_sms("ALERT")
    site.carrier.spoil("sms", cia.number, Refused("Out of coverage"))
    await site.api("changes", {"text": "Now listing"})
    cia.gets_call("Now listing")
    await site.api("stand-down", {})
    cia.gets_sms("STAND DOWN")
    site.skip_traffic()


async def test_someone_who_was_rung_and_mailed_hears_of_the_stand_down_on_their_phone(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Refused("No such number"))
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    call = anna.gets_call("Call-Out")
    await call.is_reported("delivered")
    await call.presses("1")
    await site.api("stand-down", {})
    anna.gets_call("Stand Down")
    site.skip_traffic()


@pytest.mark.parametrize(("answer", "matters"), [("coming", True), ("limited", True), ("declined", False)])
async def test_news_that_fails_on_every_channel_is_an_alarm_until_some_gets_through(site, answer, matters):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone, given in [(anna, "coming"), (bo, "coming"), (dag, "coming"), (cia, answer)]:
        await site.api("answers", {"person": phone.id, "answer": given})
    site.carrier.spoil("sms", cia.number, Refused("Barred"))
    site.carrier.spoil("voice", cia.number, Refused("No such number"))
    await site.api("changes", {"text": "Use gate 3"})
    assert [(alarm["kind"], alarm["person"], alarm["text"]) for alarm in await site.alarms()] == [
        ("not_told", cia.id, "Cia Holm did not get the update: No such number")
    ] * matters
    site.skip_traffic()
    await site.api("changes", {"text": "Use gate 4"})
    cia.gets_sms("Use gate 4")
    assert await site.alarms() == []
    site.skip_traffic()


async def test_a_message_that_fails_by_sms_is_spoken_unless_a_mail_has_said_it(site):
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    site.skip_traffic()
    for phone in (bo, cia):
        site.carrier.spoil("sms", phone.number, Refused("Barred"))
    await site.api("messages", {"roles": ["police"], "text": "Bring lamps"})
    bo.gets_mail("Bring lamps")
    cia.gets_call("Bring lamps")


async def test_someone_who_has_opted_out_is_rung_when_overdue_and_stood_down(site):
    (finn,) = site.phones("Finn")
    await finn.replies("STOP")
    await site.activate("watch", location="sea")
    await finn.gets_call().presses("1")
    await site.clock.advance(minutes=20)
    finn.gets_call("Overdue")
    assert "Finn Sjö (Lifeboat) should have arrived by now" in await site.alarm_texts()
    await site.api("stand-down", {})
    finn.gets_call("The call-out is over")


async def test_someone_with_no_address_left_cannot_be_told_and_that_is_an_alarm(open_site):
    site = await open_site(roster=ROSTER.replace("Finn Sjö,boat,1,+46701740626,", "Finn Sjö,boat,1,,"))
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await site.api("messages", {"text": "Bring lamps"})
    assert await site.alarm_texts() == ["Finn Sjö did not get the message: every way to reach them has failed"]
    site.skip_traffic()


async def test_someone_who_said_yes_by_radio_is_rung_with_the_details_if_their_text_fails(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await finn.gets_sms().is_reported("failed", reason="Barred")
    finn.gets_call("Open sea")
