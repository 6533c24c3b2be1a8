"""The bell, and the meetings that it rings for."""

import pytest
from icalendar import Calendar

from policies.exchange.outcomes import Deferred
from tests.site.site import PLAN

MEETINGS = """
meetings:
  status:
    {title: Status, every: 1h, warn: 5m, leader: command, roles: [command], channels: sms, agenda: [Situation, Needs],
     when: {phase: long}}
"""


@pytest.fixture
async def staff(open_site):
    site = await open_site(PLAN + MEETINGS)
    await site.activate("watch", phase="long")
    await site.phones("Anna")[0].gets_sms().replies("1")
    return site


def bells(site):
    return [(bell["kind"], bell["at"][11:16]) for bell in site.carrier.published("bell")]


async def test_the_bell_rings_announces_and_rings_again(staff):
    await staff.api("bell", {"title": "News", "in": "3m"}, role="coordinator")
    assert [bell["text"] for bell in staff.carrier.published("bell")] == ["News in 3 min"]
    await staff.clock.advance(minutes=3)
    assert bells(staff) == [("warning", "08:03"), ("ring", "08:03")]
    assert (await staff.read())["bell"]["kind"] == "ring"


async def test_with_no_delay_it_rings_once_and_a_cancelled_bell_does_not(staff):
    await staff.api("bell", {"title": "Now", "in": "0s"})
    incident = await staff.api("bell", {"title": "Later", "in": "2m"})
    await staff.api(f"meetings/{incident['meetings'][0]['id']}/cancel", {})
    await staff.clock.advance(minutes=10)
    assert bells(staff) == [("ring", "08:00"), ("warning", "08:02")]
    assert staff.carrier.published("bell/cancelled", title="Later")


async def test_a_bell_that_the_broker_could_not_take_in_time_never_sounds(staff):
    staff.carrier.spoil("mqtt", "bell", *[Deferred("No broker")] * 7)
    await staff.api("bell", {"title": "Now"})
    await staff.clock.advance(minutes=10)
    assert bells(staff) == []


async def test_meetings_follow_the_phase(staff):
    (anna,) = staff.phones("Anna")
    await staff.clock.advance(hours=1)
    anna.gets_sms("MEETING\n09:00 Status (Command)\n- Situation\n- Needs")
    await staff.api("changes", {"phase": "first"})
    anna.gets_sms("UPDATE")
    await staff.clock.advance(hours=3)
    assert bells(staff) == [("warning", "09:00"), ("ring", "09:00")]


async def test_a_moved_or_skipped_meeting_leaves_its_series_in_step(staff):
    (anna,) = staff.phones("Anna")
    await staff.clock.advance(minutes=56)
    anna.gets_sms("09:00")
    moved, following = (await staff.api("meetings/0/move", {"at": "9:20"}))["meetings"]
    anna.gets_sms("09:20")
    await staff.clock.advance(minutes=60)
    anna.gets_sms("10:00")
    await staff.api(f"meetings/{following['id']}/cancel", {})
    anna.gets_sms("MEETING CANCELLED", "10:00")
    await staff.api(f"meetings/{moved['id']}/cancel", {}, status=409)
    await staff.clock.advance(minutes=64)
    anna.gets_sms("11:00")
    assert [at for kind, at in bells(staff) if kind == "ring"] == ["09:20", "11:00"]


async def test_after_downtime_a_meeting_that_is_over_is_logged_and_one_under_way_is_rung(staff):
    await staff.restart(down_for=2 * 3600 + 300)
    staff.phones("Anna")[0].gets_sms("10:00")
    assert bells(staff) == [("ring", "10:00")]
    assert ["09:00" in text for text in await staff.log("bell_missed")] == [True]


async def test_a_conference_joins_those_who_press_1_and_changes_no_answer(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    site.skip_traffic()
    await site.api("meetings", {"title": "All parties", "in": "1m", "roles": ["command", "police"], "conference": True})
    await site.clock.advance(minutes=1)
    rooms = {(await phone.gets_call("All parties", "Press 1 to join").presses("1")).conference for phone in (anna, bo)}
    assert (await cia.gets_call().presses("2")).conference is None
    assert len(rooms - {None}) == len(rooms) == 1
    assert (await site.api("meetings"))["meetings"][0]["attended"] == ["Anna Ek", "Bo Lind"]
    assert {await phone.state() for phone in (anna, bo, cia)} == {"waiting"}


async def test_the_calendar_feed_needs_no_token_and_opens_no_ones_page(staff):
    feed = (await staff.api("meetings"))["feed"]
    events = Calendar.from_ical((await staff.http.get(feed)).content).walk("VEVENT")
    assert len(events) == 7 * 24
    assert events[0]["description"] == "Command\nSituation\nNeeds"
    assert (await staff.http.get(feed.removesuffix("/meetings.ics"))).status_code == 404


async def test_a_bell_with_no_title_speaks_the_plans_language(open_site):
    site = await open_site(PLAN.replace("timezone:", "language: is\ntimezone:"))
    await site.activate("watch")
    await site.api("bell", {})
    assert [bell["title"] for bell in site.carrier.published("bell")] == ["Mikilvægar upplýsingar"]
    site.skip_traffic()


async def test_a_meeting_is_announced_with_its_time_leader_and_agenda_and_called_off_without(open_site):
    meeting = "{title: Daily, at: '08:30', roles: [command], channels: [sms], leader: command, agenda: [Tide, Fuel]}"
    site = await open_site(PLAN + f"meetings: {{daily: {meeting}}}\n")
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await site.clock.advance(minutes=25)
    anna.gets_sms("MEETING", "08:30 Daily (Command)\n- Tide\n- Fuel")
    await site.api(f"meetings/{(await site.read())['meetings'][0]['id']}/cancel", {})
    assert "Tide" not in anna.gets_sms("MEETING CANCELLED", "08:30 Daily (Command)").text


async def test_a_meeting_that_a_wrong_clock_jumped_over_is_shown_as_planned_again(open_site):
    site = await open_site(PLAN + "meetings: {daily: {title: Daily, at: '08:30'}}\n")
    await site.activate("watch")
    await site.phones("Anna")[0].gets_sms().replies("arrived")
    await site.clock.step(7200)
    await site.clock.step(-7200)
    first = (await site.read())["meetings"][0]
    assert (first["at"], first["state"]) == ("2027-01-15T08:30:00Z", "planned")


async def test_a_meetings_notice_is_not_sent_once_the_meeting_is_over(open_site):
    site = await open_site(PLAN + "meetings: {daily: {title: Daily, at: '08:30', roles: [command], channels: [sms]}}\n")
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    site.carrier.spoil("sms", anna.number, *[Deferred("Busy", retry_after=300)] * 5)
    await site.clock.advance(hours=1)
    assert await site.log("message_failed") == ["The meeting by SMS to Anna Ek expired: Busy"]
    site.phones("Jon")[0].is_woken("Sending is failing")  # minutes of deferrals are an outage
    site.skip_traffic()
