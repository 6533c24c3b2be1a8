"""Receipts, retries and repeats: what is sent again, when, and what is not."""

import pytest

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.carrier import STALL
from tests.site.site import PLAN, ROSTER

SUSPENDED = Refused("Suspended", provider_fault=True)


@pytest.fixture
async def manned(site):
    """Anna, Bo and Cia have arrived, so no ladder runs."""
    await site.activate("alert")
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.gets_sms().replies("arrived")
    return site


async def tell(site, role, text):
    await site.api("messages", {"roles": [role], "text": text})


async def acknowledge_the_outage(site):
    """So that the chief is not woken, by an SMS that would show the provider to be back."""
    (alarm,) = await site.alarms("provider_down")
    await site.api(f"alarms/{alarm['id']}/acknowledge", {})


def texts(site, phone, words):
    return [sent.at - site.carrier.sent[0].at for sent in site.carrier.to("sms", phone.number) if words in sent.text]


async def delivery(phone, channel="sms"):
    (found,) = (one for one in (await phone.record())["deliveries"] if one["channel"] == channel)
    return found["state"], found["reason"]


async def test_a_lost_message_is_not_sent_again_once_a_later_one_has_said_the_same(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await tell(site, "boat", "Bring lamps")
    finn.gets_call("Bring lamps")
    await tell(site, "boat", "Bring lamps")
    await site.clock.advance(minutes=5)
    finn.gets_sms("Bring lamps")


async def test_other_words_do_not_stand_in_for_a_lost_message(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await tell(site, "boat", "Bring lamps")
    finn.gets_call("Bring lamps")
    await site.clock.advance(5)
    await tell(site, "boat", "Use gate 3")
    finn.gets_sms("Use gate 3")
    finn.gets_sms("Bring lamps")


async def test_a_lost_update_is_not_sent_after_a_later_one(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.api("changes", {"text": "One in the water"})
    finn.gets_call("One in the water")
    await site.api("changes", {"text": "Two in the water"})
    await site.clock.advance(minutes=5)
    finn.gets_sms("Two in the water")


async def test_one_that_fails_while_others_get_through_is_revived_three_times(manned):
    (cia,) = manned.phones("Cia")
    manned.carrier.spoil("sms", cia.number, *[SUSPENDED] * 20, taken=True)
    await tell(manned, "police", "Bring lamps")
    for number in range(4):
        await manned.clock.advance(minutes=5)
        await tell(manned, "command", f"Note {number}")
    await manned.clock.advance(minutes=30)
    assert len(texts(manned, cia, "Bring lamps")) == 1 + 5 + 3
    manned.skip_traffic()


@pytest.mark.parametrize(("waited", "is_sent"), [(3600, True), (3601, False)])
async def test_a_lost_message_is_given_up_once_it_is_an_hour_old(site, waited, is_sent):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, *[SUSPENDED] * 6)
    await tell(site, "boat", "Bring lamps")
    await acknowledge_the_outage(site)
    await site.clock.advance(waited)
    await tell(site, "boat", "Use gate 3")
    assert bool(texts(site, finn, "Bring lamps")) == is_sent
    site.skip_traffic()


async def test_a_lost_callout_goes_as_a_reminder_once_a_call_has_reached_them(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.activate("watch", location="sea")
    finn.gets_call()
    await site.clock.advance(15)
    finn.gets_sms("REMINDER")
    assert await site.alarms() == []


async def test_a_lost_callout_is_not_sent_to_someone_who_has_answered_by_key(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.activate("watch", location="sea")
    await finn.gets_call().presses("1")
    await acknowledge_the_outage(site)
    await site.clock.advance(minutes=5)
    assert await delivery(finn) == ("failed", "Suspended")


@pytest.mark.parametrize("fault", [Deferred("No route", provider_fault=True), Unknown("No route", provider_fault=True)])
async def test_a_providers_fault_shows_on_the_board_and_on_the_message_until_it_goes(site, fault):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, fault)
    await site.activate("watch", location="sea")
    assert await site.alarm_texts() == ["Sending by SMS is failing: No route"]
    assert await delivery(finn) == ("queued", "No route")
    await site.clock.advance(2)
    finn.gets_sms()
    assert (await delivery(finn), await site.alarms()) == (("delivered", ""), [])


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


async def test_a_call_that_is_handed_over_after_the_stand_down_is_hung_up_once(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    site.carrier.spoil("voice", finn.number, STALL, taken=True)
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=2)
    await site.api("stand-down", {})
    assert site.carrier.hang_ups == []
    site.carrier.unstalled.set()
    await site.settle()
    await finn.gets_call().is_reported("sent")
    (call,), (hang_up,) = site.carrier.to("voice", finn.number), site.carrier.hang_ups
    assert hang_up.outgoing.hang_up == call.id
    site.skip_traffic()


@pytest.mark.parametrize(("status", "age", "is_hung_up"), [("sent", 599, 1), ("sent", 600, 0), ("delivered", 0, 0)])
async def test_only_a_call_that_may_still_ring_is_hung_up(site, status, age, is_hung_up):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=2)
    await finn.gets_call().is_reported(status)
    await finn.replies("arrived")
    await site.clock.advance(age)
    await site.api("releases", {"role": "boat"})
    assert len(site.carrier.hang_ups) == is_hung_up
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
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, *[Unknown("Timed out")] * 8, taken=True)
    await site.api("stand-down", {})
    await site.clock.advance(minutes=5)
    assert texts(site, finn, "STAND DOWN") == [0, 2, 6, 14, 30, 45, 105, 285]
    site.skip_traffic()


async def test_a_lost_stand_down_goes_as_soon_as_another_incidents_text_gets_through(site):
    anna, finn = site.phones("Anna", "Finn")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.api("stand-down", {})
    finn.gets_call()
    await site.activate("watch")
    anna.gets_sms()
    finn.gets_sms("STAND DOWN")


async def test_a_lost_question_is_not_asked_again_once_it_is_answered(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.clock.advance(minutes=20)
    finn.gets_call("Overdue")
    await finn.replies("arrived")
    await site.clock.advance(15)
    assert await delivery(finn) == ("failed", "Suspended")


async def test_a_message_for_a_role_does_not_wait_for_one_that_the_broker_put_off(site):
    await site.activate("watch", location="sea")
    site.carrier.spoil("mqtt", "messages/boat", Deferred("Busy", retry_after=30))
    for text in ("Bring lamps", "Use gate 3"):
        await tell(site, "boat", text)
    assert [one["text"] for one in site.carrier.published("messages/boat")] == ["Use gate 3"]
    site.skip_traffic()


@pytest.mark.parametrize(("put_off", "is_published"), [(299, True), (300, False)])
async def test_nothing_goes_to_a_siren_ten_minutes_late(site, put_off, is_published):
    for topic in ("alerts/boat", "messages/boat"):
        site.carrier.spoil("mqtt", topic, Deferred("Busy", retry_after=300), Deferred("Busy", retry_after=put_off))
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].gets_sms().replies("arrived")
    await tell(site, "boat", "Bring lamps")
    await site.clock.advance(minutes=10)
    assert [len(site.carrier.published(f"{family}/boat")) for family in ("alerts", "messages")] == [is_published] * 2
    assert ("The call-out by MQTT to alerts/boat expired: Busy" in await site.log("message_failed")) != is_published
    site.skip_traffic()
