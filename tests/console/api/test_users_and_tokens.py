"""Managing users, passwords and tokens, and searching the audit log."""

import asyncio

import pytest
from argon2 import PasswordHasher
from sqlalchemy import select

from console.views import audit
from dispatcher.access import passwords
from dispatcher.store import schema
from tests.peers.daemon import PASSWORD

NEW = "another long password"


@pytest.fixture(autouse=True)
def cheap_hashes(monkeypatch):
    monkeypatch.setattr(passwords, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


async def add(site, name, role, **more):
    await site.api("/users", {"name": name, "role": role, "password": PASSWORD} | more, status=201)
    return await site.browser(name)


async def test_a_role_changes_in_an_open_session_and_a_limit_stays_until_lifted(site):
    await add(site, "boss", "admin")
    vera = await add(site, "vera/2", "viewer")
    assert (await vera.get("/roster")).status_code == 403
    for change, statuses in [
        ({"organisation": "Police"}, [200, 403]),
        ({}, [200, 403]),
        ({"organisation": None}, [200, 200]),
    ]:
        await site.api("/users/vera%2F2", {"role": "admin"} | change, method="PATCH")
        assert [(await vera.get(path)).status_code for path in ("/roster", "/access")] == statuses
    await site.api("/users/vera%2F2", {"role": "viewer", "organisation": "Police"}, method="PATCH", status=422)


async def test_the_last_administrator_stays_also_when_two_leave_at_once(site):
    both = {name: await add(site, name, "admin") for name in ("a", "b")}
    await add(site, "limited", "admin", organisation="Police")
    answers = await asyncio.gather(*(one.delete(f"/api/v1/users/{name}") for name, one in both.items()))
    assert sorted(one.status_code for one in answers) == [200, 409]
    last = (await site.api("/users"))["users"][0]["name"]
    for change in ({"role": "operator"}, {"role": "admin", "organisation": "Police"}):
        await site.api(f"/users/{last}", change, method="PATCH", status=409)


async def test_changing_ones_password_needs_the_present_one_and_ends_other_sessions(site):
    here, elsewhere = await add(site, "boss", "admin"), await site.browser("boss")

    async def change(present, key=""):
        body = {"present_password": present, "password": NEW}
        return (await here.post("/api/v1/password", json=body, headers={"Idempotency-Key": key})).status_code

    assert (await here.post("/api/v1/users/BOSS/password", json={"password": NEW})).status_code == 409
    assert [await change(PASSWORD, "once") for _ in range(2)] == [200, 200]
    assert [(await one.get("/api/v1/users")).status_code for one in (here, elsewhere)] == [200, 401]
    assert [await change(PASSWORD) for _ in range(5)] == [422] * 4 + [429]
    await site.api("/users/boss/password", {"password": PASSWORD})
    assert (await here.get("/api/v1/users")).status_code == 401


async def test_a_token_is_shown_once_and_stored_nowhere(site):
    first, again = [await site.api("/tokens", {"name": "cad", "role": "viewer"}, key="k") for _ in range(2)]
    assert again == first | {"token": None}
    for table in (schema.idempotency, schema.tokens, schema.log):
        assert first["token"] not in str(await site.run(lambda work, table=table: work.tx.fetch(select(table))))


async def test_a_token_in_use_is_warned_of_and_then_expires(site):
    admin = await site.browser("admin")
    await site.api("/tokens", {"name": "cad", "role": "viewer", "expires": "0s"}, status=422)
    site.tokens["cad"] = (await site.api("/tokens", {"name": "cad", "role": "viewer", "expires": "1m"}))["token"]
    assert "cad expires" not in (await admin.get("/access/tokens")).text
    await site.api("/incidents", role="cad")
    assert "cad expires" in (await admin.get("/access/tokens")).text
    await site.clock.advance(60)
    assert "expired" in (await site.api("/incidents", role="cad", status=401))["detail"]
    await site.api("/tokens/cad", method="DELETE")
    assert "cad expired" not in (await admin.get("/access/tokens")).text


async def test_the_audit_log_is_searched_across_batches(site, monkeypatch):
    monkeypatch.setattr(audit, "_BATCH", 2)
    for name in ("Þóra 1", "x", "y", "z", "Þóra 2"):
        await add(site, name, "viewer")
    first = await site.api("/audit?search=þÓRA+added&limit=1")
    second = await site.api(f"/audit?search=þóra&limit=1&cursor={first['next_cursor']}")
    assert [one["text"][-6:] for one in first["entries"] + second["entries"]] == ["Þóra 1", "Þóra 2"]
    page = (await (await site.browser("admin")).get("/access/audit?search=þóra")).text
    assert page.index("Þóra 2") < page.index("Þóra 1")
