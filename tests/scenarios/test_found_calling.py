"""Orders of events, found by the simulation, in which a call-out was slow or went quiet."""

from policies.exchange.outcomes import Refused
from tests.site.site import PLAN, ROSTER

RESERVES = "    - {tier: 2, channels: [sms], wait: 3m}\n"
REPORT = "    - {report_to: chief}\n"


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


async def test_a_reminder_for_a_concurrent_role_takes_an_answer_from_someone_who_is_out(open_site):
    plan = PLAN.replace("command: Command", "command: {label: Command, concurrent: yes}")
    site = await open_site(plan, ROSTER.replace("Anna Ek,command", "Anna Ek,command;boat"))
    (anna,) = site.phones("Anna")
    await site.activate("watch", location="sea")
    await anna.gets_sms().replies("1")
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    await anna.gets_call("Press 1").presses("1")
    assert await site.strength("command") == "1/1 filled"
    site.skip_traffic()


async def test_someone_silent_whom_an_unfilled_role_needs_is_not_hope_for_another_too(open_site):
    site = await open_site(
        roster=ROSTER.replace("Bo Lind,police", "Bo Lind,police;scout") + "Una Borg,scout,2,+46701740632,,,\n"
    )
    cia, dag, ida, una = site.phones("Cia", "Dag", "Ida", "Una")
    await site.activate("alert")
    await cia.gets_sms().replies("2")
    await dag.gets_sms().replies("2")
    await site.api("roles", {"role": "scout"})
    await ida.gets_sms().replies("2")
    una.gets_sms("ALERT")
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


async def test_a_reserve_is_called_at_once_if_that_would_free_someone_for_an_unfilled_role(open_site):
    site = await open_site(
        roster=ROSTER.replace("Anna Ek,command", "Anna Ek,scout").replace("Bo Lind,police", "Bo Lind,police;command")
    )
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("alert", location="sea")
    await bo.gets_sms().replies("1")
    await site.api("roles", {"role": "command", "need": 2})
    dag.gets_sms("ALERT")
    site.skip_traffic()


async def test_no_reserve_is_woken_when_one_of_their_tier_is_coming_anyway_and_can_be_spared(open_site):
    extra = "Anna Ek,scout,2,+46701740621,anna@example.org,Harbour,\nGro Vik,scout,2,+46701740627,,Lifeboat,\n"
    site = await open_site(roster=ROSTER.replace("Bo Lind,police", "Bo Lind,command") + extra)
    anna, bo, ida = site.phones("Anna", "Bo", "Ida")
    await site.activate("watch", "red")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    await ida.gets_sms().replies("2")
    anna.gets_sms("Your post: Scout")
    assert await site.strength("scout") == "1/1 filled"


async def test_nor_is_a_reserve_woken_when_the_steps_before_theirs_have_nobody_to_ask(open_site):
    extra = "Anna Ek,scout,2,+46701740621,anna@example.org,Harbour,\nGro Vik,scout,2,+46701740627,,Lifeboat,\n"
    site = await open_site(roster=ROSTER.replace("Bo Lind,police", "Bo Lind,command") + extra)
    anna, bo, ida = site.phones("Anna", "Bo", "Ida")
    await site.api("/roster/absences", {"person": ida.id, "until": "2027-01-16T08:00"})
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    await site.api("roles", {"role": "scout"})
    anna.gets_sms("Your post: Scout")
    assert await site.strength("scout") == "1/1 filled"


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


async def test_a_delayed_yes_from_a_shared_phone_does_not_outlast_its_later_no(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "+46701740622"))
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    sent_at = site.clock.now() + 5
    await site.clock.advance(10)
    await bo.replies("2")
    await site.api("roles/police/call-again", {})
    await bo.replies("1", sent_at=sent_at)
    assert (await site.strength("police")).startswith("0/2")
    site.skip_traffic()


async def test_a_successor_from_outside_the_role_is_asked_again_when_another_incident_lets_them_go(site):
    anna, finn = site.phones("Anna", "Finn")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.api("handovers", {"role": "command", "to": finn.id})
    await site.load(roster=ROSTER.replace("Ida Skog,scout,1", "Ida Skog,scout,2"))
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    site.skip_traffic()
    await site.api("stand-down", {})
    finn.gets_sms("STAND DOWN")
    finn.gets_sms("YOU ARE NEEDED")
    site.skip_traffic()


async def test_a_shared_phone_takes_back_its_own_yes_and_not_one_that_a_coordinator_entered(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "+46701740622"))
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("2")
    await site.api("roles/police/call-again", {})
    await bo.replies("1")
    await site.api("answers", {"person": bo.id, "answer": "arrived"})
    await bo.replies("2")
    assert (await bo.state(), await cia.state()) == ("arrived", "declined")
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
