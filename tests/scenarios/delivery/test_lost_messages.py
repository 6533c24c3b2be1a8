"""What a provider loses is sent again, unless it is too old or something later has said it."""

import pytest

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.scenarios.steps import delivery, finn_at_sea, tell, times_of_texts
from tests.scenarios.variants import MIXED_ROSTER

SUSPENDED = Refused("Suspended", provider_fault=True)


@pytest.fixture
async def manned(site):
    """Anna, Bo and Cia have arrived, so no ladder runs."""
    await site.activate("alert")
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.gets_sms().replies("arrived")
    return site


async def acknowledge_the_outage(site):
    """So that the chief is not woken, by an SMS that would show the provider to be back."""
    (alarm,) = await site.alarms("provider_down")
    await site.api(f"alarms/{alarm['id']}/acknowledge", {})


async def test_a_lost_message_is_not_sent_again_once_a_later_one_has_said_the_same(site):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await tell(site, "boat", "Bring lamps")
    finn.gets_call("Bring lamps")
    await tell(site, "boat", "Bring lamps")
    await site.clock.advance(minutes=5)
    finn.gets_sms("Bring lamps")


async def test_other_words_do_not_stand_in_for_a_lost_message(site):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await tell(site, "boat", "Bring lamps")
    finn.gets_call("Bring lamps")
    await site.clock.advance(5)
    await tell(site, "boat", "Use gate 3")
    finn.gets_sms("Use gate 3")
    finn.gets_sms("Bring lamps")


async def test_a_lost_update_is_not_sent_after_a_later_one(site):
    finn = await finn_at_sea(site)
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
    assert len(times_of_texts(manned, cia, "Bring lamps")) == 1 + 5 + 3
    manned.skip_traffic()


@pytest.mark.parametrize(("waited", "is_sent"), [(3600, True), (3601, False)])
async def test_a_lost_message_is_given_up_once_it_is_an_hour_old(site, waited, is_sent):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, *[SUSPENDED] * 6)
    await tell(site, "boat", "Bring lamps")
    await acknowledge_the_outage(site)
    await site.clock.advance(waited)
    await tell(site, "boat", "Use gate 3")
    assert bool(times_of_texts(site, finn, "Bring lamps")) == is_sent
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


async def test_a_lost_call_out_that_became_a_reminder_is_stored_as_one(site):
    phones = site.phones("Bo", "Cia", "Finn")
    for phone in phones:
        site.carrier.spoil("sms", phone.number, *[Refused("Suspended", provider_fault=True)] * 9)
    await site.activate("alert", location="sea")
    await site.clock.advance(20)
    before = (await site.read())["people"]
    await site.restart()
    assert (await site.read())["people"] == before
    site.skip_traffic()


async def test_what_a_provider_lost_is_tried_at_widening_intervals(site):
    finn = await finn_at_sea(site)
    site.carrier.spoil("sms", finn.number, *[Refused("Suspended", provider_fault=True)] * 9, taken=True)
    await site.api("stand-down", {})
    await site.clock.advance(hours=1)
    times = [sent.at for sent in site.carrier.to("sms", finn.number)]
    assert [at - times[0] for at in times[1:]] == [0, 15, 75, 255, 555, 1155]
    site.skip_traffic()


async def test_a_waiting_reminder_becomes_the_call_out_when_the_sms_is_lost(open_site):
    site = await open_site(roster=MIXED_ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.receipts = False
    site.carrier.spoil("voice", cia.number, Deferred("Busy", retry_after=60))
    await site.activate("alert")
    await site.clock.advance(130)
    await cia.gets_sms().is_reported("failed")
    for person in ("anna", "bo", "dag"):
        await site.api("answers", {"person": person, "answer": "coming"})
    await site.clock.advance(60)
    cia.gets_call("Alert")
    site.skip_traffic()
