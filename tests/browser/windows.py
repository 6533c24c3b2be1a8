"""Browser windows that are signed in and watched for faults, and the parts of a board."""

from typing import ClassVar

import pytest
from playwright.async_api import expect

from tests.peers.daemon import PASSWORD

IN_CHROMIUM = [pytest.mark.browser, pytest.mark.asyncio(loop_scope="session")]

REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
  reportError(new Error(`${event.violatedDirective} refused ${event.blockedURI} on ${event.documentURI}`)))"""


class Windows:
    _sessions: ClassVar = {}  # by user, since checking a password is slow on purpose

    def __init__(self, browser, url, closing, patience):
        self._browser, self._url, self._closing, self._patience = browser, url, closing, patience
        self.faults = []

    async def signed_out(self, **options):
        context = await self._browser.new_context(
            base_url=self._url, viewport={"width": 1366, "height": 800}, **options
        )
        self._closing.push_async_callback(context.close)
        context.set_default_timeout(self._patience)
        context.on("weberror", lambda fault: self.faults.append(str(fault.error)))
        await context.add_init_script(REPORT_VIOLATIONS)
        return await context.new_page()

    async def signed_in(self, user):
        if user in self._sessions:
            return await self.signed_out(storage_state=self._sessions[user])
        page = await self.signed_out()
        await page.goto("/sign-in")
        await page.get_by_label("Name").fill(user)
        await page.get_by_label("Password").fill(PASSWORD)
        await press(page, "Sign in")
        await page.wait_for_url("/")
        self._sessions[user] = await page.context.storage_state()
        return page


def person(page, name):
    return page.locator("#people tbody tr", has_text=name)


def role(page, key):
    return page.locator(f"#role-{key}")


def alarm(page, words):
    return page.locator("#attention li:not(.gone)", has_text=words)


async def press(within, words):
    await within.get_by_role("button", name=words).click()


async def dialog_from(within, words, section=None):
    """Opens a dialog, and returns it or the section of it that is then unfolded."""
    await press(within, words)
    dialog = getattr(within, "page", within).get_by_role("dialog")
    if section is None:
        return dialog
    await dialog.locator("summary", has_text=section).click()
    return dialog.locator("details[open]")


async def send(dialog, words):
    await press(dialog, words)
    await expect(dialog.page.get_by_role("dialog")).to_have_count(0)
