"""An order as MQTT and a call carry it, and as a reply in words answers it."""

import pytest

PLAN = """
id: bay
title: Bay
stages: {alert: ALERT, distress: DISTRESS}
locations:
  quay: {label: Quay, places: {muster: Gate 1}}
first_report:
  hazards: {label: Hazards, send: yes}
  caller: Caller
roles: {boat: Lifeboat, hospital: Hospital}
callouts:
  - {roles: [hospital], order: inform}
  - {when: {stage: alert}, roles: [boat], order: stand-by, text: Get dressed, go_to: Old shed}
  - {when: {stage: distress}, roles: [boat]}
escalations:
  default:
    - {channels: [sms, voice], wait: 10m}
"""
ROSTER = "name,role,phone\nFinn Sjö,boat,+46701740626\nHans Dal,hospital,+46701740628\n"


@pytest.fixture
async def bay(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    await site.activate("alert", location="quay", first_report={"hazards": "Gas", "caller": "Olsen"})
    site.finn, site.hans = site.phones("Finn", "Hans")
    yield site
    site.skip_traffic()


def order_in(payload):
    return payload["order"], payload["order_text"], payload["go_to"]


async def test_mqtt_carries_each_order_and_the_sent_fields_until_the_stand_down(bay):
    async def latest():
        await bay.clock.advance(1)
        return [bay.carrier.published(topic)[-1] for topic in ("alerts/boat", f"incidents/{bay.incident['id']}")]

    alert, state = await latest()
    assert order_in(alert) == order_in(state["roles"][0]) == ("stand-by", "Get dressed", "Old shed")
    assert (state["roles"][1]["order"], state["roles"][1]["state"]) == ("inform", "informed")
    assert alert["first_report"] == state["first_report"] == {"hazards": "Gas"}

    await bay.api("changes", {"first_report": {"hazards": "Diesel"}})
    assert [payload["first_report"] for payload in await latest()] == [{"hazards": "Diesel"}] * 2
    await bay.api("roles", {"role": "boat", "text": "Start the engine"})
    alert, state = await latest()
    assert alert["order_text"] == state["roles"][0]["order_text"] == "Start the engine"

    await bay.api("stand-down", {})
    alert, state = await latest()
    assert order_in(alert) == order_in(state["roles"][0]) == (None, "", "")
    assert alert["first_report"] == state["first_report"] == {}


async def test_a_call_asks_a_stand_by_to_stand_by_and_the_informed_nothing(bay):
    call = bay.finn.gets_call("Wait at: Old shed", "Press 1 if you can stand by")
    assert "can stand by" in (await call.presses("8")).text
    assert "recorded as standing by" in (await call.presses("1")).text
    assert not bay.hans.gets_call("For Information").outgoing.takes_keys
    assert (await bay.hans.rings_back()).keys_for is None


async def test_standing_by_fills_a_stand_by_and_is_no_yes_to_the_order_to_go(bay):
    await bay.finn.gets_sms().replies("Standing by at old shed")
    assert await bay.strength("boat") == "1/1 filled"
    await bay.clock.advance(60)
    await bay.api("changes", {"stage": "distress"})
    await bay.finn.gets_sms("New order", "GO NOW", "Go to: Gate 1").replies("standing by")
    assert (await bay.finn.record())["counts"] is False
    bay.finn.gets_sms("only if needed", "1=coming")


async def test_standing_by_needs_its_ref_when_another_incident_asks_them_to_go(bay):
    held = bay.incident
    sent = await bay.activate("distress", location="quay")
    await bay.finn.replies("standing by")
    assert [(await bay.finn.record(one))["counts"] for one in (held, sent)] == [False, False]
    await bay.finn.replies(f"{held['ref']} standing by")
    assert [(await bay.finn.record(one))["counts"] for one in (held, sent)] == [True, False]


async def test_a_yes_may_name_a_moved_place(bay):
    await bay.api("changes", {"stage": "distress", "places": {"muster": "Old mill"}})
    await bay.finn.replies("omw to old mill")
    assert (await bay.finn.record())["heading_to"] == "Old mill"
