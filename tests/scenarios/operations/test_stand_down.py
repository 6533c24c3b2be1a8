"""Ending an incident, or one role's or person's part in it."""

import pytest

from tests.site.carrier import STALL
from tests.site.site import ROSTER


async def test_everyone_reached_is_told_on_the_channels_used_and_nothing_follows(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await site.clock.advance(minutes=2)
    site.skip_traffic()
    await site.api("stand-down", {"text": "False alarm"})
    for phone in (anna, bo, cia):
        phone.gets_sms("STAND DOWN", "False alarm")
    anna.gets_mail("False alarm")
    assert len(site.carrier.hang_ups) == 2
    assert await anna.state() == "coming"
    await site.api("changes", {"stage": "distress"}, status=409)

    topic = f"incidents/{site.incident['id']}"
    assert site.carrier.published(topic)[-1]["status"] == "stood_down"
    await site.restart()
    await site.clock.advance(hours=24)
    assert site.carrier.published(topic)[-1] is None


async def test_in_a_paced_fan_out_those_not_yet_called_hear_nothing(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.1})
    anna, bo = site.phones("Anna", "Bo")
    await site.activate("distress", "red")
    await site.clock.advance(11)
    await site.api("stand-down", {})
    await site.clock.advance(hours=1)
    for phone in (anna, bo):
        phone.gets_sms("DISTRESS")
        phone.gets_sms("STAND DOWN")


async def test_a_stand_down_waits_for_the_callout_in_flight(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, STALL)
    await site.activate("watch")
    await site.api("stand-down", {})
    anna.gets_nothing()
    site.carrier.unstalled.set()
    await site.settle()
    anna.gets_sms("WATCH")
    anna.gets_sms("STAND DOWN")


async def test_a_relayer_is_asked_to_pass_the_stand_down_on(site):
    (eva,) = site.phones("Eva")
    await site.activate("distress", "red")
    await site.http.post(eva.gets_mail().link, data={"relay": "agency"})
    assert await site.strength("agency") == "1/1 filled"
    site.skip_traffic()
    await site.api("stand-down", {})
    eva.gets_sms("STAND DOWN", "Notify: Environment agency")
    site.skip_traffic()


async def test_a_released_person_is_replaced_and_not_called_back(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.api("releases", {"person": finn.id, "text": "Rest for the night shift"})
    finn.gets_sms("RELEASED", "Rest for the night shift")
    await gro.gets_sms().replies("1")
    await site.clock.advance(minutes=10)
    assert await finn.state() == "released"


async def test_a_role_released_by_hand_returns_only_with_an_upgrade(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    await site.api("releases", {"role": "Lifeboat"})
    finn.gets_sms("RELEASED")
    await site.api("changes", {"text": "Under tow"})
    await site.clock.advance(hours=1)
    finn.gets_nothing()
    await site.api("changes", {"phase": "long"})
    finn.gets_sms("WATCH", "Under tow")


async def test_a_release_on_a_shared_phone_names_the_person(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "+46701740621"))
    (cia,) = site.phones("Cia")
    await site.activate("alert")
    site.skip_traffic()
    await site.api("releases", {"role": "police"})
    cia.gets_sms("RELEASED", "Cia Holm")
    site.skip_traffic()


async def test_a_call_that_is_handed_over_after_the_stand_down_is_hung_up_once(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    site.carrier.spoil("voice", finn.number, STALL, taken=True)
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=2)
    await site.api("stand-down", {})
    assert site.carrier.hang_ups == []
    site.carrier.unstalled.set()
    await site.settle()
    await finn.gets_call().is_reported("sent")
    (call,), (hang_up,) = site.carrier.to("voice", finn.number), site.carrier.hang_ups
    assert hang_up.outgoing.hang_up == call.id
    site.skip_traffic()


@pytest.mark.parametrize(("status", "age", "is_hung_up"), [("sent", 599, 1), ("sent", 600, 0), ("delivered", 0, 0)])
async def test_only_a_call_that_may_still_ring_is_hung_up(site, status, age, is_hung_up):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=2)
    await finn.gets_call().is_reported(status)
    await finn.replies("arrived")
    await site.clock.advance(age)
    await site.api("releases", {"role": "boat"})
    assert len(site.carrier.hang_ups) == is_hung_up
    site.skip_traffic()


async def test_a_stand_down_is_worded_for_each_reader(open_site):
    site = await open_site()
    bo, cia, eva = site.phones("Bo", "Cia", "Eva")
    other = await site.activate("watch")
    await site.api("people", {"person": cia.id, "role": "command"})
    await site.activate("distress", "red", "sea")
    site.skip_traffic()
    await site.api("stand-down", {})
    assert other["ref"] not in bo.gets_sms("STAND DOWN").text
    cia.gets_sms("STAND DOWN", other["ref"])
    eva.gets_sms("STAND DOWN", "Notify: Environment agency")
    site.skip_traffic()


async def test_a_stand_down_names_a_drill_as_one_and_a_live_callout_does_not(site):
    (anna,) = site.phones("Anna")
    drill = await site.activate("watch", drill=True)
    anna.gets_sms()
    first = await site.activate("watch")
    assert drill["ref"] not in anna.gets_sms().text
    await site.api(f"/incidents/{drill['id']}/changes", {"text": "Use gate 3"})
    anna.gets_sms("EXERCISE", f"{first['ref']} (LIVE) goes on, and needs your answer.")
    await site.api("stand-down", {})
    anna.gets_sms(f"{drill['ref']} (exercise) goes on, and needs your answer.")
