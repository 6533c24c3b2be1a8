"""An administrator who is limited to one organisation."""

import pytest

from tests.console.api.asking import ALERT
from tests.console.web.routes import routes_of

KIM = {"name": "Kim Ek", "phone": "+46701740650", "roles": [{"role": "police"}]}
HEAD = "name,role,tier,phone,email\n"
OWN = "Bo Lind,police,1,+46701740622,bo@example.org\nCia Holm,police,1,+46701740623,\nDag Berg,police,2,+46701740624,\n"


@pytest.fixture
async def ask(site):
    site.tokens["limited"] = (await site.api("/tokens", {"name": "p", "role": "admin", "organisation": "police"}))[
        "token"
    ]
    return lambda *given, **more: site.api(*given, role="limited", **more)


async def test_no_route_shows_them_other_people_or_an_incident(site, ask):
    await site.activate("distress", "red", text="Fire on deck")
    (anna,) = site.phones("Anna")
    await anna.replies("what?")
    site.hub.closing = True  # so that the stream ends at once
    headers, allowed = {"Authorization": f"Bearer {site.tokens['limited']}"}, set()
    for method, route, address in routes_of(site, incident_id=site.incident["id"], plan_id="port", person_id=anna.id):
        answer = await site.http.request(method, address, headers=headers)
        assert not [one for one in ("Anna", anna.number, "Finn", "Fire on deck") if one in answer.text], route.path
        if route.path.startswith("/api/v1/") and answer.status_code != 403:
            allowed.add(route.path.split("/")[3])
    assert allowed == {"roster", "events", "password", "account"}
    assert (await site.http.get("/", headers=headers)).headers["location"] == "/roster"
    assert "Bo Lind" in (await site.http.get("/roster", headers=headers)).text
    await ask("/incidents", ALERT, status=403)


async def test_they_change_only_their_own_people(site, ask):
    anna, bo = site.phones("Anna", "Bo")
    kim = await ask("/roster/people", KIM)
    assert kim["organisation"] == "Police"
    before = await site.api("/roster/people")
    for change in (
        {"roles": [{"role": "police", "organisation": "Harbour"}]},
        {"roles": [{"role": "command"}]},
        {"phone": anna.number},
    ):
        await ask(f"/roster/people/{kim['id']}", KIM | change, method="PUT", status=403)
    assert "Anna" not in (await ask("/roster/people", KIM | {"id": anna.id}, status=409))["detail"]
    await ask(f"/roster/people/{anna.id}", KIM, method="PUT", status=404)
    await ask(f"/roster/people/{anna.id}?confirm=true", method="DELETE", status=404)
    for path in ("/roster/links", "/roster/links/revoke"):
        await ask(path, {"person": anna.id}, status=422)
    await ask("/roster/absences", {"person": anna.id, "until": None}, status=422)
    for method in ("GET", "DELETE"):
        await ask(f"/roster/personal-data?person={anna.id}&confirm=true", method=method, status=422)
    assert await site.api("/roster/people") == before
    await ask("/roster/links", {"person": bo.id})
    assert (await ask(f"/roster/personal-data?person={kim['id']}&confirm=true", method="DELETE"))["left_roster"]


async def test_an_import_replaces_only_their_part(site, ask):
    await ask("/roster/imports?organisation=Harbour", content=HEAD + OWN, status=403)
    await ask("/roster/imports?dry_run=true", content=HEAD + OWN + "Anna Ek,police,1,+46701740621,\n", status=403)
    done = await ask("/roster/imports", content=HEAD + OWN + "Kim Ek,police,1,+46701740650,\n")
    assert (done["added_total"], done["removed_total"], done["changed_total"]) == (1, 0, 0)


async def test_a_shared_persons_phone_is_neither_shown_nor_changed(site, ask):
    roles = [{"role": "boat", "organisation": "Lifeboat"}, {"role": "police", "organisation": "Police"}]
    kim = await site.api("/roster/people", KIM | {"roles": roles})
    path = f"/roster/people/{kim['id']}"
    assert ((await ask(path))["name"], (await ask(path))["phone"]) == ("Kim Ek", None)
    await ask(path, KIM, method="PUT", status=403)
    await ask(path, method="DELETE", status=403)
    await ask("/roster/links", {"person": kim["id"]}, status=403)
    exported = await ask("/roster/export?format=csv")
    assert KIM["phone"] not in exported
    await ask("/roster/imports", content=exported.replace("Kim Ek", "Kim Eke"), status=403)
    await ask("/roster/imports", content=exported)
    assert await site.api(path) == kim
    assert KIM["phone"] not in str(await ask("/roster/imports", content=HEAD + OWN))
    assert (await site.api(path))["roles"] == kim["roles"][:1]
