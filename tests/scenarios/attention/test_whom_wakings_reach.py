"""Who is woken when the chief is away, out of reach or the subject of the alarm."""

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.steps import asks_for_help
from tests.scenarios.variants import DEPUTY_CHIEF
from tests.site.site import PLAN, ROSTER


async def test_passing_over_a_chief_who_cannot_be_reached_uses_up_no_repeat(open_site):
    site = await open_site(roster=DEPUTY_CHIEF)
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, jon.number, *[Refused("No such number")] * 9)
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    for _ in range(3):
        una.is_woken("Command 0/1")
        await site.clock.advance(minutes=3)


async def test_a_chief_with_only_a_mailbox_does_not_keep_the_deputy_asleep(open_site):
    site = await open_site(roster=DEPUTY_CHIEF + "Vera Holm,chief,1,,vera@example.org,Harbour,\n")
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    await site.api("/roster/absences", {"person": jon.id, "until": "2027-01-16T08:00"})
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    una.is_woken("Command 0/1")
    (alarm,) = await site.alarms("role_unfilled")
    assert [one["name"] for one in alarm["woken"]] == ["Vera Holm", "Una Borg"]


async def test_correcting_the_chiefs_number_does_not_put_off_waking_the_deputy(open_site):
    site = await open_site(roster=DEPUTY_CHIEF)
    anna, jon, una = site.phones("Anna", "Jon", "Una")
    await site.activate("watch")
    await anna.gets_sms().replies("9")
    jon.is_woken("EMERGENCY")
    await site.clock.advance(minutes=2)
    await site.load(roster=DEPUTY_CHIEF.replace(jon.number, "+46701740639"))
    await site.settle()
    site.phones("Jon")[0].is_woken("EMERGENCY")
    await site.clock.advance(minutes=1)
    una.is_woken("EMERGENCY")
    site.skip_traffic()


async def test_a_chief_who_was_away_is_woken_on_coming_back(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.api("/roster/absences", {"person": jon.id, "until": "2027-01-15T08:10"})
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await site.clock.advance(minutes=10)
    jon.is_woken("Command 0/1")


async def test_a_call_for_help_that_outlived_its_incident_wakes_a_chief_who_joins_the_roster(open_site):
    site = await open_site(roster=ROSTER.replace("chief", "scout"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("9")
    await site.api("stand-down", {})
    anna.gets_sms("STAND DOWN")
    await site.load(roster=ROSTER)
    await site.settle()
    jon.is_woken("EMERGENCY")


async def test_a_call_for_help_that_outlived_its_incident_wakes_the_chief_at_a_corrected_number(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("9")
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.load(roster=ROSTER.replace(jon.number, "+46701740639"))
    await site.settle()
    site.phones("Jon")[0].is_woken("EMERGENCY")


async def test_a_waking_about_a_missed_status_call_does_not_leave_after_the_stand_down(open_site):
    calls = "status_calls:\n  check: {title: Check, every: 15m, roles: [boat], channel: sms, answer_within: 4m}\n"
    site = await open_site(PLAN + calls)
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    site.carrier.spoil("voice", jon.number, Deferred("Busy", retry_after=60))
    await site.clock.advance(minutes=20)
    jon.gets_sms("No answer to a status call")
    await site.api("stand-down", {})
    site.skip_traffic()
    await site.clock.advance(minutes=5)
    jon.gets_nothing()
    assert [alarm["kind"] for alarm in (await site.api("/alarms"))["alarms"]] == ["status_call_missed"]


async def test_a_chief_with_no_phone_is_mailed(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740630,", ",jon@example.org"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    jon.gets_mail("Command", "7")


async def test_nobody_is_woken_about_themselves(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    (jon,) = site.phones("Jon")
    await site.activate("watch", location="sea")
    await jon.replies("arrived")
    site.skip_traffic()
    await asks_for_help(site, jon)
    await site.clock.advance(minutes=10)
    assert await site.log("report") == ["Nobody is rostered to be woken: Jon Borg NEEDS HELP"]
    assert (await site.alarms())[0]["nobody_to_wake"]


async def test_a_call_for_help_that_outlasts_its_incident_rings_the_chiefs_new_number(site):
    finn, old = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await asks_for_help(site, finn)
    await site.api("stand-down", {})
    site.skip_traffic()
    person = {"name": old.name, "roles": [{"role": "chief"}], "phone": "+46701740640"}
    await site.api(f"/roster/people/{old.id}", person, method="PUT")
    site.phones("Jon")[0].is_woken("EMERGENCY", "Finn Sjö")
    await site.clock.advance(minutes=3)
    site.phones("Jon")[0].is_woken("EMERGENCY", "Finn Sjö")
