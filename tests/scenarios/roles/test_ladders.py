"""Ladders other than the usual one, and roles that lend each other people."""

from tests.site.site import PLAN, ROSTER


def with_ladder(*steps):
    head, _, rest = PLAN.partition("  default:\n")
    return head + "  default:\n" + "".join(f"    - {{{step}}}\n" for step in steps) + rest[rest.index("\nradio:") :]


REPORTS_HALFWAY = with_ladder(
    "channels: [sms], wait: 2m", "report_to: chief, wait: 1m", "tier: 2, channels: [sms], wait: 90s", "report_to: scout"
)
LENDERS = """name,role,tier,phone
Bo Lind,command;boat,1,+46701740622
Anna Ek,command,1,+46701740621
Gro Vik,boat,2,+46701740627
Finn Sjö,boat,3,+46701740626
Jon Borg,chief,1,+46701740630
"""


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


async def test_once_a_role_is_reported_reserves_of_another_are_called_to_free_someone(open_site):
    steps = "channels: [sms], wait: 2m", "tier: 2, channels: [sms], wait: 2m", "tier: 3, channels: [sms], wait: 2m"
    site = await open_site(with_ladder(*steps, "report_to: chief"), LENDERS)
    anna, bo, finn, gro, jon = site.phones("Anna", "Bo", "Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await bo.gets_sms().replies("arrived")
    await site.api("roles", {"role": "command"})
    anna.gets_sms()
    site.skip_traffic()
    await site.clock.advance(minutes=2)
    await jon.is_woken("Command 0/1").replies("7")
    assert "Lifeboat is filled, but one more would free someone for Command" in await site.log("step")
    await gro.gets_sms("1=coming").replies("3")
    await finn.gets_sms("1=coming").replies("2")
    await gro.gets_sms("YOU ARE NEEDED").replies("1")
    bo.gets_sms("Your post: Command")
    assert "Lifeboat: calling 1 who come only if needed" in await site.log("step")
    assert await site.log("post") == ["Bo Lind now counts as Command"]
    assert [(role["state"], role["covering"]) for role in (await site.read())["roles"]] == [("filled", False)] * 2


async def test_calling_again_lets_those_who_come_only_if_needed_be_asked_once_more(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("3")
    await anna.gets_sms("YOU ARE NEEDED").replies("3")
    jon.is_woken()
    await site.api("roles/command/call-again", {})
    anna.gets_sms("1=coming")
    assert await site.alarms() == []


async def test_a_relayer_hears_when_a_relayed_role_is_added_called_again_or_released(site):
    (eva,) = site.phones("Eva")
    await site.activate("watch")
    await site.api("roles", {"role": "coast-guard"})
    for phone in site.phones("Anna", "Eva"):
        await phone.gets_sms().replies("1")
    await site.api("roles", {"role": "agency"})
    eva.gets_sms("UPDATE", "Notify: Environment agency")
    await site.clock.advance(minutes=2)
    assert [(alarm["role"], alarm["text"]) for alarm in await site.alarms()] == [
        ("agency", "Coast guard has not confirmed telling Environment agency")
    ]
    await site.api("roles/agency/call-again", {})
    eva.gets_sms("Notify: Environment agency")
    await site.clock.advance(119)
    assert (await site.strength("agency"), await site.alarms()) == ("0/1 calling", [])
    await site.clock.advance(1)
    assert await site.strength("agency") == "0/1 unfilled"
    await site.api("messages", {"roles": ["agency"], "text": "Diesel"})
    eva.gets_sms("MESSAGE", "Diesel")
    await site.api("releases", {"role": "agency"})
    assert "Notify" not in eva.gets_sms("UPDATE").text
    await site.clock.advance(minutes=5)
    assert await site.alarms() == []
