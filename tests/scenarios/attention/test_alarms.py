"""Alarms are raised once, can be acknowledged, and clear when their cause does."""

from policies.exchange.outcomes import Deferred, Refused


async def test_an_eta_beyond_within_does_not_count(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("coming, 45 min")
    gro.gets_sms()
    assert await finn.state() == "coming"
    assert await site.strength("boat") == "0/1 calling"
    await finn.replies("coming, 20 min")
    assert await site.strength("boat") == "1/1 filled"


async def test_within_counts_from_the_callout_and_an_eta_from_the_reply(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await site.clock.advance(90)
    await finn.gets_sms().replies("coming, 19 min")
    gro.gets_sms()
    assert await site.strength("boat") == "0/1 calling"


async def test_someone_overdue_raises_an_alarm_that_clears_when_they_arrive(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.clock.advance(59, minutes=19)
    assert not await site.alarms()
    await site.clock.advance(1)
    (alarm,) = await site.alarms()
    assert (alarm["kind"], alarm["role"], alarm["person"]) == ("responder_overdue", "boat", finn.id)
    finn.gets_sms("OVERDUE")

    await site.api(f"alarms/{alarm['id']}/acknowledge", {}, role="viewer", status=403)
    await site.api(f"alarms/{alarm['id']}/acknowledge", {}, role="coordinator")
    assert [one["acknowledged_by"] for one in await site.alarms()] == ["coordinator"]
    await site.api("answers", {"person": finn.id, "answer": "arrived"})
    await site.clock.advance(hours=1)
    assert not await site.alarms()


async def test_someone_is_overdue_ten_minutes_past_their_own_eta(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("coming, 5 min")
    await site.clock.advance(59, minutes=14)
    assert not await site.alarms()
    await site.clock.advance(1)
    assert await site.alarms("responder_overdue")
    await finn.gets_sms("OVERDUE").replies("coming, 5 min")
    assert not await site.alarms()


async def test_acknowledging_ends_an_unclear_reply_until_the_next(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("who is this?")
    anna.gets_sms("NOT UNDERSTOOD")
    (alarm,) = await site.alarms()
    await site.api(f"alarms/{alarm['id']}/acknowledge", {})
    assert not await site.alarms()
    await anna.replies("maybe")
    assert "maybe" in (await site.alarms("unclear_reply"))[0]["text"]
    await site.api("alarms/99/acknowledge", {}, status=404)


async def test_an_outage_is_one_alarm_that_clears_when_a_send_gets_through(site):
    phones = site.phones("Anna", "Bo", "Cia")
    for phone in phones:
        site.carrier.spoil("sms", phone.number, *[Deferred("Cannot connect", provider_fault=True)] * 3)
    await site.activate("alert")
    await site.clock.advance(5)
    (alarm,) = await site.alarms()
    assert (alarm["kind"], alarm["text"]) == ("provider_down", "Sending by SMS is failing: Cannot connect")
    await site.clock.advance(5)
    for phone in phones:
        phone.gets_sms("ALERT")
    assert not await site.alarms()
    assert await site.log("alarm") == await site.log("alarm_cleared") == [alarm["text"]]


async def test_a_working_channel_does_not_clear_anothers_alarm(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Refused("The account is suspended", provider_fault=True))
    await site.activate("watch", location="sea")
    await finn.gets_call().presses("1")
    assert "SMS is failing: The account is suspended" in (await site.alarms("provider_down"))[0]["text"]
