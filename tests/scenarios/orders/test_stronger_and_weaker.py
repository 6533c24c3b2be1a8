"""A yes is a yes to the order that was given."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.site.station import PLAN, ROSTER, called_out, role, texts, with_rule

BY_VOICE = PLAN.replace("- {channels: [sms], wait: 2m}", "- {channels: [sms, voice], wait: 2m}")


async def test_each_is_sent_their_own_order(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    bo, finn, hans = site.phones("Bo", "Finn", "Hans")
    await site.activate("alert")
    bo.gets_sms("Go to: Gate 1")
    assert "Gate 1" not in finn.gets_sms("STAND BY", "Stay near the boathouse").text
    assert "Gate 1" not in hans.gets_sms("FOR INFORMATION").text
    orders = [(one["order"], one["go_to"]) for one in (await site.read())["roles"]]
    assert orders == [("go", "Gate 1"), ("stand-by", None), ("inform", None)]


@pytest.mark.parametrize("answer", ["1", "2", "3", "arrived"])
async def test_a_stronger_order_voids_any_answer_and_restarts_the_ladder(open_site, answer):
    site = await called_out(open_site, "alert")
    finn, gro = site.phones("Finn", "Gro")
    await finn.replies(answer)
    await site.clock.advance(minutes=1)
    site.skip_traffic()
    await site.api("changes", {"stage": "distress"})
    (text,) = texts(site, finn)
    assert all(words in text for words in ("New order", "Launch at once", "Go to: Berth 4", "1=coming"))
    assert (await site.strength("boat"), await finn.state()) == ("0/1 calling", "waiting")
    assert (await site.read())["promised_at"] is None

    await site.clock.advance(minutes=2)
    gro.gets_sms("Launch at once")
    await finn.replies("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_a_reserve_who_stands_by_hears_the_order_to_go(open_site):
    site = await called_out(open_site, "alert")
    finn, gro = site.phones("Finn", "Gro")
    await finn.replies("2")
    await gro.gets_sms("STAND BY").replies("1")
    await site.api("changes", {"stage": "distress"})
    assert ["Launch at once" in text for text in texts(site, gro)] == [True]
    await gro.replies("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_a_yes_that_comes_before_the_stronger_order_has_left_does_not_count(open_site):
    site = await called_out(open_site, "alert")
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, Deferred("Busy", 30))
    await site.api("changes", {"stage": "distress"})
    site.skip_traffic()
    await finn.replies("1")
    assert await site.strength("boat") == "0/1 calling"
    await site.clock.advance(30)
    await finn.gets_sms("Launch at once").replies("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_a_yes_written_before_the_stronger_order_does_not_count(open_site):
    site = await called_out(open_site, "alert")
    (finn,), written_at = site.phones("Finn"), site.clock.now() + 10
    await site.clock.advance(60)
    await site.api("changes", {"stage": "distress"})
    site.skip_traffic()
    await finn.replies("1", sent_at=written_at)
    assert await site.strength("boat") == "0/1 calling"
    site.skip_traffic()


async def test_someone_who_never_got_the_stronger_order_is_sent_it_when_they_write(open_site):
    site = await called_out(open_site, "alert")
    (finn,) = site.phones("Finn")
    site.carrier.spoil("sms", finn.number, *[Refused("No such number")] * 2)
    await site.api("changes", {"stage": "distress"})
    site.skip_traffic()
    await finn.replies("1")
    assert await site.strength("boat") == "0/1 calling"
    assert len(await site.alarms("unclear_reply")) == 1
    await finn.gets_sms("Launch at once").replies("1")
    assert (await site.strength("boat"), await site.alarms()) == ("1/1 filled", [])


async def test_a_key_pressed_in_a_call_that_gave_the_weaker_order_brings_the_stronger(open_site):
    site = await open_site(plan=BY_VOICE, roster=ROSTER)
    (finn,) = site.phones("Finn")
    await site.activate("alert")
    call, rang_back = finn.gets_call(), await finn.rings_back()
    await site.api("changes", {"stage": "distress"})
    site.skip_traffic()
    for line in (call, rang_back):
        assert "Launch at once" in (await line.presses("1")).text
    assert await site.strength("boat") == "0/1 calling"
    await (await finn.rings_back()).presses("1")
    assert await site.strength("boat") == "1/1 filled"


async def test_a_no_pressed_in_an_earlier_call_takes_back_a_yes(open_site):
    site = await open_site(plan=BY_VOICE, roster=ROSTER)
    (finn,) = site.phones("Finn")
    await site.activate("alert")
    earlier = finn.gets_call()
    await site.api("changes", {"stage": "distress"})
    await (await finn.rings_back()).presses("1")
    await earlier.presses("2")
    assert await finn.state() == "declined"
    site.skip_traffic()


async def test_a_stand_by_that_is_delivered_after_the_order_to_go_is_corrected(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    (finn,), site.carrier.receipts = site.phones("Finn"), False
    await site.activate("alert")
    await site.clock.advance(5)
    await site.api("changes", {"stage": "distress"})
    stand_by, go = finn.gets_sms("STAND BY"), finn.gets_sms("Launch at once")
    await go.is_reported("delivered")
    await stand_by.is_reported("delivered")
    assert ["Launch at once" in text for text in texts(site, finn)] == [True]


async def test_a_weaker_order_is_said_plainly_and_keeps_the_yes(open_site):
    site = await called_out(open_site, "distress")
    (finn,) = site.phones("Finn")
    await finn.replies("1 10")
    await site.api("changes", {"stage": "alert"})
    (text,) = texts(site, finn)
    assert ("Order changed" in text, "STAND BY" in text, "Berth 4" in text) == (True, True, False)
    await site.clock.advance(hours=2)  # nobody who stands by is overdue
    assert (await site.strength("boat"), await site.alarms()) == ("1/1 filled", [])

    await site.api("changes", {"stage": "watch"})
    (text,) = texts(site, finn)
    assert ("Order changed" in text, "1=" in text) == (True, False)
    assert (await site.strength("boat"), await finn.state()) == ("0/0 informed", "informed")


async def test_an_upgrade_weakens_no_order_and_lowers_no_need(open_site):
    plan = with_rule("{when: {stage: alert, colour: green}, roles: [hospital, police], need: 2}")
    site = await called_out(open_site, "alert", plan)
    await site.api("changes", {"colour": "red"})
    site.skip_traffic()
    assert [(await role(site, name))["need"] for name in ("police", "hospital")] == [2, 2]
    assert (await role(site, "hospital"))["order"] == "go"


async def test_the_need_follows_the_rules_up_and_down(open_site):
    site = await called_out(open_site, "distress")
    (dag,) = site.phones("Dag")
    await site.api("changes", {"colour": "red"})
    assert (await site.strength("police"), len(texts(site, dag))) == ("1/2 calling", 1)
    await site.api("changes", {"colour": "green"})
    assert await site.strength("police") == "1/1 filled"
    site.skip_traffic()


async def test_an_order_by_hand_has_the_roles_own_place_and_outlasts_other_changes(open_site):
    site = await called_out(open_site, "alert")
    (finn,) = site.phones("Finn")
    await finn.replies("1")
    await site.api("roles", {"role": "boat", "order": "go", "text": "Tow the ferry"})
    await finn.gets_sms("New order", "Tow the ferry", "Go to: Berth 4").replies("1")
    await site.api("changes", {"location": "sea"})
    assert {"order": "go", "text": "Tow the ferry", "have": 1}.items() <= (await role(site, "boat")).items()
    assert await site.invalid("roles", {"role": "hospital", "need": 2}) == (
        "need",
        "Hospital is only informed, and fills no place; give it another order too",
    )
    site.skip_traffic()


async def test_a_relay_has_to_be_confirmed_again_for_another_order(open_site):
    plan = with_rule("{when: {stage: alert}, roles: [pilot], order: stand-by}")
    site = await called_out(open_site, "alert", with_rule("{when: {stage: distress}, roles: [pilot]}", plan))
    (bo,) = site.phones("Bo")
    for stage in ("distress", "alert"):
        await site.api("relays/pilot", {})
        await site.api("changes", {"stage": stage})
        assert await site.strength("pilot") == "0/1 calling"
        assert "Pilot" in texts(site, bo)[0]
