"""While a place is open, someone who could fill it is being asked."""

import pytest

from policies.delivery.stranded_messages import REVIVALS, TIMED_RETRIES
from policies.exchange.outcomes import Deferred, Refused
from tests.site.site import PLAN, ROSTER

DEPUTY = "Kim Ås,command,2,+46701740631,,Harbour,\n"
SUSPENDED = Refused("The account is suspended", provider_fault=True)
TWO_ROLES = ROSTER.replace("Anna Ek,command,", "Anna Ek,command;police,")


async def test_the_new_shift_is_called_when_a_post_falls_vacant(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await site.load(roster=ROSTER.replace("command,1", "command,2") + DEPUTY.replace(",2,", ",1,"))
    (kim,) = site.phones("Kim")
    kim.gets_nothing()
    await site.api("check-outs", {"person": anna.id})
    kim.gets_sms("WATCH")
    await site.clock.advance(119)
    kim.gets_nothing()
    await site.clock.advance(1)
    await kim.gets_call().presses("1")
    assert await site.strength("command") == "1/1 filled"


async def test_someone_who_joins_the_roster_is_called_for_a_role_that_has_run_out(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    await jon.is_woken().replies("7")
    await site.load(roster=ROSTER + DEPUTY.replace(",2,", ",1,"))
    await site.phones("Kim")[0].gets_sms("WATCH").replies("1")
    assert (await site.strength("command"), await site.alarms()) == ("1/1 filled", [])


async def test_someone_back_from_an_absence_is_called_as_it_ends(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.api("/roster/absences", {"person": anna.id, "until": "2027-01-15T09:00"})
    await site.activate("watch")
    await jon.is_woken("Command 0/1").replies("7")
    await site.clock.advance(59, minutes=59)
    anna.gets_nothing()
    await site.clock.advance(1)
    anna.gets_sms("WATCH")


async def test_a_corrected_number_is_called_at_once_and_answers_for_them(open_site):
    roster = "id,name,role,phone\nanna,Anna Ek,command,+46701740621\n"
    site = await open_site(roster=roster)
    (wrong,) = site.phones("Anna")
    await site.activate("watch")
    wrong.gets_sms()
    await site.load(roster=roster.replace("621", "631"))
    (anna,) = site.phones("Anna")
    anna.gets_sms("WATCH")
    await site.clock.advance(minutes=2)
    anna.gets_call()
    await wrong.replies("1")
    assert await anna.state() == "waiting"
    await anna.replies("1")
    record = await anna.record()
    assert (record["state"], record["phone"]) == ("coming", anna.number)
    await site.api("stand-down", {})
    anna.gets_sms("STAND DOWN")
    wrong.gets_sms("STAND DOWN")


async def test_only_if_needed_is_told_once_nobody_else_is_left_and_the_chief_if_they_stay_silent(site):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("3")
    finn.gets_nothing()
    await gro.gets_sms().replies("2")
    finn.gets_sms("YOU ARE NEEDED", "1=coming")
    jon.gets_nothing()
    await site.clock.advance(minutes=3)
    finn.gets_call()
    jon.is_woken("Lifeboat 0/1")
    await finn.replies("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_only_if_needed_is_told_when_the_others_stay_silent_and_is_not_asked_for_ever(site):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("3")
    gro.gets_sms()
    await site.clock.advance(minutes=3)
    await jon.is_woken().replies("7")
    await finn.gets_sms("YOU ARE NEEDED").replies("3")
    await site.clock.advance(hours=1)


async def test_a_silent_person_with_two_roles_is_hope_for_one_place(open_site):
    site = await open_site(roster=TWO_ROLES)
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    site.skip_traffic()
    await cia.replies("1")
    dag.gets_nothing()
    await bo.replies("2")
    await dag.gets_sms("ALERT").replies("1")
    await anna.replies("1")
    anna.gets_sms("Your post: Command")
    assert await site.log("all_filled")


async def test_a_reserve_for_another_role_is_called_if_their_yes_would_free_someone(open_site):
    site = await open_site(roster=TWO_ROLES.replace("Dag Berg,police", "Dag Berg,scout") + DEPUTY)
    anna, bo, cia, kim = site.phones("Anna", "Bo", "Cia", "Kim")
    await site.activate("alert")
    site.skip_traffic()
    await anna.replies("1")
    anna.gets_sms("Your post: Command")
    await cia.replies("1")
    await bo.replies("2")
    assert [role["covering"] for role in (await site.read())["roles"]] == [True, False]
    await kim.gets_sms("ALERT").replies("1")
    anna.gets_sms("YOUR POST", "Your post: Police", "Land 1")
    assert [(role["state"], role["covering"]) for role in (await site.read())["roles"]] == [("filled", False)] * 2


async def test_a_post_changes_only_if_that_fills_more_places(open_site):
    site = await open_site(roster=TWO_ROLES + DEPUTY.replace(",2,", ",1,"))
    anna, *others = site.phones("Anna", "Bo", "Cia", "Kim")
    await site.activate("alert")
    for phone in others:
        await phone.gets_sms().replies("1")
    await anna.gets_sms().replies("1")
    post = (await anna.record())["post"]
    anna.gets_sms("YOUR POST")
    await anna.replies("1 10")
    await others[2].replies("arrived")
    assert (await anna.record())["post"] == post


async def test_a_providers_refusal_is_tried_again_as_soon_as_another_message_gets_through(open_site):
    site = await open_site(PLAN.replace("    - {channels: [voice], wait: 2m}\n", ""))
    finn, gro = site.phones("Finn", "Gro")
    site.carrier.spoil("sms", finn.number, SUSPENDED)
    await site.activate("watch", location="sea")
    gro.gets_sms()
    await finn.gets_sms("WATCH").replies("1")
    assert (await site.strength("boat"), await site.alarms()) == ("1/1 filled", [])


async def test_with_no_other_traffic_it_is_tried_on_a_timer_and_the_alarm_blames_the_provider(open_site):
    plan = PLAN.replace("[sms, email]", "[sms]").replace("    - {channels: [voice], wait: 2m}\n", "")
    site = await open_site(plan)
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", anna.number, SUSPENDED, SUSPENDED)
    site.carrier.spoil("sms", jon.number, Refused("A landline"))
    began = site.clock.now()
    await site.activate("watch")
    assert "The provider failed" in (await site.alarms("role_unfilled"))[0]["text"]
    await jon.gets_call("Command", "The provider failed").presses("7")
    await site.clock.advance(minutes=2)
    assert anna.gets_sms("WATCH").at - began == sum(TIMED_RETRIES[:2])
    assert await anna.state() == "waiting"
    assert ["provider" in alarm["text"] for alarm in await site.alarms()] == [False]
    site.skip_traffic()


async def test_the_tries_are_bounded(site):
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, *[SUSPENDED] * 50, taken=True)
    await site.activate("watch", location="sea")
    await site.clock.advance(hours=24)
    assert 2 < len(site.carrier.to("sms", finn.number)) <= 1 + len(TIMED_RETRIES) + len(REVIVALS)
    site.skip_traffic()


async def test_a_callout_that_a_provider_lost_is_not_sent_after_the_stand_down(open_site):
    site = await open_site(roster="name,role,phone\nAnna Ek,command,+46701740621\n")
    (anna,) = site.phones("Anna")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, anna.number, SUSPENDED)
    await site.activate("watch")
    await site.api("stand-down", {})
    await site.clock.advance(hours=1)


async def test_an_upgrade_restarts_an_unfilled_ladder_with_the_update_as_its_first_text(site):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    await jon.replies("7")
    site.skip_traffic()
    await site.api("changes", {"phase": "long"})
    finn.gets_sms("UPDATE", "Long response", "1=coming")
    gro.gets_sms("UPDATE")
    assert (await site.strength("boat"), await site.alarms()) == ("0/1 calling", [])
    await site.clock.advance(minutes=2)
    finn.gets_call()
    await site.clock.advance(minutes=5)
    jon.is_woken("Lifeboat 0/1")


async def test_a_change_that_is_no_upgrade_restarts_nothing(site):
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    await site.api("changes", {"text": "Two aboard"})
    assert await site.strength("boat") == "0/1 unfilled"
    site.skip_traffic()


async def test_an_upgrade_retries_the_unreachable(site):
    finn, gro = site.phones("Finn", "Gro")
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, finn.number, Refused("No such number"))
    await site.activate("watch", location="sea")
    await gro.gets_sms().replies("1")
    await site.api("changes", {"phase": "long"})
    gro.gets_sms("UPDATE")
    finn.gets_sms("WATCH", "1=coming")
    assert await finn.state() == "waiting"


@pytest.mark.parametrize("reply", ["2", None])
async def test_calling_again_restarts_the_ladder_for_those_who_have_not_answered(site, reply):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    if reply:
        await finn.replies(reply)
    site.skip_traffic()
    await site.api("roles/boat/call-again", {}, role="coordinator", status=403)
    await site.api("roles/police/call-again", {}, status=409)
    await site.api("roles/Lifeboat/call-again", {}, role="operator")
    assert (await site.strength("boat"), await site.alarms()) == ("0/1 calling", [])
    if not reply:
        finn.gets_sms("WATCH")
        await site.clock.advance(minutes=4)
        finn.gets_call()
    gro.gets_sms("WATCH")
    await site.clock.advance(minutes=3)
    jon.is_woken()


async def test_a_ladder_may_repeat_its_steps(open_site):
    site = await open_site(PLAN.replace("    - {tier: 2, channels: [sms], wait: 3m}\n", "    - {repeat: 1}\n"))
    anna, jon = site.phones("Anna", "Jon")
    began = site.clock.now()
    await site.activate("watch")
    await site.clock.advance(minutes=8)
    heard = [anna.gets_sms(), anna.gets_call(), anna.gets_sms("REMINDER"), anna.gets_call(), jon.is_woken()]
    assert [(one.at - began) / 60 for one in heard] == [0, 2, 4, 6, 8]


async def test_a_callout_that_a_busy_provider_put_off_until_it_expired_is_tried_again(open_site):
    site = await open_site(
        PLAN.replace("    - {channels: [voice], wait: 2m}\n", ""), "name,role,phone\nAnna,command,+46701740621"
    )
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, *[Deferred("Busy", retry_after=300)] * 12)
    await site.activate("watch")
    await site.clock.advance(minutes=59)
    anna.gets_nothing()
    await site.clock.advance(minutes=2)
    anna.gets_sms("WATCH")
    assert await site.log("message_failed") == ["The call-out by SMS to Anna expired: Busy"]
