"""Bad input is refused by name, and nothing is sent."""

import json

import pytest

from tests.console.api.asking import ALERT, assert_nothing_happened, post, problem

LIMIT = 64 * 1024


@pytest.mark.parametrize("path", ["/incidents", "/incidents/preview"])
async def test_a_wrong_value_is_named_with_those_allowed(site, path):
    for field, value, allowed in [
        ("plan", "airport", ["port"]),
        ("stage", "panic", ["watch", "alert", "distress"]),
        ("stage", "", ["watch", "alert", "distress"]),
        ("colour", "blue", ["green", "red"]),
        ("colour", None, ["green", "red"]),
        ("location", "moon", ["quay", "sea"]),
        ("phase", "last", ["first", "long"]),
        ("first_report", {"cargo": "oil"}, ["aboard"]),
        ("drill", "false", []),
        ("drill", None, []),
        ("color", "red", []),
        ("text", "x" * 1001, []),
    ]:
        refusal = problem(await post(site, path, json.dumps(ALERT | {field: value})), 422)
        assert [(error["field"], error["allowed"]) for error in refusal["errors"]] == [(field, allowed)]
        assert all(word in refusal["detail"] for word in (*field.split("_"), *allowed))
    await assert_nothing_happened(site)


async def test_neither_live_nor_drill_is_assumed(site):
    body = {field: value for field, value in ALERT.items() if field != "drill"}
    assert (await site.api("/incidents", body, status=422))["errors"][0]["field"] == "drill"
    await assert_nothing_happened(site)


async def test_a_wrong_answer_lists_the_answers(site):
    (anna,) = site.phones("Anna")
    await site.activate("alert")
    (error,) = (await site.api("answers", {"person": anna.id, "answer": "maybe"}, status=422))["errors"]
    assert (error["field"], set(error["allowed"])) == ("answer", {"coming", "limited", "declined", "arrived"})
    assert await anna.state() == "waiting"


async def test_what_does_not_exist_is_404(site):
    await site.activate("alert")
    for path in ("/nothing", "/incidents/A1", "/incidents/A1/people", "/incidents/A1/log", "/incidents/%00"):
        assert (await site.api(path, status=404))["status"] == 404
    await site.api("answers", {"person": "nobody", "answer": "coming"}, status=404)
    await site.api("alarms/7/acknowledge", {}, status=404)


async def test_what_the_incident_does_not_call_for_is_409(site):
    (hans,) = site.phones("Hans")
    await site.activate("alert")
    assert "not called" in (await site.api("relays/agency", {}, status=409))["detail"]
    assert "Hans Dal" in (await site.api("answers", {"person": hans.id, "answer": "coming"}, status=409))["detail"]


async def test_a_body_may_reach_the_limit_and_not_pass_it(site):
    assert "65,536" in problem(await post(site, "/incidents", json.dumps(ALERT).ljust(LIMIT + 1)), 413)["detail"]
    await assert_nothing_happened(site)
    assert (await post(site, "/incidents", json.dumps(ALERT | {"text": "x" * 1000}).ljust(LIMIT))).status_code == 201


async def test_a_chunked_body_is_not_read_past_the_limit(site):
    chunks = iter([b" " * 1024] * 1000)

    async def stream():
        for chunk in chunks:
            yield chunk

    problem(await post(site, "/incidents", stream()), 413)
    assert len(list(chunks)) == 1000 - 65


async def test_a_body_that_cannot_be_read_is_422(site):
    for content in (b"", b"{", b"[]", b'{"plan": "\xff"}', b"[" * 30000 + b"]" * 30000, b"9" * 30000):
        refusal = problem(await post(site, "/incidents", content), 422)
        assert refusal["errors"][0]["field"] == "body"
    refusal = problem(await post(site, "/incidents", json.dumps(ALERT), **{"Content-Type": "text/plain"}), 422)
    assert "Content-Type" in refusal["detail"]
    await assert_nothing_happened(site)
