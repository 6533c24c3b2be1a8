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


async def test_someone_who_has_arrived_is_not_sent_to_stand_by(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER + "Bo Lind,boat,1,+46701740622,\n")
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("alert")
    await bo.replies("arrived")
    await site.api("people", {"person": dag.id, "role": "police"})
    site.skip_traffic()
    await dag.replies("1 80")
    assert ((await bo.record())["post"], texts(site, bo)) == ("police", [])


async def test_the_first_text_names_the_place_of_the_role_that_is_open(open_site):
    roster = ROSTER.replace("Finn Sjö,boat", "Finn Sjö,police,1,+46701740626,\nFinn Sjö,boat")
    site = await called_out(open_site, "alert", roster=roster)
    (finn,) = site.phones("Finn")
    await finn.replies("1")
    site.skip_traffic()
    await site.api("changes", {"stage": "distress"})
    assert ["Go to: Berth 4" in text for text in texts(site, finn)] == [True]


async def test_a_shared_phone_is_told_each_holders_place_by_name(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER.replace("+46701740626", "+46701740622"))
    bo, finn = site.phones("Bo", "Finn")
    await site.activate("distress")
    (callout,) = texts(site, bo)
    assert "Finn Sjö: to go; Launch at once; place: Berth 4.\nFor Bo Lind:\nGo to: Gate 1" in callout
    await bo.replies("Bo 1")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    await site.api("changes", {"places": {"berth": "Berth 7"}})
    assert "place: Berth 7" in texts(site, bo)[-1]
    await site.api("roles", {"role": "police", "order": "stand-by"})
    assert "Finn Sjö: to go; Launch at once; place: Berth 7.\nFor Bo Lind:\nOrder changed" in texts(site, bo)[-1]


async def test_a_no_to_one_role_does_not_stop_messages_to_an_informed_one(open_site):
    site = await called_out(open_site, "alert", roster=ROSTER + "Finn Sjö,hospital,1,+46701740626,\n")
    (finn,) = site.phones("Finn")
    await finn.replies("2")
    site.skip_traffic()
    await site.api("messages", {"roles": ["hospital"], "text": "Ten hurt"})
    assert ["Ten hurt" in text for text in texts(site, finn)] == [True]


async def test_a_withdrawal_from_a_shared_phone_ends_its_yes_to_standing_by(open_site):
    plan = PLAN.replace("{stage: [alert, distress]}, roles: [police]", "{colour: red}, roles: [police]")
    site = await open_site(plan=plan, roster=SHARED)
    (phone,) = site.phones("Finn")
    await site.activate("alert")
    await phone.replies("1")
    await site.api("changes", {"colour": "red"})
    await phone.replies("Sorry, car won't start")
    assert await site.strength("boat") == "0/1 calling"
    site.skip_traffic()
