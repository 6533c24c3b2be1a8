"""The last word on each phone is right."""

import pytest

from adapters.sandbox.network import SandboxLine
from policies.exchange.outcomes import Deferred, Refused
from tests.site.carrier import STALL
from tests.site.site import PLAN, ROSTER


async def test_messages_to_one_phone_keep_their_order_across_incidents(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms()
    site.carrier.spoil("sms", anna.number, Deferred("Busy"), Deferred("Busy"))
    await site.api("stand-down", {})
    again = await site.activate("watch")
    await site.clock.advance(10)
    anna.gets_sms("STAND DOWN", f"{again['ref']} goes on, and needs your answer")
    anna.gets_sms("WATCH", again["ref"])


async def test_a_stand_down_that_failed_goes_again_when_its_callout_arrives_after_all(site):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    callout = anna.gets_sms()
    site.carrier.spoil("sms", anna.number, Refused("Unreachable", recipient_fault=True))
    await site.api("stand-down", {})
    await callout.is_reported("delivered")
    anna.gets_sms("STAND DOWN")
    site.skip_traffic()


async def test_a_text_waits_for_the_one_in_flight_to_the_same_phone(site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, STALL)
    first, second = await site.activate("watch"), await site.activate("watch")
    anna.gets_nothing()
    site.carrier.unstalled.set()
    await site.settle()
    anna.gets_sms(first["ref"])
    anna.gets_sms(second["ref"])


async def test_a_live_callout_does_not_wait_for_a_drills_text_which_then_names_it(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch", drill=True)
    anna.gets_sms()
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=30))
    await site.api("stand-down", {})
    live = await site.activate("watch")
    anna.gets_sms(live["ref"])
    await site.clock.advance(30)
    anna.gets_sms("EXERCISE", "STAND DOWN", f"{live['ref']} (LIVE) goes on")


async def test_a_claimed_callout_does_not_leave_after_the_stand_down(open_site, monkeypatch):
    monkeypatch.setattr(SandboxLine, "concurrency", 1)
    site = await open_site()
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    site.carrier.spoil("sms", anna.number, STALL)
    await site.activate("alert")
    assert (await bo.record())["deliveries"][0]["state"] == "sending"
    await site.api("stand-down", {})
    site.carrier.unstalled.set()
    await site.clock.advance(10)
    anna.gets_sms("ALERT")
    anna.gets_sms("STAND DOWN")
    assert not [sent for one in (bo, cia) for sent in site.carrier.to("sms", one.number) if "1=coming" in sent.text]
    site.skip_traffic()


@pytest.mark.parametrize("stand_down_is_reported", [True, False])
async def test_a_stand_down_is_sent_again_if_the_callout_is_delivered_after_it(site, stand_down_is_reported):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    callout = anna.gets_sms()
    await site.api("stand-down", {"text": "False alarm"})
    stand_down = anna.gets_sms("STAND DOWN")
    if stand_down_is_reported:
        await stand_down.is_reported("delivered")
    await callout.is_reported("delivered")
    await callout.is_reported("delivered")
    await site.clock.advance(minutes=5)
    await anna.gets_sms("STAND DOWN", "False alarm").is_reported("delivered")
    await site.clock.advance(minutes=5)


async def test_nothing_is_repeated_when_texts_arrive_in_order(site):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    await site.api("stand-down", {})
    for text in (anna.gets_sms(), anna.gets_sms("STAND DOWN")):
        await text.is_reported("delivered")
        await site.clock.advance(1)
    await site.clock.advance(minutes=5)


