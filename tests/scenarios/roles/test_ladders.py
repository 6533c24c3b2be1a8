"""Ladders other than the usual one, and steps that are jumped over, repeated or restarted."""

from policies.exchange.outcomes import Refused
from tests.scenarios.variants import BUSY, with_ladder
from tests.site.site import PLAN, ROSTER

REPORTS_HALFWAY = with_ladder(
    "channels: [sms], wait: 2m", "report_to: chief, wait: 1m", "tier: 2, channels: [sms], wait: 90s", "report_to: scout"
)
RESERVES = "    - {tier: 2, channels: [sms], wait: 3m}\n"
REPORT = "    - {report_to: chief}\n"


async def test_a_ladder_goes_on_after_a_report_and_a_second_report_wakes_its_own_role(open_site):
    site = await open_site(REPORTS_HALFWAY)
    finn, gro, ida, jon = site.phones("Finn", "Gro", "Ida", "Jon")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    await site.clock.advance(minutes=2)
    await jon.is_woken("Lifeboat 0/1").replies("7")
    assert await site.strength("boat") == "0/1 calling"
    await site.clock.advance(59)
    gro.gets_nothing()
    await site.clock.advance(1)
    gro.gets_sms()
    await site.clock.advance(90)
    assert await site.strength("boat") == "0/1 unfilled"
    ida.gets_nothing()


async def test_a_second_report_is_not_held_back_by_the_first_ones_repeats(open_site):
    site = await open_site(REPORTS_HALFWAY)
    ida, jon = site.phones("Ida", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(29, minutes=4)
    site.skip_traffic()
    await site.clock.advance(1)
    ida.is_woken("Lifeboat 0/1")
    jon.is_woken("Lifeboat 0/1")


async def test_a_no_jumps_over_a_report_which_is_made_when_it_would_have_been(open_site):
    site = await open_site(
        with_ladder("channels: [sms], wait: 2m", "report_to: chief", "tier: 2, channels: [sms], wait: 9m")
    )
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("2")
    gro.gets_sms()
    await site.clock.advance(119)
    jon.gets_nothing()
    await site.clock.advance(1)
    jon.is_woken("Lifeboat 0/1")


async def test_each_step_that_was_jumped_over_keeps_its_own_time(open_site):
    steps = "channels: [sms], wait: 1m", "channels: [voice], wait: 2m", "channels: [sms], wait: 3m"
    site = await open_site(with_ladder(*steps, "tier: 2, channels: [sms], wait: 20m"))
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await site.clock.advance(20)
    await bo.gets_sms().replies("2")
    start = cia.gets_sms().at
    dag.gets_sms()
    await site.clock.advance(minutes=10)
    assert (cia.gets_call().at - start, cia.gets_sms("REMINDER").at - start) == (60, 180)


async def test_a_newcomer_gets_each_step_that_they_missed_at_its_own_pace(open_site):
    steps = "channels: [sms], wait: 1m", "channels: [voice], wait: 2m", "channels: [sms], wait: 30m"
    site = await open_site(with_ladder(*steps))
    await site.activate("watch")
    await site.clock.advance(minutes=5)
    site.skip_traffic()
    await site.load(roster=ROSTER + "Una Borg,command,1,+46701740632,,Harbour,\n")
    (una,) = site.phones("Una")
    start = una.gets_sms("1=coming").at
    await site.clock.advance(minutes=10)
    assert (una.gets_call().at - start, una.gets_sms("REMINDER").at - start) == (60, 180)


async def test_someone_with_no_address_for_a_step_is_tried_on_the_next_channel_or_given_up(open_site):
    roster = ROSTER.replace("Finn Sjö,boat,1,+46701740626,", "Finn Sjö,boat,1,,finn@example.org")
    site = await open_site(
        with_ladder("channels: [sms, voice], wait: 2m", "tier: 2, channels: [sms], wait: 2m"), roster
    )
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    assert (await finn.record())["unreachable"] == "No address for sms or voice"
    gro.gets_sms()

    await site.load(with_ladder("channels: [sms], wait: 2m", "channels: [email], wait: 2m"))
    await site.activate("watch", location="sea")
    finn.gets_mail("WATCH")
    assert await finn.state() == "waiting"


async def test_a_role_with_nobody_on_the_roster_is_reported_at_once(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,scout"))
    await site.activate("watch")
    site.phones("Jon")[0].is_woken("Command 0/1")
    assert await site.alarm_texts() == ["Command is not filled: nobody on the roster can be called for it"]


async def test_a_vacancy_restarts_a_ladder_only_if_its_last_step_is_over_half_an_hour_old(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    for waited, is_restarted in [(1800, False), (1801, True)]:
        await site.activate("watch")
        await anna.replies("1")
        await site.api("roles", {"role": "police", "need": 1})
        await bo.replies("1")
        await site.clock.advance(waited)
        site.skip_traffic()
        await bo.replies("2")
        cia.gets_sms("REMINDER") if is_restarted else cia.gets_call()
        dag.gets_nothing()
        await site.api("stand-down", {})
        site.skip_traffic()


async def test_calling_again_lets_those_who_come_only_if_needed_be_asked_once_more(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("3")
    await anna.gets_sms("YOU ARE NEEDED").replies("3")
    jon.is_woken()
    await site.api("roles/command/call-again", {})
    anna.gets_sms("1=coming")
    assert await site.alarms() == []


async def test_a_report_that_was_jumped_over_goes_at_once_when_the_ladder_runs_out(open_site):
    site = await open_site(PLAN.replace(RESERVES + REPORT, REPORT + RESERVES))
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("2")
    await gro.gets_sms().replies("2")
    jon.is_woken("Lifeboat 0/1")


async def test_asking_someone_who_comes_only_if_needed_does_not_put_off_the_call_to_the_silent(open_site):
    site = await open_site(roster=ROSTER.replace("police,2", "scout,2"))
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await site.clock.advance(100)
    await cia.gets_sms().replies("3")
    cia.gets_sms("YOU ARE NEEDED")
    await site.clock.advance(20)
    bo.gets_call()
    site.skip_traffic()


async def test_a_restarted_ladder_rings_a_phone_that_failed_the_first_time(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("voice", anna.number, Refused("Out of coverage"))
    await site.activate("watch")
    await site.clock.advance(minutes=5)
    assert await site.strength("command") == "0/1 unfilled"
    await site.api("changes", {"colour": "red"})
    await site.clock.advance(minutes=2)
    anna.gets_call("Red")
    site.skip_traffic()


async def test_calling_again_does_not_wait_for_the_retry_of_a_lost_text(site):
    bo, cia = site.phones("Bo", "Cia")
    site.carrier.spoil("sms", bo.number, *[Refused("Suspended", provider_fault=True)] * 3)
    await site.activate("alert")
    for _ in range(2):
        await site.api("messages", {"text": "Hurry", "roles": ["command"]})
        await site.clock.advance(15)
    site.skip_traffic()
    await site.api("roles/police/call-again", {})
    cia.gets_sms("ALERT")
    bo.gets_sms("ALERT")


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
