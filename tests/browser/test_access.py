"""An administrator adds a user, a token and a display."""

from playwright.async_api import expect

from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, dialog_from, press, send
from tests.peers.daemon import PASSWORD

pytestmark = IN_CHROMIUM


async def test_giving_access(page, windows):
    await page.set_viewport_size({"width": 390, "height": 800})
    await page.goto("/access")
    dialog = await dialog_from(page, "Add a user")
    await dialog.get_by_label("Name").fill("Vera")
    await dialog.get_by_label("Role").select_option("admin")
    await dialog.get_by_label("Only for").fill("Police")
    for label in ("New password", "The same again"):
        await dialog.get_by_label(label).fill(PASSWORD)
    await is_accessible(page)
    await send(dialog, "Add a user")
    await expect(page.locator("#user-vera")).to_contain_text("Only Police")
    await (await dialog_from(page, "Change role: Vera")).get_by_label("Role").select_option("operator")
    await send(dialog, "Save")
    await expect(page.locator("#user-vera")).to_contain_text("Operator")

    await (await dialog_from(page, "Add a display")).get_by_label("Name").fill("Hall")
    await press(dialog, "Add a display")
    link = await page.get_by_role("textbox", name="Or open this link").input_value()
    wall = await windows.signed_out()
    await wall.goto(link[link.index("/display") :])
    await press(wall, "Show the wall")
    await wall.wait_for_url("/wall")

    await page.goto("/access/tokens")
    await (await dialog_from(page, "Make a token")).get_by_label("Name").fill("Dispatch")
    await press(dialog, "Make a token")
    field = page.get_by_role("textbox", name="Copy it now")
    token = await field.input_value()
    assert await field.evaluate("one => one.scrollWidth <= one.clientWidth && one.scrollHeight <= one.clientHeight")
    assert (await wall.request.get("/api/v1/incidents", headers={"Authorization": f"Bearer {token}"})).ok
    await is_accessible(page)
