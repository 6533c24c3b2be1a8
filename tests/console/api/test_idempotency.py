"""A repeated request gets the first result, and does nothing again."""

import asyncio

from tests.console.api.asking import ALERT


async def test_a_repeat_gets_the_first_result_even_after_a_restart(site):
    (anna,) = site.phones("Anna")
    first = await site.api("/incidents", ALERT, key="k", status=201)
    await anna.gets_sms().replies("1")
    assert await site.api("/incidents", dict(reversed(ALERT.items())), key="k", status=201) == first
    await site.restart()
    assert await site.api("/incidents", ALERT, key="k", status=201) == first
    anna.gets_nothing()


async def test_requests_that_race_start_one_incident(site):
    results = await asyncio.gather(*(site.api("/incidents", ALERT, key="k", status=201) for _ in range(10)))
    assert all(result == results[0] for result in results)
    assert len((await site.api("/incidents"))["incidents"]) == 1


async def test_a_key_cannot_be_used_for_another_request(site):
    await site.api("/incidents", ALERT, key="k")
    await site.api("/incidents", ALERT | {"drill": True}, key="k", status=409)
    await site.api("/incidents/preview", ALERT, key="k", status=409)
    assert len((await site.api("/incidents"))["incidents"]) == 1


async def test_a_refusal_does_not_use_up_its_key(site):
    await site.api("/incidents", ALERT | {"stage": "alret"}, key="k", status=422)
    await site.api("/incidents", ALERT, key="k", status=201)


async def test_callers_do_not_share_keys(site):
    one, other = [await site.api("/incidents", ALERT, key="k", role=role) for role in ("operator", "admin")]
    assert one["id"] != other["id"]


async def test_a_repeated_answer_does_not_undo_a_later_one(site):
    (anna,) = site.phones("Anna")
    await site.activate("alert")
    coming = {"person": anna.id, "answer": "coming"}
    await site.api("answers", coming, key="k")
    await anna.replies("2")
    await site.api("answers", coming, key="k")
    assert await anna.state() == "declined"
