"""A code after the password."""

import re

import pyotp
import pytest

from console.web.access import CSRF_HEADER
from dispatcher.access.one_time_codes import recovery_codes
from tests.console.web.test_sign_in import at, hasher, is_in, sign_in  # noqa: F401
from tests.peers.daemon import PASSWORD

SECRET = "JBSWY3DPEHPK3PXP" * 2
APP = pyotp.TOTP(SECRET)


def shown(site, ahead=0):
    return APP.at(int(site.clock.elapsed()) + ahead)  # the phone's clock is never stepped


async def give(browser, page, code):
    hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))
    return await browser.post("/sign-in/code", data=hidden | {"code": code})


@pytest.fixture
async def desk(at, site):  # noqa: F811
    browser = at()
    await sign_in(browser)
    page = await browser.get("/account/two-step")
    browser.headers[CSRF_HEADER] = re.search(r'name="csrf" content="(\w+)"', page.text)[1]
    enrolment = {"secret": SECRET, "code": shown(site), "password": PASSWORD}
    for wrong in ({"code": "000000"}, {"password": "not the password"}, {"secret": "short"}):
        assert (await browser.post("/api/v1/account/totp", json=enrolment | wrong)).status_code == 422
    assert (await browser.post("/api/v1/account/totp", json=enrolment)).json() == {"on": True}
    await site.clock.advance(minutes=2)
    return browser


@pytest.fixture
async def asked(at, desk):  # noqa: F811
    """Returns a new browser that has given the password, and its page."""

    async def opened():
        browser = at()
        page = await sign_in(browser, next="/wall")
        assert not await is_in(browser)
        return browser, page

    return opened


async def test_each_code_works_once_and_only_after_the_password(site, asked):
    for code in (shown(site), recovery_codes(SECRET)[3].upper()):
        (first, page), (second, other_page) = await asked(), await asked()
        assert "out of date" in (await give(second, page, code)).text
        assert (await give(first, page, f" {code[:3]} {code[3:]}")).headers["location"] == "/wall"
        assert "has been used" in (await give(second, other_page, code)).text
        assert (await is_in(first), await is_in(second)) == (True, False)


async def test_wrong_codes_bring_a_wait_that_ends_and_that_a_recovery_code_skips(site, asked):
    browser, page = await asked()

    async def guess_five_times():
        for _ in range(5):
            await site.clock.advance(20)
            assert (await give(browser, page, "000000")).status_code == 403
        assert "Too many wrong codes" in (await give(browser, page, shown(site))).text

    await guess_five_times()
    assert (await give(browser, page, recovery_codes(SECRET)[0])).status_code == 303
    await guess_five_times()
    await site.clock.advance(30)
    assert (await give(browser, page, shown(site))).status_code == 303


@pytest.mark.parametrize("hours", [-24, 3])
async def test_two_codes_in_a_row_get_past_a_wrong_clock(site, asked, hours):
    await site.clock.step(hours * 3600)
    browser, page = await asked()
    page = await give(browser, page, shown(site))
    assert "next code" in page.text
    assert (await give(browser, page, shown(site, 30))).status_code == 303
    assert (await give(browser, page, shown(site, 30))).status_code == 403


async def test_an_administrator_can_turn_it_off(site, desk):
    await site.api("/totp/Þóra", method="DELETE", role="operator", status=403)
    await site.api("/totp/Þóra", method="DELETE")
    assert (await sign_in(desk)).status_code == 303


async def test_turning_ones_own_off_takes_the_password(desk):
    for password, removal, signing_in in (("not the password", 422, 200), (PASSWORD, 200, 303)):
        assert (await desk.post("/api/v1/account/totp/removal", json={"password": password})).status_code == removal
        assert (await sign_in(desk)).status_code == signing_in
