"""Acting on what the board leaves out, and on the site's alarms from any page."""

from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, alarm, dialog_from, person, press, role, send

pytestmark = IN_CHROMIUM


async def test_a_late_yes_is_accepted_and_roles_are_called_again(page, port, board):
    incident = await board()
    await port.replies("Anna", incident, "yes 300 min")
    await expect(person(page, "Anna Ek")).to_contain_text("Not counted")
    await press(alarm(page, "too late to count"), "Accept")
    await expect(role(page, "command")).to_contain_text("✓ Filled")

    await press(role(page, "police"), "Call again")
    await expect(page.locator(".log")).to_contain_text("Police is called again")
    await send(await dialog_from(role(page, "command"), "⋯", "Call again"), "Call this role again")
    await expect(page.locator(".log")).to_contain_text("Command is called again")


async def test_a_site_alarm_appears_over_a_form_and_is_acknowledged_without_losing_it(page, port):
    await port.activate()
    await page.goto("/activate")
    await page.get_by_label("What has happened").fill("Fire on")
    await port.post("/sandbox/texts", phone="+46701740699", text="Is this the harbour?")
    banner = page.locator("#site-banner")
    await expect(banner).to_contain_text("Is this the harbour?")
    await page.keyboard.type(" deck 3")
    await press(banner, "Acknowledge")
    await expect(banner).to_be_hidden()
    await expect(page.get_by_label("What has happened")).to_have_value("Fire on deck 3")
