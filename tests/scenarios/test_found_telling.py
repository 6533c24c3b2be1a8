"""Orders of events, found by the simulation, in which the last word on a phone was wrong or missing."""

from tests.site.site import ROSTER


async def test_someone_coming_who_is_called_for_a_second_role_is_told_their_post(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,command;scout"))
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    anna.gets_nothing()
    await site.api("roles", {"role": "scout"})
    anna.gets_sms("Your post: Command")
    site.skip_traffic()
