"""Who is called first, when some are off duty or away."""

import icalendar

from tests.scenarios.steps import BOAT, DAILY, rotate
from tests.site.site import ROSTER


async def test_whoever_is_off_duty_is_the_reserve(site):
    finn, gro = site.phones("Finn", "Gro")
    await rotate(site)
    await site.restart()
    await site.activate("watch", location="sea")
    finn.gets_nothing()
    await gro.gets_sms("WATCH").replies("2")
    finn.gets_sms("WATCH")


async def test_a_stand_in_is_called_until_the_override_is_removed(site):
    (ida,) = site.phones("Ida")
    await rotate(site)
    body = {"person": ida.id, "to": "2027-01-16", "replaces": "gro vik"}
    override = await site.api(f"{BOAT}/overrides", body, role="coordinator", status=201)
    await site.activate("watch", location="sea")
    ida.gets_sms("WATCH")
    await site.api(f"{BOAT}/overrides/{override['id']}", method="DELETE", role="coordinator")
    site.phones("Gro")[0].gets_sms("WATCH")
    (boat,) = (await site.api("/roster/duty", role="viewer"))["roles"]
    assert [one["name"] for one in boat["on_duty"]] == ["Gro Vik"]


async def test_an_imported_shift_decides(site):
    event = "BEGIN:VEVENT\nDTSTART;VALUE=DATE:20270108\nRRULE:FREQ=WEEKLY\nSUMMARY:Gro Vik\nEND:VEVENT"
    await site.api(f"{BOAT}/calendar", method="PUT", content=f"BEGIN:VCALENDAR\n{event}\nEND:VCALENDAR")
    await site.activate("watch", location="sea")
    site.phones("Gro")[0].gets_sms("WATCH")
    await site.api(f"{BOAT}/calendar", method="DELETE")
    site.phones("Finn")[0].gets_sms("WATCH")
    assert (await site.api("/roster/duty"))["roles"] == []


async def test_someone_away_is_not_called_until_they_are_back(site):
    finn, gro = site.phones("Finn", "Gro")
    page = (await site.api("/roster/links", {"person": finn.id}))["page"]
    shown = await site.http.post(page, data={"absence": "away", "until": "2027-01-20"}, follow_redirects=True)
    assert "away until 2027-01-20" in shown.text
    await site.activate("watch", location="sea")
    await gro.gets_sms("WATCH").replies("1")
    finn.gets_nothing()
    await site.api("/roster/absences", {"person": finn.id, "until": None}, role="coordinator")
    await site.activate("watch", location="sea")
    finn.gets_sms("WATCH")


async def test_going_away_from_an_incidents_page_is_not_an_answer(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms()
    link = anna.gets_mail().link
    for until in ("", "soon", "2027-01-15", "2029-01-01", "9999-12-31"):
        assert (await site.http.post(link, data={"absence": "away", "until": until})).status_code == 422
    await site.http.post(link, data={"absence": "away", "until": "2027-01-20"})
    assert (await site.api("/roster/duty"))["away"][0]["until"] == "2027-01-20T00:00:00Z"
    assert await anna.state() == "waiting"
    site.phones("Jon")[0].is_woken("Command 0/1")
    await site.http.post(link, data={"absence": "back"})
    assert (await site.api("/roster/duty"))["away"] == []


async def test_the_standing_page_and_feed_show_only_ones_own_duty(site):
    await rotate(site)
    links = await site.api("/roster/links", {"person": "Finn Sjö"})
    page, feed = [(await site.http.get(links[which])).text for which in ("page", "calendar")]
    assert "2027-01-16 06:00 – 2027-01-17 06:00" in page
    assert icalendar.Calendar.from_ical(feed).walk("VEVENT")[0]["DTSTART"].to_ical() == b"20270116T060000Z"
    assert "Gro" not in page + feed


async def test_a_standing_link_fails_when_altered_expired_or_its_holder_has_left(site):
    finns, gros = [(await site.api("/roster/links", {"person": one}))["page"] for one in ("Finn Sjö", "Gro Vik")]
    assert (await site.http.get(finns[:-32] + gros[-32:])).status_code == 404
    await site.load(roster=ROSTER.replace("Gro Vik", "Una Vik"))
    assert (await site.http.get(gros)).status_code == 404
    await site.restart(down_for=367 * 86400)
    assert (await site.http.get(finns)).status_code == 410


async def test_refused_changes_change_nothing(site):
    await rotate(site, role="operator", status=403)
    await site.api("/roster/links", {"person": "Gro Vik"}, role="operator", status=403)
    await site.api("/roster/absences", {"person": "Gro Vik", "until": None}, role="viewer", status=403)
    wrongs = {"turns": [["Ida Skog"]], "length": "5m", "on_for": "2d", "timezone": "Mars", "start": "1/2/27"}
    for field, value in wrongs.items():
        await site.api(f"{BOAT}/rotations", {"rotations": [DAILY | {field: value}]}, method="PUT", status=422)
    await site.api("/roster/duty/ship/calendar", method="DELETE", status=422)
    assert await site.api("/roster/duty") == {"roles": [], "away": []}
