"""Who may do what."""

import re

import pytest
from sqlalchemy import update

from dispatcher.access.tokens import ACCESS_ROLES
from dispatcher.store import schema
from tests.console.api.asking import ALERT, assert_nothing_happened, problem


async def test_every_described_route_needs_a_token(site):
    paths = (await site.http.get("/openapi.json")).json()["paths"]
    routes = [(method, path) for path in paths if path.startswith("/api/") for method in paths[path]]
    assert ("post", "/api/v1/incidents") in routes
    for method, path in routes:
        for credentials in ("", "Bearer", "Bearer tocsin_wrong", f"Basic {site.tokens['admin']}"):
            headers = {"Authorization": credentials} if credentials else {}
            response = await site.http.request(method, re.sub(r"{\w+}", "1", path), json=ALERT, headers=headers)
            problem(response, 401)
            assert response.headers["www-authenticate"] == "Bearer"
    await assert_nothing_happened(site)


async def test_a_revoked_token_stops_working_at_once(site):
    await site.api("/incidents")
    await site.run(lambda work: work.tx.execute(update(schema.tokens).values(revoked_at=work.now)))
    await site.api("/incidents", status=401)


@pytest.mark.parametrize("role", ACCESS_ROLES)
async def test_each_role_may_do_its_own_and_all_below(site, role):
    (anna,) = site.phones("Anna")
    await site.activate("distress", "red")
    await anna.replies("what?")
    (alarm,) = await site.alarms("unclear_reply")
    for needed, path, body in [
        ("viewer", "/incidents", None),
        ("viewer", "/plans", None),
        ("viewer", "people", None),
        ("viewer", "log", None),
        ("viewer", "/incidents/preview", ALERT),
        ("coordinator", f"alarms/{alarm['id']}/acknowledge", {}),
        ("coordinator", "answers", {"person": anna.id, "answer": "coming"}),
        ("coordinator", "relays/agency", {}),
        ("coordinator", "/sandbox", None),
        ("coordinator", "/sandbox/texts", {"phone": anna.number, "text": "2"}),
        ("operator", "/incidents", ALERT),
    ]:
        if ACCESS_ROLES.index(role) >= ACCESS_ROLES.index(needed):
            await site.api(path, body, role=role)
        else:
            before = await site.log(), len(site.carrier.sent)
            assert needed in (await site.api(path, body, role=role, status=403))["detail"]
            assert (await site.log(), len(site.carrier.sent)) == before


async def test_the_log_names_the_holder_of_the_token(site):
    site.incident = await site.api("/incidents", ALERT, role="operator")
    first = (await site.api("log"))["entries"][0]
    assert (first["kind"], first["actor"]) == ("activation", "operator")
