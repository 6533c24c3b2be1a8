"""What a session opens, and for how long."""

import re

import pytest
from sqlalchemy import select

from console.pages import routes as pages
from console.web.access import COOKIE, CSRF_HEADER
from dispatcher.store import schema
from tests.console.web.routes import OPEN

HOUR, DAY = 3600, 86400


async def works(site, browser, after=0):
    site.clock.time += after
    return {200: True, 401: False}[(await browser.get("/api/v1/plans")).status_code]


def routes_of(router, prefix=""):
    for route in router.routes:
        if included := getattr(route, "original_router", None):
            yield from routes_of(included, prefix)
        else:
            yield from ((method, prefix + route.path) for method in route.methods)


async def test_every_other_route_refuses_a_stranger(site):
    described = (await site.http.get("/openapi.json")).json()["paths"]
    routes = {(method.upper(), path) for path in described for method in described[path]}
    routes |= set(routes_of(pages.router_for(site.hub)))
    assert {("POST", "/sign-out"), ("GET", "/wall"), ("GET", "/api/v1/tokens")} <= routes
    for method, path in routes:
        if not OPEN.fullmatch(path):
            response = await site.http.request(method, re.sub(r"{.*?}", "1", path))
            where = response.headers.get("location", "").partition("?")[0]
            assert (response.status_code, where) in ((401, ""), (303, "/sign-in")), path


async def test_a_token_is_no_cookie_and_a_cookie_no_token(site):
    session = (await site.browser("admin")).cookies[COOKIE]
    for headers in ({"Cookie": f"{COOKIE}={site.tokens['admin']}"}, {"Authorization": f"Bearer {session}"}):
        assert (await site.http.get("/api/v1/plans", headers=headers)).status_code == 401


async def test_signing_out_needs_the_csrf_header_and_ends_only_that_session(site):
    browser, other = await site.browser("viewer"), await site.browser("viewer")
    kept = {"Cookie": f"{COOKIE}={browser.cookies[COOKIE]}"}
    assert (await browser.post("/sign-out", headers={CSRF_HEADER: other.headers[CSRF_HEADER]})).status_code == 403
    assert (await browser.post("/sign-out")).status_code == 204
    assert (await site.http.get("/api/v1/plans", headers=kept)).status_code == 401
    assert await works(site, other)


async def test_a_session_survives_a_restart(site):
    kept = {"Cookie": f"{COOKIE}={(await site.browser('viewer')).cookies[COOKIE]}"}
    await site.restart()
    assert (await site.http.get("/api/v1/plans", headers=kept)).status_code == 200


async def test_use_renews_a_session_once_an_hour_and_idleness_ends_it(site):
    browser, start = await site.browser("operator"), site.clock.time
    for wait, renewed in ((HOUR - 1, 0), (1, HOUR), (HOUR - 1, HOUR)):
        assert await works(site, browser, wait)
        (row,) = await site.run(lambda work: work.tx.fetch(select(schema.sessions)))
        assert row.renewed_at == start + renewed
    assert await works(site, browser, 29 * DAY)
    assert not await works(site, browser, 30 * DAY)


async def nearly_too_old(site, role):
    browser = await site.browser(role)
    for wait in (29 * DAY, 29 * DAY, 29 * DAY, 3 * DAY - HOUR):
        assert await works(site, browser, wait)
    return browser


async def test_age_ends_a_session_only_once_the_incident_is_over(site):
    browser = await nearly_too_old(site, "operator")
    await site.activate("alert")
    assert await works(site, browser, 2 * HOUR)
    await site.api("stand-down", {})
    assert not await works(site, browser)


@pytest.mark.parametrize(("wait", "lasts"), [(11 * HOUR, True), (12 * HOUR, False)])
async def test_a_wall_display_lasts_while_it_is_in_use(site, wait, lasts):
    assert await works(site, await nearly_too_old(site, "viewer"), wait) == lasts


async def test_only_an_admin_lists_and_revokes_tokens(site):
    first = await site.api("/tokens?limit=3")
    rest = await site.api(f"/tokens?cursor={first['next_cursor']}")
    ids = {token["name"]: token["id"] for token in first["tokens"] + rest["tokens"]}
    assert (len(first["tokens"]), len(rest["tokens"]), set(ids)) == (3, 1, set(site.tokens))
    await site.api("/tokens", role="operator", status=403)
    await site.api(f"/tokens/{ids['viewer']}", method="DELETE", role="operator", status=403)
    assert (await site.api(f"/tokens/{ids['viewer']}", method="DELETE"))["revoked_at"]
    await site.api("/plans", role="viewer", status=401)
    await site.api("/tokens/unknown", method="DELETE", status=404)