async def test_a_callout_is_said_again_if_an_earlier_stand_down_is_delivered_after_it(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    site.carrier.receipts = False
    await site.api("stand-down", {})
    await site.clock.advance(5)
    again = await site.activate("watch")
    _, mistake, callout = (anna.gets_sms() for _ in range(3))
    await callout.is_reported("delivered")
    await mistake.is_reported("delivered")
    anna.gets_sms(again["ref"], "1=coming")


async def test_an_update_is_said_again_if_the_old_stage_is_delivered_after_it(site):
    (anna,) = site.phones("Anna")
    site.carrier.receipts = False
    await site.activate("watch")
    await site.api("changes", {"text": "Keep clear of the quay"})
    callout, update = anna.gets_sms(), anna.gets_sms()
    await update.is_reported("delivered")
    await callout.is_reported("delivered")
    anna.gets_sms("UPDATE", "Keep clear")


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ("1", " goes on, and counts on you."),
        ("hm", " goes on, and needs your answer."),
        ("3", " goes on."),
        ("2", None),
    ],
)
async def test_a_stand_down_names_another_incident_that_still_wants_them(site, reply, words):
    (finn,) = site.phones("Finn")
    real = await site.activate("watch", location="sea")
    await finn.replies(reply)
    await site.activate("watch", location="sea")
    site.skip_traffic()
    await site.api("stand-down", {})
    text = finn.gets_sms("STAND DOWN").text
    assert real["ref"] + words in text.splitlines() if words else real["ref"] not in text
    site.skip_traffic()


async def test_a_plans_own_wording_cannot_leave_that_out(open_site):
    site = await open_site(PLAN + "messages: {stand_down: 'Go home.'}\n")
    (anna,) = site.phones("Anna")
    real = await site.activate("watch")
    await anna.replies("1")
    await site.activate("watch")
    site.skip_traffic()
    await site.api("stand-down", {})
    anna.gets_sms("Go home.", f"{real['ref']} goes on")
    site.skip_traffic()


@pytest.mark.parametrize(("reply", "words"), [("2", "You are NOT counted"), ("3", "counted only if needed")])
async def test_an_update_is_no_order_to_someone_who_is_not_expected(site, reply, words):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies(reply)
    await gro.gets_sms().replies("1")
    await site.api("changes", {"text": "Two aboard"})
    finn.gets_sms("UPDATE", words)
    assert "counted" not in gro.gets_sms("UPDATE").text


async def test_nobody_is_told_that_they_are_needed_once_the_place_is_filled(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    for phone, reply in [(finn, "3"), (gro, "2"), (gro, "1")]:
        await phone.replies(reply)
    site.skip_traffic()
    await site.api("changes", {"text": "Two aboard"})
    assert "You are needed" not in finn.gets_sms("UPDATE").text
    gro.gets_sms()


async def test_news_of_one_incident_sends_nobody_away_from_another(site):
    (anna,) = site.phones("Anna")
    first = await site.activate("watch")
    await anna.replies("1")
    await site.activate("watch")
    site.skip_traffic()
    await site.api("changes", {"text": "Two aboard"})
    assert "Go to" not in anna.gets_sms("UPDATE", f"You said yes to {first['ref']}").text


@pytest.mark.parametrize("how", ["the role", "both"])
async def test_whoever_notified_a_relayed_role_is_asked_to_pass_its_release_on(site, how):
    (eva,) = site.phones("Eva")
    await site.activate("distress", "red")
    await eva.replies("1")
    site.skip_traffic()
    await site.api(*(("releases", {"role": "agency"}) if how == "the role" else ("changes", {"colour": "green"})))
    eva.gets_sms("Tell Environment agency: no longer needed")
    await site.clock.advance(1)
    await site.api("changes", {"text": "Two aboard"})
    assert ["Tell" in sent.text for sent in site.carrier.to("sms", eva.number)].count(True) == 1
    site.skip_traffic()


async def test_a_release_on_a_shared_phone_says_who_stays(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "+46701740622"))
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("1")
    site.skip_traffic()
    await site.api("releases", {"person": cia.id})
    bo.gets_sms("RELEASED", "(Cia Holm)", "Bo Lind is still wanted")


async def test_an_update_that_waits_for_its_retry_gives_way_to_the_next(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    site.carrier.receipts = False
    await site.api("changes", {"text": "Two aboard"})
    await anna.gets_sms().is_reported("failed", reason="Phone off", worth_retrying=True)
    await site.api("changes", {"text": "Three aboard"})
    await site.clock.advance(minutes=2)
    anna.gets_sms("Three aboard")
