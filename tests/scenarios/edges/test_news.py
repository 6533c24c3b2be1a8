"""Who is told what, when people change roles and phones and when a text cannot get through."""

import pytest

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.carrier import STALL
from tests.site.site import PLAN, ROSTER

SHARED = ROSTER.replace("+46701740623", "+46701740622")


async def test_a_reserve_is_added_in_their_own_role_and_someone_called_already_is_updated(site):
    anna, dag = site.phones("Anna", "Dag")
    await site.activate("alert")
    site.skip_traffic()
    await site.api("people", {"person": dag.id})
    dag.gets_sms("Land 1", "1=coming")
    await site.api("people", {"person": dag.id, "role": "command"})
    dag.gets_sms("UPDATE")
    assert (await dag.record())["roles"] == ["command", "police"]
    await site.api("releases", {"role": "command", "text": "Thanks"})
    dag.gets_sms("UPDATE")
    assert (await dag.record())["roles"] == ["police"]
    anna.gets_sms("RELEASED", "Thanks")
    assert await site.strength("command") == "0/1 released"


async def test_someone_who_was_sent_home_is_called_again_by_name_or_with_their_role(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.api("releases", {"person": finn.id})
    finn.gets_sms("RELEASED")
    gro.gets_sms()
    await site.api("people", {"person": finn.id})
    finn.gets_sms("1=coming")
    assert await finn.state() == "waiting"
    await site.api("roles/boat/call-again", {})
    finn.gets_sms("1=coming")

    await site.api("releases", {"person": finn.id})
    await site.api("releases", {"role": "boat"})
    site.skip_traffic()
    await site.api("roles", {"role": "boat"})
    finn.gets_sms("1=coming")


async def test_a_yes_to_an_earlier_callout_does_not_answer_the_next(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("releases", {"role": "boat"})
    await site.clock.advance(60)
    await site.api("roles", {"role": "boat"})
    await finn.replies("1", sent_at=site.clock.now() - 3)
    assert await finn.state() == "waiting"
    await finn.replies("1", sent_at=site.clock.now() - 1)
    await finn.replies("2", sent_at=site.clock.now() - 1.5)
    assert await finn.state() == "coming"
    assert (await site.signed_log("answer"))[-2:] == [
        "Finn Sjö: Finn Sjö is coming (SMS)",
        "Finn Sjö: Not applied, since a later answer stands: Finn Sjö cannot come (SMS)",
    ]
    site.skip_traffic()


async def test_one_of_two_holders_hands_over_and_those_taking_part_are_told(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone in (bo, cia, anna):
        await phone.gets_sms().replies("1")
    await site.api("handovers", {"role": "police", "from": cia.id, "to": dag.id})
    cia.gets_sms("RELEASED", "Police: Cia Holm -> Dag Berg")
    assert "UPDATE" not in dag.gets_sms("Go to: Gate 2").text
    for phone in (anna, bo, dag):
        phone.gets_sms("HANDOVER", "Police: Cia Holm -> Dag Berg")
    (passed_on,) = site.carrier.published("messages/command")
    assert (passed_on["kind"], passed_on["text"]) == ("handover", "Police: Cia Holm -> Dag Berg")

    await bo.replies("arrived")
    await site.api("handovers", {"role": "command", "to": bo.id})
    bo.gets_sms("UPDATE", "Your post: Command")
    assert [(await bo.record())[key] for key in ("state", "post")] == ["arrived", "command"]
    site.skip_traffic()


async def test_someone_on_their_way_is_told_on_their_new_number_and_stood_down_on_both(site):
    (old,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": old.id, "answer": "coming"})
    old.gets_sms()
    person = {"name": old.name, "roles": [{"role": "boat"}], "phone": "+46701740640"}
    await site.api(f"/roster/people/{old.id}", person, method="PUT")
    (new,) = site.phones("Finn")
    new.gets_sms("UPDATE")
    assert await site.log("roster") == ["Finn Sjö has other addresses in the roster now"]
    await site.api("stand-down", {"text": "Afloat"})
    for phone in (old, new):
        phone.gets_sms("STAND DOWN", "Afloat")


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


async def test_a_waiting_callout_to_a_shared_phone_still_goes_when_one_holder_is_released(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    site.carrier.spoil("sms", bo.number, Deferred("Busy", retry_after=30))
    await site.activate("alert")
    await site.api("releases", {"person": cia.id})
    site.skip_traffic()
    await site.clock.advance(30)
    await bo.gets_sms("ALERT", "1=coming").replies("1")
    assert (await bo.state(), await cia.state()) == ("coming", "released")
    assert (await cia.record())["deliveries"] == []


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
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, *[Deferred("Busy", retry_after=asked_for)] * times)
    start = site.clock.now()
    await site.api("stand-down", {})
    await site.clock.advance(waited)
    assert finn.gets_sms("STAND DOWN").at == start + waited


async def test_what_a_provider_lost_is_tried_at_widening_intervals(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("sms", finn.number, *[Refused("Suspended", provider_fault=True)] * 9, taken=True)
    await site.api("stand-down", {})
    await site.clock.advance(hours=1)
    times = [sent.at for sent in site.carrier.to("sms", finn.number)]
    assert [at - times[0] for at in times[1:]] == [0, 15, 75, 255, 555, 1155]
    site.skip_traffic()


async def test_someone_with_no_address_left_cannot_be_told_and_that_is_an_alarm(open_site):
    site = await open_site(roster=ROSTER.replace("Finn Sjö,boat,1,+46701740626,", "Finn Sjö,boat,1,,"))
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await site.api("messages", {"text": "Bring lamps"})
    assert await site.alarm_texts() == ["Finn Sjö did not get the message: every way to reach them has failed"]
    site.skip_traffic()


async def test_a_relay_is_confirmed_on_the_page_of_whoever_notifies_and_of_nobody_else(site):
    bo, eva = site.phones("Bo", "Eva")
    await site.activate("distress", "red")
    await site.http.post(bo.gets_mail().link, data={"relay": "agency"})
    assert await site.strength("agency") == "0/1 calling"
    await site.http.post(eva.gets_mail().link, data={"relay": "agency"})
    assert await site.signed_log("relay") == ["Eva Strand: Environment agency has been told"]
    site.skip_traffic()


async def test_someone_who_said_yes_by_radio_is_rung_with_the_details_if_their_text_fails(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await finn.gets_sms().is_reported("failed", reason="Barred")
    finn.gets_call("Open sea")
