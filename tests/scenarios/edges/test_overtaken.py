"""A message that waits in the queue is dropped, joined or reworded as things change."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.roles.test_ladders import with_ladder
from tests.site.site import PLAN, ROSTER

BUSY = Deferred("Busy", retry_after=30)
TWO_ROLES = ROSTER.replace("Anna Ek,command", "Anna Ek,command;police")


@pytest.mark.parametrize("is_answered", [True, False])
async def test_a_status_call_that_waits_is_dropped_once_they_have_reported(site, is_answered):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    await site.api("status-calls", {"title": "Boat check", "every": "10m", "roles": ["boat"]})
    site.carrier.spoil("voice", finn.number, BUSY)
    await site.clock.advance(minutes=10)
    if is_answered:
        await site.api("statuses", {"person": finn.id, "status": "all_well"})
    await site.clock.advance(30)
    finn.gets_nothing() if is_answered else finn.gets_call("Boat check")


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


async def test_a_post_is_not_named_to_someone_who_has_withdrawn(open_site):
    site = await open_site(roster=TWO_ROLES)
    (anna,) = site.phones("Anna")
    await site.activate("alert")
    site.carrier.spoil("sms", anna.number, BUSY)
    await anna.replies("1")
    await anna.replies("2")
    site.skip_traffic()
    await site.clock.advance(30)
    anna.gets_nothing()


async def test_a_post_that_they_have_become_too_late_for_is_sent_as_an_update(open_site):
    site = await open_site(roster=TWO_ROLES)
    (anna,) = site.phones("Anna")
    await site.activate("alert")
    site.carrier.spoil("sms", anna.number, BUSY)
    await anna.replies("1")
    await site.api("answers", {"person": anna.id, "answer": "coming", "eta_minutes": 91})
    site.skip_traffic()
    await site.clock.advance(30)
    assert "Your post" not in anna.gets_sms("UPDATE").text


async def test_an_answer_takes_back_a_first_call_that_waits_but_not_the_text_with_the_details(open_site):
    site = await open_site(with_ladder("channels: [sms, voice], wait: 2m"))
    (anna,) = site.phones("Anna")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, anna.number, BUSY)
    await site.activate("watch")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.clock.advance(30)
    assert "1=coming" not in anna.gets_sms("Gate 2").text


async def test_a_waking_that_waits_is_dropped_by_an_acknowledgement(site):
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", jon.number, BUSY)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await jon.gets_call().presses("7")
    await site.clock.advance(minutes=1)
    jon.gets_nothing()


async def test_wakings_that_wait_become_one_text_and_different_messages_stay_apart(site):
    anna, bo, cia, dag, jon = site.phones("Anna", "Bo", "Cia", "Dag", "Jon")
    await site.activate("alert")
    site.carrier.spoil("sms", jon.number, BUSY)
    for phone in (anna, cia, dag):
        await phone.replies("2")
    site.carrier.spoil("sms", bo.number, BUSY)
    for text in ("Bring lamps", "Bring lamps", "Use gate 3"):
        await site.api("messages", {"text": text})
    site.skip_traffic()
    await site.clock.advance(30)
    jon.gets_sms("Command 0/1", "Police 0/2")
    bo.gets_sms("Bring lamps")
    bo.gets_sms("Use gate 3")


async def test_the_role_that_stands_first_in_the_plan_is_texted_first(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.1})
    await site.activate("distress", "red", "sea")
    await site.api("roles", {"role": "command"})
    await site.clock.advance(110)
    texted = [sent.outgoing.address for sent in site.carrier.sent if sent.channel == "sms"]
    assert texted[:3] == [phone.number for phone in site.phones("Bo", "Anna", "Cia")]
    site.skip_traffic()


async def test_a_step_that_is_repeated_reminds_by_each_channel_that_still_works(open_site):
    site = await open_site(with_ladder(*["channels: [sms, voice, email], wait: 2m"] * 2))
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    site.carrier.spoil("voice", cia.number, Refused("Barred"))
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, anna.number, Refused("Barred"))
    await bo.replies("STOP")
    await site.activate("alert")
    anna.gets_mail()
    site.skip_traffic()
    await site.clock.advance(minutes=2)
    anna.gets_mail("REMINDER")
    bo.gets_call("Reminder")
    cia.gets_sms("REMINDER")


async def test_an_opt_out_shows_when_the_ladder_first_comes_to_sms(open_site):
    site = await open_site(with_ladder("channels: [voice], wait: 2m", "channels: [sms], wait: 2m"))
    (anna,) = site.phones("Anna")
    await anna.replies("STOP")
    await site.activate("watch")
    anna.gets_call()
    await site.clock.advance(minutes=2)
    assert await site.alarm_texts() == ["Anna Ek has opted out of SMS"]
    assert await site.log("message_failed") == ["The reminder by SMS to Anna Ek failed: They have opted out of SMS"]


async def test_a_stalled_mail_holds_the_ladder_only_for_someone_with_no_phone(open_site):
    roster = ROSTER.replace("Finn Sjö,boat,1,+46701740626,", "Finn Sjö,boat,1,,finn@example.org")
    site = await open_site(with_ladder("channels: [sms, email], wait: 2m", "report_to: chief"), roster)
    for phone in site.phones("Anna", "Finn"):
        site.carrier.spoil("email", phone.email, BUSY)
    await site.activate("watch")
    await site.api("roles", {"role": "boat"})
    await site.clock.advance(30)
    roles = (await site.read())["roles"]
    assert [role["next_step_at"] for role in roles] == ["2027-01-15T08:02:00Z", "2027-01-15T08:02:30Z"]
    site.skip_traffic()


async def test_a_stand_down_is_worded_for_each_reader(open_site):
    site = await open_site()
    bo, cia, eva = site.phones("Bo", "Cia", "Eva")
    other = await site.activate("watch")
    await site.api("people", {"person": cia.id, "role": "command"})
    await site.activate("distress", "red", "sea")
    site.skip_traffic()
    await site.api("stand-down", {})
    assert other["ref"] not in bo.gets_sms("STAND DOWN").text
    cia.gets_sms("STAND DOWN", other["ref"])
    eva.gets_sms("STAND DOWN", "Notify: Environment agency")
    site.skip_traffic()


async def test_a_state_that_waits_for_the_broker_is_published_once_as_it_then_is(site):
    await site.activate("alert")
    topic = f"incidents/{site.incident['id']}"
    site.carrier.spoil("mqtt", topic, BUSY)
    for phone in site.phones("Anna", "Bo", "Cia"):
        await site.clock.advance(1)
        await phone.gets_sms().replies("arrived")
    await site.clock.advance(minutes=1)
    assert [sent.at - site.carrier.sent[0].at for sent in site.carrier.to("mqtt", topic)] == [0, 31]


async def test_news_does_not_wait_out_the_minute_of_a_text_that_was_not_delivered(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.receipts = False
    await site.api("changes", {"text": "One in the water"})
    await finn.gets_sms("One in the water").is_reported("failed", reason="Switched off", worth_retrying=True)
    await site.api("changes", {"text": "Two in the water"})
    finn.gets_sms("Two in the water")
    site.skip_traffic()
    await site.clock.advance(minutes=2)
    finn.gets_nothing()


async def test_a_newcomer_gets_a_whole_steps_time_before_the_chief_is_woken(open_site):
    site = await open_site(with_ladder("channels: [sms], wait: 2m", "report_to: chief"))
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=300))
    await site.activate("watch")
    await site.clock.advance(30)
    await site.api("answers", {"person": anna.id, "answer": "limited"})
    await site.clock.advance(119)
    jon.gets_nothing()
    await site.clock.advance(1)
    jon.is_woken("Command 0/1")
    site.skip_traffic()


async def test_a_meetings_notice_is_not_sent_once_the_meeting_is_over(open_site):
    site = await open_site(PLAN + "meetings: {daily: {title: Daily, at: '08:30', roles: [command], channels: [sms]}}\n")
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    site.carrier.spoil("sms", anna.number, *[Deferred("Busy", retry_after=300)] * 5)
    await site.clock.advance(hours=1)
    assert await site.log("message_failed") == ["The meeting by SMS to Anna Ek expired: Busy"]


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
