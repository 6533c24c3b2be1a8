"""Signing in and out, and the limits on guessing."""

import asyncio
import re

import httpx
import pytest
from argon2 import PasswordHasher
from sqlalchemy import select

from console.daemon.app import create_app
from console.web import throttle
from console.web.access import COOKIE
from dispatcher.access import passwords
from dispatcher.access.sessions import create_sign_in_link
from dispatcher.access.users import add_user, remove_user, set_password
from dispatcher.store import schema
from tests.peers.daemon import PASSWORD, Daemon

WRONG = "not the password"


class CountingHasher(PasswordHasher):
    """Real Argon2, at its cheapest."""

    runs = 0

    def hash(self, password):
        self.runs += 1
        return super().hash(password)

    def verify(self, stored, password):
        self.runs += 1
        return super().verify(stored, password)


@pytest.fixture(autouse=True)
def hasher(monkeypatch):
    monkeypatch.setattr(passwords, "HASHER", CountingHasher(time_cost=1, memory_cost=8, parallelism=1))
    return passwords.HASHER


async def browsers_of(site):
    hashed, app = await passwords.hash_password(PASSWORD), create_app(site.hub)
    await site.run(lambda work: add_user(work.tx, "Þóra", "operator", hashed, work.now, "test"))

    def browser(address="192.0.2.1"):
        transport = httpx.ASGITransport(app, client=(address, 1))
        return httpx.AsyncClient(transport=transport, base_url=site.settings.public_url, trust_env=False)

    return browser


@pytest.fixture
async def at(site):
    return await browsers_of(site)


async def sign_in(browser, name="Þóra", password=PASSWORD, headers=None, **more):
    csrf = re.search(r'name="csrf" value="(\w+)"', (await browser.get("/sign-in")).text)[1]
    form = {"name": name, "password": password, "csrf": csrf} | more
    return await browser.post("/sign-in", data=form, headers=headers)


async def outcome(browser, *given, **more):
    return (await sign_in(browser, *given, **more)).status_code


async def is_in(browser):
    return {200: True, 401: False}[(await browser.get("/api/v1/incidents")).status_code]


@pytest.mark.parametrize("url", ["http://tocsin.test", "https://tocsin.test"])
async def test_a_password_gives_a_guarded_cookie_that_is_not_stored(open_site, url):
    site = await open_site(public_url=url)
    browser = (await browsers_of(site))()
    response = await sign_in(browser, " þÓRA ", next="/wall?incident=K47")
    assert (response.status_code, response.headers["location"]) == (303, "/wall?incident=K47")
    for cookie in response.headers.get_list("set-cookie"):
        assert {"HttpOnly", "SameSite=lax"} <= set(cookie.split("; "))
        assert ("; Secure" in cookie) == url.startswith("https")
    assert await is_in(browser)
    (row,) = await site.run(lambda work: work.tx.fetch(select(schema.sessions)))
    assert browser.cookies[COOKIE] not in str(row)


@pytest.mark.parametrize("name", ["Þóra", "nobody", "", "\0<script>"])
async def test_a_wrong_name_costs_and_says_the_same_as_a_wrong_password(at, hasher, name):
    browser, before = at(), hasher.runs
    response = await sign_in(browser, name, WRONG)
    assert (response.status_code, hasher.runs - before) == (403, 1)
    assert "name or the password is wrong" in response.text
    assert "<script>" not in response.text
    assert not await is_in(browser)


async def test_next_is_only_ever_a_local_path(at):
    for wanted in ("//a.test", "/\\a.test", "/\t/a.test", "https://a.test", "javascript:1", "", "/\r\nA: b"):
        assert (await sign_in(at(), next=wanted)).headers["location"] == "/"
        assert 'name="next" value="/"' in (await at().get("/sign-in", params={"next": wanted})).text


async def test_another_site_cannot_sign_a_browser_in(at):
    browser = at()
    assert (await browser.post("/sign-in", data={"name": "Þóra", "password": PASSWORD})).status_code == 403
    assert await outcome(browser, csrf="0" * 64) == 403
    assert await outcome(browser, headers={"Sec-Fetch-Site": "same-site"}) == 403
    assert not await is_in(browser)


async def test_a_link_signs_in_again_and_again_and_is_no_token(site, at):
    async def command(work):
        return await create_sign_in_link(work.tx, await add_user(work.tx, "demo", "admin", None, work.now, "test"))

    link = await site.run(command)
    for browser in (at(), at()):
        assert (await browser.get("/sign-in", params={"link": link})).headers["location"] == "/"
        assert await is_in(browser)
    assert (await at().get("/api/v1/incidents", headers={"Authorization": f"Bearer {link}"})).status_code == 401
    assert (await at().get("/sign-in", params={"link": site.tokens["admin"]})).status_code == 403
    assert await outcome(at(), "demo", "") == 403


async def test_a_new_password_or_a_removal_ends_every_session(site, at):
    browser, hashed = at(), await passwords.hash_password("a new password")
    assert await outcome(browser) == 303
    await site.run(lambda work: set_password(work.tx, "þóra", hashed, work.now, "test"))
    assert not await is_in(browser)
    assert [await outcome(browser), await outcome(browser, password="a new password")] == [403, 303]
    await site.run(lambda work: remove_user(work.tx, "þóra", work.now, "test"))
    await site.run(lambda work: add_user(work.tx, "Þóra", "admin", hashed, work.now, "test"))
    assert not await is_in(browser)


async def test_guesses_sent_together_are_throttled_for_a_minute(site, at):
    guesses = await asyncio.gather(*(outcome(at(), password=WRONG) for _ in range(8)))
    assert sorted(guesses) == [403] * 5 + [429] * 3
    await site.clock.advance(59)
    assert await outcome(at()) == 429
    await site.clock.advance(1)
    assert [await outcome(at()) for _ in range(7)] == [303] * 7


async def test_guessing_elsewhere_slows_the_guessers_and_not_the_operator(at):
    for number in range(10):
        assert await outcome(at(f"198.51.100.{number}"), password=WRONG) == 403
    assert await outcome(at("198.51.100.0"), password=WRONG) == 429
    assert await outcome(at()) == 303


async def test_an_operators_own_browser_gets_in_from_a_guessers_network(at):
    own = at("2001:db8::1")
    await sign_in(own)
    for number in range(20):
        assert await outcome(at(f"2001:db8::{number}"), f"name {number}") == 403
    assert [await outcome(at("2001:db8::ff")), await outcome(own)] == [429, 303]
    assert [await outcome(own, password=WRONG) for _ in range(6)] == [403] * 5 + [429]


def test_the_throttles_memory_is_bounded():
    limits = throttle.Throttle()
    for number in range(4000):
        with limits.attempt(str(number), f"10.0.{number // 256}.{number % 256}", None, 0):
            pass
    assert len(limits) == throttle.MAX_TALLIES


async def test_a_user_from_the_command_line_signs_in_to_the_daemon(tmp_path):
    async with Daemon(tmp_path) as daemon:
        await daemon.add_user("Þóra", "viewer")
        await daemon.start()
        assert await outcome(daemon.http) == 303
        assert await is_in(daemon.http)
        assert PASSWORD not in daemon.log_text
