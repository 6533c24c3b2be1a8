"""Those who come only if needed are told when they are, for as long as that is true."""

from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.scenarios.variants import SHARED
from tests.site.site import ROSTER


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
    site = await open_site(roster=SHARED)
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


async def test_a_post_is_told_though_the_phones_other_holder_is_being_told_that_they_are_needed(open_site):
    site = await open_site(roster=SHARED.replace("Bo Lind,police", "Bo Lind,police;command"))
    bo, cia, dag = site.phones("Bo", "Cia", "Dag")
    await site.activate("alert")
    site.carrier.spoil("sms", bo.number, Deferred("Busy", retry_after=20))
    for phone, answer in ((dag, "declined"), (cia, "limited"), (bo, "coming"), (bo, "coming")):
        await site.api("answers", {"person": phone.id, "answer": answer})
    await site.clock.advance(seconds=20)
    assert "Your post" in site.carrier.to("sms", bo.number)[-1].text
    site.skip_traffic()
