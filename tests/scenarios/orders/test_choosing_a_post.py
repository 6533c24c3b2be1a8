"""Which post someone gets when their roles have different orders, and that their yes outlasts the choice."""

import pytest

from tests.site.station import PLAN, ROSTER, called_out, texts, with_rule

BOTH = ROSTER + "Finn Sjö,police,1,+46701740626,\n"
SHIFTS = PLAN.replace("police: Police", "police: {label: Police, shift: 12h, relief_notice: 1h}")


async def standing(phone):
    record = await phone.record()
    return record["order"], record["post"], record["answer"]


async def test_a_yes_too_late_for_an_open_place_is_shown_and_not_asked_for_again(open_site):
    site = await open_site(plan=PLAN.replace("police: Police", "police: {label: Police, within: 10m}"), roster=BOTH)
    bo, dag, finn = site.phones("Bo", "Dag", "Finn")
    await site.activate("alert")
    await bo.replies("2")
    await dag.replies("2")
    site.skip_traffic()
    await finn.replies("1 30 min")
    assert (await finn.record())["not_counted"] == "late"
    assert not any("New order" in text for text in texts(site, finn))


async def test_a_yes_to_going_frees_someone_for_a_role_that_goes_before_it_fills_one_that_stands_by(open_site):
    plan = with_rule("{when: {stage: alert}, roles: [neighbours]}")
    roster = BOTH.replace("Nils Ek,neighbours,1,+46701740631", "Bo Lind,neighbours,1,+46701740622")
    site = await open_site(plan=plan, roster=roster)
    bo, finn = site.phones("Bo", "Finn")
    await site.activate("watch")
    await site.api("roles", {"role": "police"})
    await bo.replies("1")
    await site.api("changes", {"stage": "alert"})
    await finn.replies("1")
    assert [await standing(one) for one in (bo, finn)] == [("go", "neighbours", "coming"), ("go", "police", "coming")]
    site.skip_traffic()


async def test_a_yes_outlasts_a_change_that_lowers_one_role_and_calls_another(open_site):
    plan = PLAN.replace("{stage: [alert, distress]}, roles: [police]", "{stage: alert}, roles: [police]")
    site = await open_site(plan=plan, roster=BOTH)
    (finn,) = site.phones("Finn")
    await site.activate("distress")
    await finn.replies("1")
    await site.api("changes", {"stage": "alert"})
    assert await standing(finn) == ("go", "police", "coming")
    site.skip_traffic()


async def test_when_their_post_is_lowered_they_take_an_open_one_that_still_goes(open_site):
    site = await open_site(plan=PLAN, roster=BOTH)
    (finn,) = site.phones("Finn")
    await site.activate("distress")
    await finn.replies("1")
    post = (await finn.record())["post"]
    await site.api("roles", {"role": post, "order": "stand-by"})
    assert await standing(finn) == ("go", *({"police", "boat"} - {post}), "coming")
    site.skip_traffic()


async def test_a_place_that_is_open_now_is_filled_before_a_shift_that_ends_later(open_site):
    site = await called_out(open_site, "distress", SHIFTS, BOTH)
    (finn,) = site.phones("Finn")
    await site.clock.advance(hours=11)
    await finn.replies("1")
    assert await standing(finn) == ("go", "boat", "coming")
    site.skip_traffic()


async def test_someone_near_the_end_of_a_shift_keeps_their_other_order_when_that_role_is_only_informed(open_site):
    site = await open_site(plan=SHIFTS, roster=BOTH)
    (finn,) = site.phones("Finn")
    await site.activate("alert")
    await finn.replies("1")
    await site.clock.advance(hours=11)
    await site.api("roles", {"role": "police", "order": "inform"})
    assert await standing(finn) == ("stand-by", "boat", "coming")
    site.skip_traffic()


async def test_a_yes_to_relieving_later_is_no_yes_to_standing_by_now(open_site):
    site = await called_out(open_site, "alert", SHIFTS)
    (dag,) = site.phones("Dag")
    await site.clock.advance(hours=11)
    await dag.replies("1")
    site.skip_traffic()
    await site.api("roles", {"role": "police", "order": "stand-by"})
    assert await standing(dag) == ("stand-by", None, None)
    assert ["1=can stand by" in text and "Relief" not in text for text in texts(site, dag)] == [True]


async def test_nobody_is_taken_from_standing_by_to_be_asked_about_a_later_shift(open_site):
    site = await called_out(open_site, "alert", SHIFTS, BOTH)
    (finn,) = site.phones("Finn")
    await finn.replies("1")
    await site.clock.advance(hours=11, minutes=10)
    assert await standing(finn) == ("stand-by", "boat", "coming")
    assert await site.alarm_texts() == ["Police has no relief for 20:00"]
    site.skip_traffic()


async def test_nobody_is_taken_from_standing_by_only_to_free_another_to_stand_by(open_site):
    plan = with_rule("{when: {stage: alert}, roles: [neighbours], order: stand-by}")
    roster = BOTH.replace("Nils Ek,neighbours,1,+46701740631", "Bo Lind,neighbours,1,+46701740622")
    site = await called_out(open_site, "alert", plan, roster)
    (finn,) = site.phones("Finn")
    await finn.replies("1")
    await site.clock.advance(minutes=10)
    assert await standing(finn) == ("stand-by", "boat", "coming")
    site.skip_traffic()


@pytest.mark.parametrize("tier", [1, 2])
async def test_a_post_that_stands_by_stays_with_its_successor_although_their_other_role_is_short(open_site, tier):
    site = await open_site(plan=PLAN, roster=ROSTER + f"Gro Vik,police,{tier},+46701740627,\n")
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("alert")
    await finn.replies("1")
    await site.api("handovers", {"role": "boat", "to": gro.id})
    await site.clock.advance(minutes=10)
    assert (await standing(gro), await site.strength("police")) == (("stand-by", "boat", "coming"), "0/1 unfilled")
    await site.api("roles/police/call-again", {})
    await site.clock.advance(minutes=5)
    assert await standing(gro) == ("go", None, None)
    site.skip_traffic()


@pytest.mark.parametrize(
    ("path", "body", "words"),
    [("releases", {"role": "boat"}, "RELEASED"), ("roles", {"role": "boat", "order": "inform"}, "FOR INFORMATION")],
)
async def test_the_end_of_standing_by_sends_nobody_to_a_filled_role_until_it_is_short(open_site, path, body, words):
    site = await called_out(open_site, "alert", roster=BOTH)
    bo, finn = site.phones("Bo", "Finn")
    await finn.replies("1")
    site.skip_traffic()
    await site.api(path, body)
    assert [words in text and "1=" not in text for text in texts(site, finn)] == [True]
    await bo.replies("2")
    assert ["1=coming" in text for text in texts(site, finn)] == [True]


async def test_the_end_of_standing_by_sends_them_to_a_role_that_is_short(open_site):
    site = await called_out(open_site, "alert", roster=BOTH)
    bo, finn = site.phones("Bo", "Finn")
    await finn.replies("1")
    await bo.replies("2")
    site.skip_traffic()
    await site.api("releases", {"role": "boat"})
    assert ["GO NOW" in text for text in texts(site, finn)] == [True]
