"""Someone may be told on one device, and answer from another."""

import pytest

from policies.exchange.outcomes import Deferred
from tests.site.boats import BOAT_PLAN

ADDRESSES = {"sms": "+46701740626", "radio": "101", "pager": "1000001", "push": "finns-topic"}
ROSTER = f"name,role,phone,issi,pager,push\nFinn Sjö,boat,{','.join(ADDRESSES.values())}\n"
STUCK = Deferred("Too many requests", retry_after=60)


async def standing_by(open_site, channels):
    site = await open_site(BOAT_PLAN.replace("[sms, email]", f"[{channels}]"), ROSTER)
    await site.activate("watch", location="sea")
    return site, site.phones("Finn")[0]


async def launch(site, held_up):
    site.carrier.spoil(held_up, ADDRESSES[held_up], STUCK)
    await site.api("changes", {"stage": "alert"})


@pytest.mark.parametrize("channel", ["radio", "pager", "push"])
async def test_a_yes_by_sms_to_standing_by_on_another_device_is_no_yes_to_going(open_site, channel):
    site, finn = await standing_by(open_site, channel)
    await launch(site, held_up=channel)
    await finn.replies("1")
    assert await finn.state() == "waiting"
    await site.clock.advance(60)
    await finn.replies("1")
    assert await finn.state() == "coming"
    site.skip_traffic()


async def test_a_yes_to_a_page_counts_while_the_sms_with_the_same_order_is_held_up(open_site):
    site, finn = await standing_by(open_site, "sms, pager")
    await launch(site, held_up="sms")
    await finn.replies("1")
    assert await finn.state() == "coming"
    site.skip_traffic()


async def test_a_post_is_told_on_every_device_that_had_the_call_out(open_site):
    plan = BOAT_PLAN.replace("[sms, email]", f"[{', '.join(ADDRESSES)}]")
    site = await open_site(plan, ROSTER + ROSTER.splitlines()[1].replace("boat", "police"))
    await site.activate("alert", location="sea")
    await site.phones("Finn")[0].replies("1")
    for line in ADDRESSES.items():
        assert "Your post: " in site.carrier.to(*line)[-1].text, line
    site.skip_traffic()


async def test_a_yes_after_a_no_brings_their_order_back_to_a_shared_phone(open_site):
    phone = ADDRESSES["sms"]
    site = await open_site(BOAT_PLAN, f"id,name,role,phone\nanna,Anna Ek,command,{phone}\nfinn,Finn Sjö,boat,{phone}\n")
    await site.activate("watch", location="sea")
    await site.api("roles", {"role": "command"})
    await site.api("answers", {"person": "anna", "answer": "declined"})
    await site.api("changes", {"colour": "red"})
    assert "STAND BY" in site.carrier.to("sms", phone)[-1].text
    await site.clock.advance(5)
    await site.api("answers", {"person": "anna", "answer": "coming"})
    assert "Your post: Command (Anna Ek)" in site.carrier.to("sms", phone)[-1].text
    site.skip_traffic()
