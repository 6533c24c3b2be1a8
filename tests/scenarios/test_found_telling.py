"""Orders of events, found by the simulation, in which the last word on a phone was wrong or missing."""

import pytest

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.site import ROSTER

SHARING = ROSTER.replace("+46701740623", "+46701740622")  # Cia has the same phone as Bo


async def test_someone_coming_who_is_called_for_a_second_role_is_told_their_post(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    anna.gets_nothing()
    await site.api("roles", {"role": "scout"})
    anna.gets_sms("Your post: Command")
    site.skip_traffic()


async def test_an_update_that_leaves_someone_one_role_names_their_changed_post(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    await site.activate("watch", "red")
    await anna.gets_sms().replies("1")
    anna.gets_sms("Your post: Command")
    await site.api("releases", {"role": "command"})
    anna.gets_sms("UPDATE", "Your post: Scout")
    site.skip_traffic()


async def test_a_post_told_on_a_shared_phone_says_whose_it_is(open_site):
    site = await open_site(roster=SHARING.replace("Bo Lind,police", "Bo Lind,police;command"))
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    bo.gets_sms("ALERT")
    await site.api("answers", {"person": bo.id, "answer": "coming"})
    bo.gets_sms("Your post: Police (Bo Lind)")
    site.skip_traffic()


async def test_you_are_needed_is_not_retried_once_they_have_answered(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("3")
    site.carrier.spoil("sms", finn.number, Refused("Suspended", provider_fault=True))
    await gro.gets_sms().replies("2")
    await finn.gets_call("You are needed now").presses("1")
    await site.clock.advance(minutes=5)
    finn.gets_nothing()
    site.skip_traffic()


async def test_a_stand_down_to_a_former_number_names_the_incident_that_wants_its_holder(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740626", "+46701740621"))  # Finn has Anna's
    (anna,) = site.phones("Anna")
    at_sea = await site.activate("watch", location="sea")
    at_the_quay = await site.activate("watch")
    await site.load(roster=ROSTER)
    site.skip_traffic()
    await site.api(f"/incidents/{at_sea['id']}/stand-down", {})
    anna.gets_sms("STAND DOWN", f"{at_the_quay['ref']} goes on")
    site.skip_traffic()


async def test_a_post_whose_text_a_withdrawal_cancelled_is_told_after_the_next_yes(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    await site.activate("watch", "red")
    site.carrier.spoil("sms", anna.number, Deferred("Busy"))
    await anna.gets_sms().replies("1")
    await anna.replies("2")
    await site.clock.advance(5)
    anna.gets_nothing()
    await anna.replies("1")
    anna.gets_sms("Your post: Command")
    site.skip_traffic()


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


async def test_you_are_needed_is_not_retried_once_another_incident_has_them(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=30))
    await anna.gets_sms().replies("3")
    await site.activate("watch", "red")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.clock.advance(60)
    assert not [sent.text for sent in site.unread() if "YOU ARE NEEDED" in sent.text]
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


async def test_a_post_that_waits_in_a_call_out_is_told_although_the_provider_loses_that(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=30), Refused("Suspended", provider_fault=True))
    await site.activate("watch", "red")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.clock.advance(60)
    anna.gets_sms("Your post: Command")
    site.skip_traffic()


async def test_a_text_that_found_the_phone_off_is_not_retried_at_a_number_that_was_corrected(site):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    first = anna.gets_sms()
    await site.load(roster=ROSTER.replace(anna.number, "+46701740640"))
    await first.is_reported("failed", worth_retrying=True)
    await site.clock.advance(61)
    anna.gets_nothing()
    site.skip_traffic()


async def test_a_stand_down_at_a_former_number_does_not_count_as_having_told_them(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.load(roster=ROSTER.replace(finn.number, "+46701740640"))
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Refused("Out of coverage"))
    await site.api("stand-down", {})
    finn.gets_call("The call-out is over")
    site.skip_traffic()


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


async def test_you_are_needed_is_not_lost_behind_a_text_whose_sending_timed_out(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    await site.activate("watch", "red")
    site.carrier.spoil("sms", anna.number, Unknown("Timed out"))
    await anna.replies("1")
    site.skip_traffic()
    await anna.replies("3")
    await site.clock.advance(seconds=5)
    anna.gets_sms("YOU ARE NEEDED")
    site.skip_traffic()


async def test_someone_needed_is_told_so_once_their_shared_phone_is_free(open_site):
    site = await open_site(roster=SHARING)
    bo, cia, dag = site.phones("Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone, answer in ((cia, "coming"), (bo, "limited"), (dag, "declined")):
        await site.api("answers", {"person": phone.id, "answer": answer})
    site.skip_traffic()
    await site.api("releases", {"person": cia.id})
    bo.gets_sms("RELEASED")
    bo.gets_sms("YOU ARE NEEDED")
    site.skip_traffic()


async def test_only_if_needed_said_twice_does_not_take_back_you_are_needed(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms()
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=20))
    site.carrier.spoil("email", anna.email, Deferred("Busy", retry_after=20))
    await anna.replies("3")
    await anna.replies("3")
    site.skip_traffic()
    await site.clock.advance(seconds=30)
    anna.gets_sms("YOU ARE NEEDED")
    await anna.replies("3")
    anna.gets_nothing()
    site.skip_traffic()


@pytest.mark.parametrize("outcome", [Deferred("Busy", retry_after=60), Unknown("Timed out")])
async def test_a_text_that_has_yet_to_leave_follows_a_corrected_number(site, outcome):
    (cia,) = site.phones("Cia")
    await site.activate("alert")
    await cia.gets_sms().replies("1")
    site.carrier.spoil("sms", cia.number, outcome)
    await site.api("messages", {"text": "Bring warm clothes"})
    site.skip_traffic()
    await site.load(roster=ROSTER.replace(cia.number, "+46701740639"))
    await site.settle()
    site.phones("Cia")[0].gets_sms("Bring warm clothes")
    site.skip_traffic()


async def test_a_successor_whom_only_calls_reach_is_briefed(site):
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", jon.number, Refused("No such number"))
    await site.activate("watch")
    await anna.replies("1")
    await anna.replies("9")
    await jon.gets_call("Emergency").presses("7")
    site.skip_traffic()
    await site.api("handovers", {"role": "command", "to": jon.id})
    jon.gets_call("Gate 2")
    site.skip_traffic()


async def test_a_post_is_told_though_the_phones_other_holder_is_being_told_that_they_are_needed(open_site):
    site = await open_site(roster=SHARING.replace("Bo Lind,police", "Bo Lind,police;command"))
    bo, cia, dag = site.phones("Bo", "Cia", "Dag")
    await site.activate("alert")
    site.carrier.spoil("sms", bo.number, Deferred("Busy", retry_after=20))
    for phone, answer in ((dag, "declined"), (cia, "limited"), (bo, "coming"), (bo, "coming")):
        await site.api("answers", {"person": phone.id, "answer": answer})
    await site.clock.advance(seconds=20)
    assert "Your post" in site.carrier.to("sms", bo.number)[-1].text
    site.skip_traffic()
