"""When the time to arrive starts, and when someone becomes overdue."""

import pytest

from policies.exchange.outcomes import Deferred
from tests.scenarios.variants import BUSY


async def test_a_late_yes_is_given_as_long_to_arrive_as_everyone_else(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    await jon.replies("7")
    await site.clock.advance(minutes=13)
    await finn.replies("1")
    site.skip_traffic()
    await site.clock.advance(59, minutes=19)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE")


@pytest.mark.parametrize(("minutes", "counts"), [(20, True), (21, False)])
@pytest.mark.parametrize("mishap", ["delayed", "lost"])
async def test_the_time_allowed_runs_from_the_first_message_that_got_through(site, mishap, minutes, counts):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    if mishap == "delayed":
        site.carrier.spoil("sms", finn.number, Deferred("Busy", retry_after=60))
    await site.activate("watch", location="sea")
    await site.clock.advance(60)
    if mishap == "lost":
        await finn.gets_sms().is_reported("failed", reason="Barred")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": minutes})
    assert (await finn.record())["counts"] == counts
    site.skip_traffic()


async def test_after_a_move_an_eta_that_has_passed_is_dropped_and_the_time_allowed_starts_anew(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 5})
    await site.clock.advance(minutes=15)
    assert await site.alarms("responder_overdue")
    await site.api("changes", {"stage": "alert", "location": "quay"})
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.replies("arrived")
    assert ((await finn.record())["eta_minutes"], await site.alarms()) == (None, [])
    site.skip_traffic()
    await site.clock.advance(59, minutes=19)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE")


async def test_a_yes_after_an_eta_has_passed_keeps_it_only_for_someone_who_was_on_their_way(site):
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    for phone, answer in [(bo, "coming"), (cia, "limited")]:
        await site.api("answers", {"person": phone.id, "answer": answer, "eta_minutes": 1})
    await site.clock.advance(minutes=1)
    for phone in (bo, cia, bo):
        await site.api("answers", {"person": phone.id, "answer": "coming"})
    assert [(await phone.record())["expected_at"] for phone in (bo, cia)] == ["2027-01-15T08:01:00Z", None]
    site.skip_traffic()


async def test_an_accepted_eta_is_overdue_ten_minutes_after_it_and_not_at_the_time_allowed(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 25})
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 30})
    assert [(alarm["role"], alarm["person"], alarm["text"][-36:]) for alarm in await site.alarms()] == [
        ("boat", finn.id, "at 08:30, which is too late to count")
    ]
    await site.api("accept-eta", {"person": finn.id})
    site.skip_traffic()
    await site.clock.advance(59, minutes=39)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE", "1=coming")


@pytest.mark.parametrize("news", [{"answer": "arrived"}, {"status": "all_well"}])
async def test_someone_who_is_heard_from_is_not_asked_why_they_are_overdue(site, news):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    site.carrier.spoil("sms", finn.number, BUSY)
    await site.clock.advance(minutes=20)
    assert await site.alarms("responder_overdue")
    await site.api("answers" if "answer" in news else "statuses", {"person": finn.id} | news)
    await site.clock.advance(minutes=1)
    assert await site.alarms() == []
