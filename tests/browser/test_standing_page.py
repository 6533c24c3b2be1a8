"""A responder sets their own weekly hours on a phone, and the chart of expected strength follows."""

from urllib.parse import urlsplit

from playwright.async_api import expect

from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, press

pytestmark = IN_CHROMIUM


async def test_weekly_hours_show_in_the_chart_until_they_are_removed(page, port):
    standing = urlsplit((await port.post("/roster/links", person="Hans Dal"))["page"]).path
    await page.set_viewport_size({"width": 360, "height": 740})
    await page.goto(standing)
    await page.get_by_text("Away every week").click()
    weekly = page.locator("#weekly")
    for day in ("Tue", "Sat"):
        await weekly.get_by_label(day).check()
    await weekly.get_by_label("From").fill("22:00")
    await weekly.get_by_label("To").fill("06:00")
    await press(weekly, "Save")
    await expect(page.locator("#absences")).to_contain_text("Tue, Sat 22:00–06:00")
    await page.evaluate("document.querySelectorAll('details').forEach((one) => { one.open = true; })")
    await is_accessible(page)

    await page.goto("/readiness")
    await page.locator(".expected summary", has_text="Hospital").filter(has_text="Short for").click()
    await expect(page.locator(".expected details[open]")).to_contain_text("22:00")
    await is_accessible(page)

    await page.goto(standing)
    await press(page, "Remove")
    await expect(page.get_by_role("status")).to_have_text("You can be called out.")
