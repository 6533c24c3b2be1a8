"""From an empty site to a finished drill, in the browser alone."""

import re
from contextlib import AsyncExitStack

from playwright.async_api import expect

from tests.browser.conftest import PATIENCE
from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, Windows, dialog_from, press
from tests.peers.daemon import PASSWORD, PLAN, Daemon
from tests.peers.twilio import Twilio

pytestmark = IN_CHROMIUM

OWN_PHONE = "+18085550142"
REF = re.compile(r"\b[A-Z]\d\d\b")
SHEET = {"name": "crew.csv", "mimeType": "text/csv", "buffer": b"name,role,phone\nKim Ek,police,808-555-0143"}


async def fits_laptop_and_phone(page):
    for width in (390, 1366):
        await page.set_viewport_size({"width": width, "height": 800})
        await is_accessible(page)
        assert await page.evaluate("document.documentElement.scrollWidth") <= width


async def test_an_empty_site_is_led_to_a_finished_drill(chromium, tmp_path):
    async with Daemon(tmp_path) as daemon, Twilio(daemon.url) as twilio, AsyncExitStack() as closing:
        await daemon.start(twilio=twilio.settings())
        windows = Windows(chromium, daemon.url, closing, PATIENCE)
        page = await windows.signed_out()
        await page.goto("/")
        await expect(page.get_by_text("This site has no users yet")).to_be_visible()

        await page.goto(daemon.first_link)
        await fits_laptop_and_phone(page)
        for label, value in (("Name", "Sigga"), ("Password", PASSWORD), ("again", PASSWORD)):
            await page.get_by_label(label).fill(value)
        await press(page, "Create and sign in")

        await expect(page.locator("#guide-plan")).to_contain_text("To do")
        await page.get_by_role("link", name="Add a plan").click()
        await page.wait_for_url("/plans/_new")
        await page.get_by_label("Upload a plan").set_input_files(PLAN)
        await expect(page.get_by_label("The plan, as YAML")).to_have_value(PLAN.read_text("utf-8"))
        await press(await dialog_from(page, "Review and publish"), "Publish as version 1")
        await page.wait_for_url("/plans/port")
        await page.goto("/")
        await expect(page.locator("#guide-plan")).to_contain_text("Done")

        await page.get_by_role("link", name="Open the roster").click()
        await page.wait_for_url("/roster")
        dialog = await dialog_from(page, "Upload")
        await dialog.get_by_label("Country").fill("US")
        await dialog.get_by_label("vCard file").set_input_files(SHEET)
        await press(dialog, "Add 1")
        await expect(dialog).to_be_hidden()
        await page.goto("/")
        await expect(page.locator("#guide-roster")).to_contain_text("Done")
        await page.get_by_text("Lines for whoever").click()
        await expect(page.locator("#guide-settings pre")).to_contain_text("[smtp]")

        drill = page.locator("#guide-drill")
        dialog = await dialog_from(page, "Prepare the drill")
        await dialog.get_by_label("Your own mobile").fill(OWN_PHONE)
        await expect(dialog.locator("figcaption")).to_contain_text(OWN_PHONE)
        shown = await dialog.locator("pre").inner_text()
        assert twilio.texts(OWN_PHONE) == []
        await fits_laptop_and_phone(page)
        await press(drill, "Call out only me, DRILL")
        call_out = await twilio.text_to(OWN_PHONE)
        await twilio.report(call_out)
        await expect(drill.locator("figure")).to_contain_text("delivered")
        assert REF.sub("", call_out.text) == REF.sub("", shown)
        assert call_out.text.startswith("EXERCISE")
        await twilio.text_us(OWN_PHONE, "yes")
        await expect(drill).to_contain_text("Your answer counted")
        await fits_laptop_and_phone(page)
        await press(drill, "Stand down")
        await expect(drill).to_contain_text("Done")
        await expect(drill.locator("figure").last).to_contain_text("handed over")
        assert len(twilio.texts(OWN_PHONE)) > 1
        assert twilio.texts("+18085550143") == []

        await press(page, "Close the guide")
        await expect(page.get_by_text("No incident is active")).to_be_visible()
        assert windows.faults == []
        assert daemon.first_link.partition("=")[2] not in str(daemon.log)
