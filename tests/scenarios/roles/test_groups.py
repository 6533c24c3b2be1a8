"""A role's own addresses: talk groups, groups of pagers and team rooms."""

import pytest

from config.refusals import Refusal
from policies.exchange.outcomes import Refused
from policies.plan.reading import read_plan
from policies.readiness.channel_uses import channel_uses
from tests.site.radios import RADIO_PLAN, RADIO_ROSTER, Radio

ADDRESSES = {"radio": "9001", "pager": "555", "push": "team-room"}
GROUPS = "groups: {radio: 9001, pager: 555, push: team-room}"
PLAN = RADIO_PLAN.replace("label: Lifeboat,", f"label: Lifeboat, {GROUPS},").replace(
    "    label: Police\n", f"    label: Police\n    {GROUPS}\n"
)


@pytest.fixture
async def site(open_site):
    site = await open_site(PLAN, RADIO_ROSTER)
    yield site
    site.skip_traffic()


def all_get(site, *words):
    groups = (Radio(site, "9001"), Radio(site, "555", "pager"), Radio(site, "team-room", "push"))
    assert not [text for group in groups if "/a/" in (text := group.gets(*words))]


async def test_roles_that_share_an_address_are_told_once_and_it_fills_nothing(site):
    await site.activate("alert", location="sea", drill=True)
    all_get(site, "EXERCISE", "Police", "Lifeboat", "Answer for yourself")
    assert await site.strength("boat") == "0/1 calling"
    await site.api("changes", {"stage": "distress"})
    all_get(site, "UPDATE", "DISTRESS")
    await site.api("releases", {"role": "boat"})
    all_get(site, "UPDATE", "Lifeboat: no longer needed", "For Police")
    await site.api("releases", {"role": "police"})
    all_get(site, "RELEASED")
    await site.api("stand-down", {})
    assert not Radio(site, "9001").unread()
    assert not [text for text in await site.log() if "team-room" in text]


async def test_a_preview_shows_what_the_groups_will_get_and_one_order_ends_before_the_next(site):
    await site.activate("watch", location="sea")
    change = {"role": "police", "order": "stand-by"}
    texts = [one for one in (await site.api("roles/preview", change))["texts"] if one["to_group"]]
    await site.api("roles", change)
    sent = {channel: site.carrier.to(channel, address)[-1].text for channel, address in ADDRESSES.items()}
    assert {one["channel"]: one["text"] for one in texts} == sent
    assert "place: Boathouse. Answer for yourself" in sent["pager"]


async def test_a_group_is_told_once_that_its_order_is_lowered(site):
    await site.activate("alert")
    site.skip_traffic()
    await site.api("roles", {"role": "police", "order": "stand-by"})
    Radio(site, "9001").gets("Order changed", "STAND BY")
    await site.clock.advance(5)
    await site.api("changes", {"colour": "red"})
    assert "Order changed" not in Radio(site, "9001").gets()


def test_a_group_counts_as_a_use_of_its_channel():
    plan = read_plan(PLAN, lambda _plan: ())
    assert "the groups of Police" in map(str, channel_uses(plan)["push"])


async def test_a_stand_down_names_the_incident_that_still_wants_the_group(site):
    first = await site.activate("alert")
    await site.activate("watch", location="sea")
    site.skip_traffic()
    await site.api("stand-down", {})
    all_get(site, "STAND DOWN", f"{first['ref']} goes on")


async def test_a_failure_is_shown_until_the_group_is_reached(site):
    site.carrier.spoil("radio", "9001", Refused("No such group"))
    await site.activate("alert")
    assert await site.alarm_texts("not_told") == ["Police (group) did not get the call-out by radio: No such group"]
    await site.api("changes", {"stage": "distress"})
    assert "UPDATE" not in Radio(site, "9001").gets("DISTRESS")
    assert not await site.alarms("not_told")


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("push: team-room", "push: 'evil.example/room'", "push: Not a push address"),
        ("radio: 9001", "radio: 16777215", "radio: An ISSI is"),
        ("radio: 9001", "sms: 9001", "Allowed: radio, pager, push"),
        ("via: coast-guard", "via: coast-guard, groups: {radio: 5}", "is sent no message"),
        ("call_sign: Van 1", "issi: 07001", "also the radio of"),
    ],
)
def test_plan_check_refuses_a_bad_address(old, new, complaint):
    with pytest.raises(Refusal, match=complaint):
        read_plan(PLAN.replace(old, new), lambda _plan: ())
