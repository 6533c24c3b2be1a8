"""Someone with several roles is given one post, and is told which."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.steps import posts
from tests.scenarios.variants import BUSY, THREE, calling, roster_of
from tests.site.site import ROSTER

TWO_ROLES = ROSTER.replace("Anna Ek,command", "Anna Ek,command;police")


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


async def test_a_post_that_waits_in_a_call_out_is_told_although_the_provider_loses_that(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=30), Refused("Suspended", provider_fault=True))
    await site.activate("watch", "red")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.clock.advance(60)
    anna.gets_sms("Your post: Command")
    site.skip_traffic()


async def test_one_yes_moves_a_chain_of_people_and_each_is_told(open_site):
    site = await open_site(THREE, roster_of(Ann="command hospital", Bo="hospital scout", Cia="command", Dag="scout"))
    ann, bo, cia, dag = site.phones("Ann", "Bo", "Cia", "Dag")
    await site.activate("watch")
    await site.api("answers", {"person": dag.id, "answer": "coming"})
    for phone in (bo, ann):
        await phone.replies("1")
    await dag.replies("2")
    assert await posts(site) == {"Ann": "command", "Bo": "hospital"}
    site.skip_traffic()
    await cia.replies("1")
    assert await posts(site) == {"Ann": "hospital", "Bo": "scout", "Cia": "command"}
    ann.gets_sms("YOUR POST", "Your post: Hospital")
    bo.gets_sms("YOUR POST", "Your post: Scout")
    assert sorted(await site.log("post")) == ["Ann Ek now counts as Hospital", "Bo Ek now counts as Scout"]


@pytest.mark.parametrize(("better_off", "post"), [("command", "hospital"), ("hospital", "command")])
async def test_a_yes_goes_to_the_open_role_with_the_fewest_others_to_hope_for(open_site, better_off, post):
    people = roster_of(Ann="command hospital", Bo="command", Cia="hospital", Dag=better_off)
    site = await open_site(calling("command", "hospital"), people)
    await site.activate("watch")
    await site.phones("Ann")[0].replies("1")
    assert await posts(site) == {"Ann": post}
    site.skip_traffic()


async def test_a_post_names_only_its_own_radio_channels(open_site):
    site = await open_site(calling("coast-guard", "boat"), roster_of(Ann="coast-guard boat", Bo="coast-guard"))
    (ann,) = site.phones("Ann")
    await site.activate("watch")
    await ann.gets_sms("Blue 0, Blue 7, VHF 16").replies("1")
    ann.gets_sms("Your post: Lifeboat", "Blue 0, VHF 16")
    site.skip_traffic()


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
