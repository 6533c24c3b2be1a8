"""Rules by day and hour, mutual aid, and families of stages."""

import pytest

from tests.site.station import PLAN, ROSTER, called_out, role, texts, with_rule

BRIGADE = """
id: brigade
title: Brigade
timezone: Europe/Stockholm
stages:
  fire-1: {label: FIRE 1, family: fire}
  fire-2: {label: FIRE 2, family: fire}
  flood: {label: FLOOD, family: water}
roles: {police: Day, boat: Night, hospital: Pumps, neighbours: Neighbours, chief: Chief}
alarms_to: chief
callouts:
  - {when: {stage: [fire-1, fire-2], days: mon-fri, hours: 06:00-18:00}, roles: [police]}
  - {when: {stage: [fire-1, fire-2], days: mon-fri, hours: 18:00-06:00}, roles: [boat]}
  - {when: {stage: [fire-1, fire-2], days: [sat, sun]}, roles: [boat]}
  - {when: {stage: flood}, roles: [hospital]}
"""


async def called(site):
    site.skip_traffic()
    return [one["label"] for one in (await site.read())["roles"] if one["state"] != "released"]


@pytest.mark.parametrize(
    ("at", "group"),
    [
        ("2027-01-15T17:59:59+01:00", "Day"),
        ("2027-01-15T18:00:00+01:00", "Night"),
        ("2027-01-16T12:00:00+01:00", "Night"),
        ("2027-01-18T05:59:00+01:00", "Night"),
        ("2027-01-18T06:00:00+01:00", "Day"),
    ],
)
async def test_days_and_hours_are_those_of_the_plans_zone(open_site, at, group):
    site = await open_site(plan=BRIGADE, roster=ROSTER)
    await site.clock.advance_to(at)
    await site.activate("fire-1")
    assert await called(site) == [group]


async def test_dusk_sends_nobody_home_and_only_a_change_of_stage_calls_the_night_group(open_site):
    site = await open_site(plan=BRIGADE, roster=ROSTER)
    await site.clock.advance_to("2027-01-15T17:50:00+01:00")
    await site.activate("fire-2")
    await site.phones("Bo")[0].replies("1")
    await site.clock.advance(minutes=20)
    await site.api("changes", {"text": "The roof is down"})
    assert await called(site) == ["Day"]
    await site.api("changes", {"stage": "fire-1"})
    assert await called(site) == ["Day", "Night"]


async def test_the_day_group_follows_the_stage_up_and_down_after_dusk(open_site):
    plan = PLAN.replace(
        "{when: {stage: alert}, roles: [boat]", "{when: {stage: alert, hours: 06:00-08:30}, roles: [boat]"
    )
    plan = plan.replace("{stage: distress}, roles: [boat]", "{stage: distress, hours: 06:00-08:30}, roles: [boat]")
    site = await called_out(open_site, "alert", plan)
    await site.clock.advance(hours=1)
    for stage, order in (("distress", "go"), ("alert", "stand-by")):
        await site.api("changes", {"stage": stage})
        assert (await role(site, "boat"))["order"] == order
    site.skip_traffic()


async def test_a_change_to_another_family_is_no_upgrade(open_site):
    site = await open_site(plan=BRIGADE, roster=ROSTER)
    await site.activate("fire-1")
    await site.api("changes", {"stage": "flood"})
    assert await called(site) == ["Pumps"]


async def short_of_boats(site):
    for phone in site.phones("Finn", "Gro"):
        await phone.replies("2")


async def test_aid_is_called_for_an_unfilled_role_and_stays_until_it_is_released(open_site):
    site = await called_out(open_site, "distress", text="Trawler aground")
    finn, nils = site.phones("Finn", "Nils")
    await short_of_boats(site)
    assert "Trawler aground" in texts(site, nils)[0]
    await finn.replies("1")
    await site.api("changes", {"stage": "alert"})
    assert {"state": "calling", "mutual_aid": True}.items() <= (await role(site, "neighbours")).items()
    site.skip_traffic()


async def test_aid_that_is_released_is_called_again_only_by_a_new_shortage(open_site):
    site = await called_out(open_site, "distress")
    (finn,) = site.phones("Finn")
    await short_of_boats(site)
    await site.api("releases", {"role": "neighbours"})
    await site.clock.advance(minutes=5)
    assert await site.strength("neighbours") == "0/1 released"
    await finn.replies("1")
    await finn.replies("2")
    assert await site.strength("neighbours") == "0/1 calling"
    site.skip_traffic()


async def test_aid_waits_for_the_rest_of_its_rule_and_raises_the_order_of_those_who_stand_by(open_site):
    plan = with_rule("{roles: [neighbours], order: stand-by}").replace(
        "short: boat, stage: distress", "short: boat, colour: red"
    )
    site = await called_out(open_site, "distress", plan)
    (nils,) = site.phones("Nils")
    await nils.replies("1")
    await short_of_boats(site)
    assert await site.strength("neighbours") == "1/1 filled"
    site.skip_traffic()
    await site.api("changes", {"colour": "red"})
    assert ["Go to: Gate 1" in text for text in texts(site, nils)] == [True]
    assert await site.strength("neighbours") == "0/1 calling"


async def test_a_role_with_nobody_calls_its_aid_at_the_activation(open_site):
    site = await open_site(plan=PLAN, roster="\n".join(row for row in ROSTER.splitlines() if ",boat," not in row))
    await site.activate("distress")
    assert len(texts(site, *site.phones("Nils"))) == 1
