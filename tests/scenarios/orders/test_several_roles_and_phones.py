"""Someone with several roles, and a phone with several holders, has one order."""

from tests.site.station import PLAN, ROSTER, called_out, texts

BOTH = ROSTER.replace("Finn Sjö,boat,1,+46701740626,", "Finn Sjö,boat,1,+46701740626,\nFinn Sjö,police,1,+46701740626,")
SHARED = ROSTER.replace("+46701740626", "+46701740622")


async def test_the_strongest_order_is_sent_and_its_role_is_filled_first(open_site):
    site = await open_site(plan=PLAN, roster=BOTH)
    (finn,) = site.phones("Finn")
    await site.activate("alert")
    assert ["Go to: Gate 1" in text and "STAND BY" not in text for text in texts(site, finn)] == [True]
    await finn.replies("1")
    assert (await finn.record())["post"] == "police"
    site.skip_traffic()


async def test_someone_told_to_stand_by_instead_is_asked_again_before_they_count_as_going(open_site):
    site = await called_out(open_site, "alert", roster=BOTH)
    bo, dag, finn = site.phones("Bo", "Dag", "Finn")
    await finn.replies("1")
    assert "Gate 1" not in finn.gets_sms("Your post: Lifeboat", "STAND BY").text
    await bo.replies("2")
    assert await site.strength("police") == "0/1 calling"
    await dag.gets_sms().replies("2")
    assert ["Go to: Gate 1" in text for text in texts(site, finn)] == [True]
    assert await site.strength("police") == "0/1 calling"
    await finn.replies("1")
    assert await site.strength("police") == "1/1 filled"
    site.skip_traffic()


async def test_a_reserve_for_a_role_that_goes_is_not_counted_there_for_standing_by(open_site):
    site = await open_site(
        plan=PLAN, roster=ROSTER.replace("Dag Berg,police,2,+46701740624", "Finn Sjö,police,2,+46701740626")
    )
    bo, finn = site.phones("Bo", "Finn")
    await site.activate("alert")
    await finn.replies("1")
    site.skip_traffic()
    await bo.replies("2")
    assert ["Go to: Gate 1" in text for text in texts(site, finn)] == [True]
    assert await site.strength("police") == "0/1 calling"


async def test_a_shared_phone_is_sent_and_answers_the_stronger_order(open_site):
    site = await open_site(plan=PLAN, roster=SHARED)
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    assert ["Go to: Gate 1" in text and "STAND BY" not in text for text in texts(site, bo)] == [True]
    await bo.replies("1")
    assert (await site.strength("police"), await site.strength("boat")) == ("1/1 filled", "0/1 calling")
    site.skip_traffic()


async def test_a_shared_phone_that_stood_by_and_then_says_yes_to_going_fills_one_place(open_site):
    plan = PLAN.replace("{stage: [alert, distress]}, roles: [police]", "{colour: red}, roles: [police]")
    site = await open_site(plan=plan, roster=SHARED)
    (phone,) = site.phones("Finn")
    await site.activate("alert")
    await phone.replies("1")
    site.skip_traffic()
    await site.api("changes", {"colour": "red"})
    assert "Go to: Gate 1" in texts(site, phone)[-1]
    await phone.replies("1")
    assert (await site.strength("police"), await site.strength("boat")) == ("1/1 filled", "0/1 calling")
    site.skip_traffic()
