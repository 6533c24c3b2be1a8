"""Whatever a request holds, it is carried out or refused: the daemon never fails on it."""

import json

import pytest

from tests.console.api.asking import ALERT, post, problem

VALUES = [
    r'"a\u0000b"',
    r'"a\ud800b"',
    r'{"\ud800": "\udfff"}',
    r'{"aboard": "\u0000\ud800"}',
    "NaN",
    "[NaN, -Infinity]",
    f"[{'9' * 400}, 1e999]",
    "9" * 400,
    "9" * 5000,
    "[" * 500 + "]" * 500,
]


@pytest.mark.parametrize("path", ["/incidents", "/incidents/preview", "answers", "/sandbox/texts", "/sandbox/keys"])
async def test_in_any_field(site, path):
    (anna,) = site.phones("Anna")
    incident = await site.activate("alert")
    body = {
        "answers": {"person": anna.id, "answer": "coming", "eta_minutes": 5},
        "/sandbox/texts": {"phone": anna.number, "text": "1"},
        "/sandbox/keys": {"call": "1", "digit": "1"},
    }.get(path, ALERT | dict.fromkeys(("phase", "text", "position", "requested_by", "first_report")))
    path = path if path.startswith("/") else f"/incidents/{incident['id']}/{path}"
    for field in (*body, "\ud800\0"):
        for number, value in enumerate(VALUES):
            content = json.dumps(body | {field: "HOLE"}).replace('"HOLE"', value)
            response = await post(site, path, content, **{"Idempotency-Key": f"{field!a} {number}"})
            if not response.is_success:
                problem(response, 404 if response.status_code == 404 else 422)
    assert await site.alarms("internal_error") == []


async def test_in_the_address(site):
    await site.activate("alert")
    for value in ("%00", "%ED%A0%80", "-1", "9" * 30, "9" * 5000):
        for name in ("limit", "cursor", "role", "state"):
            await site.api(f"people?{name}={value}", status=422)
        await site.api(f"/incidents/{value}/log", status=404)
        await site.api(f"relays/{value}", {}, status=422)
    for value in ("-1", "9" * 30):
        await site.api(f"alarms/{value}/acknowledge", {}, status=404)


async def test_a_stray_character_does_not_hold_up_a_call_out(site):
    (anna,) = site.phones("Anna")
    response = await post(site, "/incidents", json.dumps(ALERT | {"text": "Fire\0 on\ud83d deck"}))
    assert response.json()["text"] == "Fire on deck"
    anna.gets_sms("Fire on deck")
