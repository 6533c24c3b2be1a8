"""A number is corrected while its holder is being called."""

import pytest

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.site import ROSTER


async def test_a_yes_from_a_phone_that_turns_out_to_be_anothers_is_asked_for_again(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740622", "+46701740623"))  # Bo is listed with Cia's
    (cia,) = site.phones("Cia")
    await site.activate("alert")
    await cia.gets_sms().replies("1")
    await site.load(roster=ROSTER)
    (bo,) = site.phones("Bo")
    bo.gets_sms("1=coming")
    await cia.replies("1 10 min")
    assert await site.strength("police") == "1/2 calling"
    site.skip_traffic()


async def test_a_key_pressed_at_a_number_that_has_been_corrected_answers_for_nobody(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    call = anna.gets_call()
    await site.load(roster=ROSTER.replace(anna.number, "+46701740640"))
    assert "no active call-out" in (await call.presses("1")).text
    assert await anna.state() == "waiting"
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
