"""Single sign-on at a real provider, and a local password with a code when the provider is down."""

import pyotp
from playwright.async_api import expect

from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, press
from tests.peers.daemon import PASSWORD

pytestmark = IN_CHROMIUM

PHONE = {"width": 390, "height": 800}


async def through_provider(windows, account):
    page = await windows.signed_out()
    await page.goto("/readiness")
    await page.get_by_role("link", name="Use single sign-on").click()
    await page.get_by_label("Account").fill(account)
    await press(page, "Continue")
    return page


async def give_password(page, name):
    await page.get_by_label("Name").fill(name)
    await page.get_by_label("Password").fill(PASSWORD)
    await press(page, "Sign in")


async def fits_both_widths(page):
    await is_accessible(page)
    laptop = page.viewport_size
    await page.set_viewport_size(PHONE)
    await is_accessible(page)
    assert await page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    await page.set_viewport_size(laptop)


async def test_the_provider_signs_in_and_a_password_with_a_code_does_when_it_is_down(windows, port):
    port.provider.has(u1={"preferred_username": "admin", "groups": ["crew", "Duty"]}, u2={"groups": ["canteen"]})
    async with port.provider:
        officer = await through_provider(windows, "u1")
        await officer.wait_for_url("/readiness")
        page = await through_provider(windows, "u2")
        await expect(page.locator(".trouble")).to_contain_text("no group that has a role")
    await officer.get_by_role("link", name="Activate").click()
    await expect(officer.locator("button.account")).to_contain_text("admin (SSO)")

    await page.get_by_role("link", name="Use single sign-on").click()
    await expect(page.locator(".trouble")).to_contain_text("Sign in below with a Tocsin password")
    await fits_both_widths(page)
    await port.add_user("spare", "operator")
    await give_password(page, "spare")
    await page.wait_for_url("/readiness")

    await page.goto("/account/two-step")
    await fits_both_widths(page)
    app = pyotp.TOTP((await page.locator("#key").inner_text()).replace(" ", ""))
    recovery_code = await page.locator("#recovery-codes li").first.inner_text()
    await page.get_by_label("Code from").fill(used := app.now())
    await page.get_by_label("Your password").fill(PASSWORD)
    await press(page, "Turn on")
    await expect(page.locator("main")).to_contain_text("Recovery codes left: 8")

    await page.context.clear_cookies()
    await page.goto("/account/two-step")
    await give_password(page, "spare")
    await page.get_by_label("Code from").fill(used)
    await press(page, "Sign in")
    await expect(page.locator(".trouble")).to_contain_text("has been used")
    await fits_both_widths(page)
    await page.get_by_label("Code from").fill(recovery_code)
    await press(page, "Sign in")
    await expect(page.locator("main")).to_contain_text("Recovery codes left: 7")
