"""Talk groups and patches."""

import pytest

from policies.exchange.outcomes import Deferred
from tests.site.radio import PATCHED_PLAN
from tests.site.site import PLAN

PATCHED = PLAN.replace("mhz: 156.8}", "mhz: 156.8, fallback: vhf-6}").replace(
    "  initial: [all]",
    "  initial: [all]\n  patches:\n"
    "    link: {join: [sea-talk, vhf-16], by: coast-guard, within: 1m, when: {location: sea}}",
)


@pytest.fixture
async def at_sea(open_site):
    site = await open_site(PATCHED)
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].gets_sms("Blue 0, VHF 16").replies("arrived")
    return site


def patches(site, incident=None):
    latest = site.carrier.published(f"radio/{(incident or site.incident)['id']}")[-1]
    return [(patch["join"][1], patch["wanted"]) for patch in latest["patches"]]


async def test_an_unconfirmed_patch_is_chased_until_it_is_up(at_sea):
    (eva,) = at_sea.phones("Eva")
    assert patches(at_sea) == [("vhf-16", True)]
    await at_sea.clock.advance(minutes=1)
    eva.gets_sms("RADIO PATCH", "Blue 7 + VHF 16")
    eva.gets_call()
    assert (await at_sea.alarms("patch_unconfirmed"))[0]["role"] == "coast-guard"
    incident = await at_sea.api("patches/link", {"state": "up"}, role="coordinator")
    assert (incident["radio"]["patches"][0]["state"], incident["alarms"]) == ("up", [])
    await at_sea.clock.advance(minutes=10)

    await at_sea.api("patches/link", {"state": "failed"})
    assert "has failed" in (await at_sea.alarms("patch_unconfirmed"))[0]["text"]
    at_sea.skip_traffic()


async def test_falling_back_tells_those_on_the_channel_and_moves_the_patch(at_sea):
    (finn,) = at_sea.phones("Finn")
    await at_sea.api("roles", {"role": "hospital"})
    at_sea.skip_traffic()
    await at_sea.api("radio", {"from": "VHF 16"})
    finn.gets_sms("UPDATE", "Blue 0, VHF 6")
    assert patches(at_sea) == [("vhf-6", True), ("vhf-16", False)]
    await at_sea.api("radio", {"from": "vhf-16"}, status=409)
    await at_sea.api("radio", {"from": "vhf-6", "to": "vhf-16"})
    finn.gets_sms("Blue 0, VHF 16")
    assert [patch for patch in patches(at_sea) if patch[0] == "vhf-6"] == [("vhf-6", False)]
    assert at_sea.carrier.published(f"radio/{at_sea.incident['id']}")[-1]["assignments"]["boat"] == ["all", "vhf-16"]


async def test_a_join_is_withdrawn_only_when_no_live_incident_wants_it(at_sea):
    first, second = at_sea.incident, await at_sea.activate("watch", location="sea")
    await at_sea.activate("watch", location="sea", drill=True)
    await at_sea.api(f"/incidents/{first['id']}/stand-down", {})
    assert patches(at_sea, first) == [("vhf-16", True)]
    await at_sea.restart()
    await at_sea.api(f"/incidents/{second['id']}/stand-down", {})
    assert patches(at_sea, first) == patches(at_sea, second) == [("vhf-16", False)]
    at_sea.skip_traffic()


async def test_moving_others_onto_a_vacated_channel_does_not_bring_its_old_users_back(at_sea):
    await at_sea.api("radio", {"from": "vhf-16"})
    incident = await at_sea.api("radio", {"from": "all", "to": "vhf-16"})
    assert incident["radio"]["assignments"]["boat"] == ["vhf-16", "vhf-6"]
    at_sea.skip_traffic()


async def test_whoever_makes_a_patch_is_told_when_it_fails_anew_and_not_at_each_report(open_site):
    site = await open_site(PATCHED_PLAN.replace("when: {stage: distress}}", "by: scout, when: {stage: distress}}"))
    (ida,) = site.phones("Ida")
    await site.activate("distress")
    site.skip_traffic()
    await site.api("patches/sea-land", {"state": "failed"})
    ida.is_woken("RADIO PATCH", "Blue 7 + VHF 16")
    await site.api("patches/sea-land", {"state": "down"})
    await ida.replies("7")
    await site.api("patches/sea-land", {"state": "down"})
    ida.gets_nothing()
    await site.api("patches/sea-land", {"state": "failed"})
    ida.is_woken("RADIO PATCH")
    await site.api("changes", {"stage": "alert"})
    await site.api("patches/sea-land", {"state": "down"})
    assert await site.alarms() == []
    site.skip_traffic()


async def test_an_ended_incidents_state_is_published_again_after_daemon_and_broker_restart(at_sea):
    topic = f"radio/{at_sea.incident['id']}"
    await at_sea.api("stand-down", {})
    await at_sea.restart(down_for=600)
    at_sea.skip_traffic()
    before = at_sea.carrier.published(topic)
    await at_sea.inbound.reconnected()
    await at_sea.settle()
    assert at_sea.carrier.published(topic) == [*before, before[-1]]
    assert patches(at_sea) == [("vhf-16", False)]


async def test_what_is_published_again_does_not_withdraw_a_patch_that_a_later_incident_wants(at_sea):
    ended = at_sea.incident
    await at_sea.api("stand-down", {})
    await at_sea.restart()
    await at_sea.activate("watch", location="sea")
    await at_sea.inbound.reconnected()
    await at_sea.settle()
    assert patches(at_sea, ended) == patches(at_sea) == [("vhf-16", True)]
    at_sea.skip_traffic()


async def test_state_outlasts_a_broker_that_is_away_for_days(at_sea):
    topic = f"radio/{at_sea.incident['id']}"
    at_sea.carrier.spoil("mqtt", topic, *[Deferred("Away", provider_fault=True)] * 12)
    await at_sea.api("stand-down", {})
    for _ in range(2):
        await at_sea.restart(down_for=2 * 86400)
    assert patches(at_sea) == [("vhf-16", True)]
    await at_sea.clock.advance(minutes=6)
    assert at_sea.carrier.published(topic)[-1] is None
    at_sea.skip_traffic()
