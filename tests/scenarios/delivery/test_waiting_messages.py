"""A message that waits in the queue is dropped, joined or reworded as things change."""

from policies.exchange.outcomes import Deferred
from tests.scenarios.variants import BUSY, with_ladder
from tests.site.site import PLAN, ROSTER


async def test_an_answer_takes_back_a_first_call_that_waits_but_not_the_text_with_the_details(open_site):
    site = await open_site(with_ladder("channels: [sms, voice], wait: 2m"))
    (anna,) = site.phones("Anna")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, anna.number, BUSY)
    await site.activate("watch")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.clock.advance(30)
    assert "1=coming" not in anna.gets_sms("Gate 2").text


async def test_the_role_that_stands_first_in_the_plan_is_texted_first(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.1})
    await site.activate("distress", "red", "sea")
    await site.api("roles", {"role": "command"})
    await site.clock.advance(110)
    texted = [sent.outgoing.address for sent in site.carrier.sent if sent.channel == "sms"]
    assert texted[:3] == [phone.number for phone in site.phones("Bo", "Anna", "Cia")]
    site.skip_traffic()


async def test_a_callout_that_waits_in_the_queue_carries_the_update_itself(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Deferred("Busy", retry_after=30))
    site.carrier.spoil("mqtt", "alerts/boat", Deferred("Busy", retry_after=30))
    await site.activate("watch", location="sea")
    await site.api("changes", {"text": "Two in the water"})
    await site.clock.advance(30)
    assert "UPDATE" not in finn.gets_sms("Two in the water", "1=coming").text
    assert [(one["kind"], one["text"]) for one in site.carrier.published("alerts/boat")] == [
        ("callout", "Two in the water")
    ]


async def test_a_stand_down_replaces_a_release_that_has_not_left(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    site.carrier.spoil("sms", finn.number, Deferred("Busy", retry_after=30))
    await site.api("releases", {"role": "boat"})
    await site.api("stand-down", {})
    await site.clock.advance(60)
    finn.gets_sms("STAND DOWN")


async def test_someone_who_missed_their_release_is_stood_down_although_their_next_callout_never_left(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    site.carrier.spoil("sms", finn.number, *[Deferred("Busy", retry_after=30)] * 2)
    await site.api("releases", {"role": "boat"})
    await site.api("roles", {"role": "boat"})
    await site.api("stand-down", {})
    await site.clock.advance(60)
    finn.gets_sms("STAND DOWN")


async def test_a_reminder_that_is_the_only_hope_is_sent_as_a_callout_although_the_role_has_filled(open_site):
    site = await open_site(PLAN.replace("need: 2", "need: 1"))
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    site.carrier.receipts = False
    site.carrier.spoil("voice", cia.number, Deferred("Busy", retry_after=30))
    site.carrier.spoil("voice", bo.number, Deferred("Busy", retry_after=30))
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    bo.gets_sms()
    await site.clock.advance(minutes=2)
    await cia.gets_sms().is_reported("failed", reason="Barred")
    await site.api("answers", {"person": site.phones("Dag")[0].id, "answer": "coming"})
    await site.clock.advance(30)
    assert "REMINDER" not in cia.gets_call("Press 1").text


async def test_news_is_not_taken_back_with_a_question_that_was_waiting_to_leave(open_site):
    site = await open_site(
        roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout").replace("Ida Skog,scout", "Ida Skog,boat")
    )
    (anna,) = site.phones("Anna")
    await site.activate("watch", "red")
    site.carrier.spoil("sms", anna.number, *[Deferred("Busy", retry_after=30)] * 2)
    await anna.gets_sms().replies("3")
    await anna.replies("1")
    await site.clock.advance(61)
    anna.gets_sms("Your post")
    site.skip_traffic()
