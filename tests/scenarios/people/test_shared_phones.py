"""Whom a shared phone answers for, and what it is sent."""

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.steps import finn_at_sea
from tests.scenarios.variants import MIXED_ROSTER, SHARED
from tests.site.site import PLAN, ROSTER


async def test_a_call_to_a_shared_phone_is_hung_up_once_at_the_stand_down(open_site):
    site = await open_site(roster=MIXED_ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.spoil("sms", cia.number, Refused("A landline"))
    await site.activate("alert", location="sea")
    cia.gets_call()
    await site.api("stand-down", {})
    assert [sent.outgoing.address for sent in site.carrier.hang_ups] == [cia.number]
    site.skip_traffic()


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


async def test_a_post_told_on_a_shared_phone_says_whose_it_is(open_site):
    site = await open_site(roster=SHARED.replace("Bo Lind,police", "Bo Lind,police;command"))
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    bo.gets_sms("ALERT")
    await site.api("answers", {"person": bo.id, "answer": "coming"})
    bo.gets_sms("Your post: Police (Bo Lind)")
    site.skip_traffic()


async def test_a_9_pressed_on_a_shared_phone_is_heard_where_its_other_holder_is_called(open_site):
    calls = "status_calls:\n  check: {title: Check, every: 15m, roles: [boat], channel: voice, answer_within: 4m}\n"
    site = await open_site(PLAN + calls, ROSTER.replace("+46701740621", "+46701740626"))  # Anna has Finn's phone
    finn = await finn_at_sea(site)
    await site.clock.advance(minutes=15)
    call = finn.gets_call("Status Call")
    await site.activate("watch")
    await call.presses("9")
    assert await site.alarm_texts("need_help") == ["Anna Ek NEEDS HELP: “Anna Ek / Finn Sjö”"]
    site.skip_traffic()


async def test_a_waiting_callout_to_a_shared_phone_still_goes_when_one_holder_is_released(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    site.carrier.spoil("sms", bo.number, Deferred("Busy", retry_after=30))
    await site.activate("alert")
    await site.api("releases", {"person": cia.id})
    site.skip_traffic()
    await site.clock.advance(30)
    await bo.gets_sms("ALERT", "1=coming").replies("1")
    assert (await bo.state(), await cia.state()) == ("coming", "released")
    assert (await cia.record())["deliveries"] == []


async def test_after_a_no_a_shared_phone_may_correct_it_until_the_other_holder_is_asked(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("2")
    await bo.replies("3")
    assert (await bo.state(), await cia.state()) == ("limited", "waiting")
    await bo.replies("2")
    await site.api("roles/police/call-again", {})
    await site.api("people", {"person": cia.id, "role": "command"})
    await bo.replies("1")
    assert (await bo.state(), await cia.state()) == ("declined", "coming")
    site.skip_traffic()


async def test_a_shared_phone_answers_for_the_holder_whose_role_is_still_open(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740622", "+46701740621") + "Una Ek,command,1,+46701740632,,,\n")
    anna, bo, una = site.phones("Anna", "Bo", "Una")
    await site.activate("alert")
    await una.replies("1")
    await anna.replies("1")
    assert (await anna.state(), await bo.state()) == ("waiting", "coming")
    site.skip_traffic()


async def test_a_phone_that_has_said_yes_is_not_rung_for_its_other_holder(open_site):
    site = await open_site(roster=SHARED)
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("alert")
    dag.gets_sms()
    await bo.gets_sms().replies("1")
    await site.clock.advance(minutes=6)
    bo.gets_nothing()
    site.skip_traffic()


async def test_a_key_on_a_shared_phone_is_not_confirmed_while_another_holder_counts(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("1")
    await site.api("answers", {"person": cia.id, "answer": "coming"})
    keys_for = (await site.inbound.call(bo.number)).keys_for
    assert "adds nobody" in (await site.inbound.key(keys_for, "press", "1")).text
    assert (await bo.state(), await cia.state()) == ("waiting", "coming")
    await site.api("answers", {"person": bo.id, "answer": "coming"})
    assert await site.strength("police") == "2/2 filled"
    site.skip_traffic()
