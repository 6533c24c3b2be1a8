"""A relief is called before a shift ends, and its holder stays until somebody has taken over."""

import pytest

from tests.site.station import ROSTER, role

PLAN = """
id: staff
title: Staff
stages: {spill: SPILL}
roles:
  police: {label: Leader, shift: 12h, relief_notice: 1h}
  boat: Boat
  hospital: Hospital
  neighbours: Neighbours
  chief: Chief
callouts: [{roles: [police]}]
escalations:
  default:
    - {channels: [sms], wait: 5m}
    - {tier: 2, channels: [sms], wait: 5m}
    - {report_to: chief}
"""


async def post(site):
    leader = await role(site, "police")
    return f"{leader['have']}/{leader['need']} {leader['state']}", leader["relief"]


@pytest.fixture
async def site(open_site):
    """Bo has been in since 08:00, it is 19:00, and Dag has just been asked to relieve him."""
    site = await open_site(plan=PLAN, roster=ROSTER)
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("spill")
    await bo.gets_sms().replies("arrived")
    await site.clock.advance(hours=11)
    dag.gets_sms("take over at 20:00")
    return site


async def test_shifts_alternate_for_days_and_each_handover_is_recorded(site):
    holder, relief = site.phones("Bo", "Dag")
    for _ in range(4):
        assert await post(site) == ("1/1 filled", "calling")
        await relief.replies("1")
        assert (await post(site), (await relief.record())["counts"]) == (("1/1 filled", "found"), False)
        await site.clock.advance(minutes=50)
        await relief.replies("arrived")
        assert await holder.state() == "arrived"
        await site.clock.advance(minutes=10)
        holder.gets_sms("RELEASED", "Your shift is over")
        relief.gets_sms("HANDOVER")
        assert (await post(site), await site.alarms()) == (("1/1 filled", None), [])
        assert (await site.log("handover"))[-1] == f"Leader: {holder.name} -> {relief.name}"
        await site.clock.advance(hours=11)
        holder.gets_sms("take over at")
        holder, relief = relief, holder


async def test_with_no_relief_the_post_stays_filled_and_the_chief_is_woken(site):
    dag, jon = site.phones("Dag", "Jon")
    await dag.replies("2")
    await jon.is_woken("Leader").replies("7")
    assert await post(site) == ("1/1 filled", "unfilled")
    assert await site.alarm_texts() == ["Leader has no relief for 20:00"]
    await site.clock.advance(hours=3)
    await dag.replies("arrived")
    assert await site.log("handover") == ["Leader: Bo Lind -> Dag Berg"]
    assert await site.alarms() == []
    site.skip_traffic()


async def test_a_relief_who_does_not_turn_up_is_asked_and_then_somebody_is_woken(site):
    bo, dag, jon = site.phones("Bo", "Dag", "Jon")
    await dag.replies("1")
    await site.clock.advance(minutes=70)
    dag.gets_sms("OVERDUE")
    await site.clock.advance(minutes=3)
    jon.is_woken("Leader")
    assert (await bo.state(), len(await site.alarms("handover_overdue"))) == ("arrived", 1)
    await site.api("handovers", {"role": "police", "to": dag.id})
    assert (await bo.state(), await post(site), await site.alarms()) == ("released", ("1/1 filled", None), [])
    site.skip_traffic()


@pytest.mark.parametrize("has_agreed", [True, False])
async def test_when_the_holder_leaves_early_the_relief_is_asked_to_come_now(site, has_agreed):
    bo, dag = site.phones("Bo", "Dag")
    if has_agreed:
        await dag.replies("1")
    await bo.replies("2")
    assert await post(site) == ("0/1 calling", None)
    assert "take over" not in dag.gets_sms("1=coming").text
    await dag.replies("1")
    assert await post(site) == ("1/1 filled", None)


async def test_a_relief_who_withdraws_is_replaced(site):
    (dag,) = site.phones("Dag")
    await site.load(roster=ROSTER + "Eva Ny,police,2,+46701740641,\n")
    await site.clock.advance(5)
    (eva,) = site.phones("Eva")
    eva.gets_sms("take over at 20:00")
    await dag.replies("1")
    await site.clock.advance(minutes=20)
    await dag.replies("2")
    await eva.gets_sms("take over at 20:00").replies("1")
    assert await post(site) == ("1/1 filled", "found")


async def test_a_relief_may_give_a_time_up_to_the_limit_after_the_handover(site):
    (dag,) = site.phones("Dag")
    await dag.replies("yes 2 hours")
    assert await post(site) == ("1/1 filled", "found")
    await dag.replies("yes 4 hours")
    assert (await dag.record())["not_counted"] == "late"
    site.skip_traffic()


async def test_someone_who_said_no_to_the_call_out_is_asked_to_relieve(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("spill")
    await bo.gets_sms().replies("2")
    await dag.gets_sms().replies("1")
    await site.restart(down_for=11 * 3600)
    await bo.gets_sms("take over at 20:00").replies("1")
    assert await post(site) == ("1/1 filled", "found")


async def test_a_late_check_in_does_not_lengthen_the_shift(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    (bo,) = site.phones("Bo")
    await site.activate("spill")
    await bo.gets_sms().replies("1")
    await site.clock.advance(hours=5)
    await bo.replies("arrived")
    assert (await bo.record())["shift_ends_at"] == "2027-01-15T20:00:00Z"


async def test_someone_who_withdraws_as_a_relief_is_sought_is_not_asked_to_be_it(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER.replace("police,2", "police,1"))
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("spill")
    await bo.replies("arrived")
    await site.clock.advance(hours=1)
    await dag.replies("arrived")
    await site.clock.advance(hours=10, minutes=30)
    await dag.replies("2")
    assert (await post(site), await dag.state()) == (("1/1 filled", "unfilled"), "declined")
    site.skip_traffic()


async def test_someone_who_said_no_is_asked_to_be_a_relief_once_another_incident_lets_them_go(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER.replace("police,2", "police,1"))
    bo, dag = site.phones("Bo", "Dag")
    first = await site.activate("spill")
    await bo.replies("arrived")
    await dag.replies("2")
    await site.clock.advance(hours=2)
    second = await site.activate("spill")
    await dag.replies(f"{second['ref']} 1")
    await site.clock.advance(hours=9, minutes=20)
    site.incident = first
    assert (await post(site), await dag.state()) == (("1/1 filled", "unfilled"), "declined")
    await site.api(f"/incidents/{second['id']}/releases", {"person": dag.id})
    assert any("take over at 20:00" in sent.text for sent in site.carrier.to("sms", dag.number))
    await dag.replies(f"{first['ref']} 1")
    assert await post(site) == ("1/1 filled", "found")
    site.skip_traffic()
