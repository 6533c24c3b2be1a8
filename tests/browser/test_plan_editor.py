"""Editing a plan, from a typing mistake to going back to the first version."""

from playwright.async_api import expect

from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, dialog_from, press

pytestmark = IN_CHROMIUM


async def test_a_plan_is_edited_beside_another_editor_and_taken_back(page, port, windows):
    await page.goto("/plans/port/edit")
    text = page.get_by_label("The plan, as YAML")
    original = await text.input_value()
    await text.fill(original.replace("need: 2", "nead: 2"))
    await page.reload()
    await expect(page.locator("#marks")).to_contain_text("nead")
    await press(page.locator("#findings"), "Line")
    await expect(page.locator("#at-caret")).to_contain_text("nead")
    await is_accessible(page)
    await press(page, "Discard the draft")

    await press(page, "Call-out matrix")
    await press(await dialog_from(page, "Police · ALERT · RED: Go"), "Not called")
    await expect(page.get_by_role("button", name="Police · ALERT · RED: Not called")).to_be_focused()
    await page.set_viewport_size({"width": 390, "height": 800})
    await is_accessible(page)
    review = await dialog_from(page, "Review and publish")
    await expect(review.locator(".dropped")).to_contain_text("Bo Lind")
    await expect(review.locator(".message", has_text="ALERT")).to_be_visible()

    other = await windows.signed_in("admin")
    await other.goto("/plans/port/edit")
    await other.get_by_label("Upload a plan").set_input_files(
        {"name": "plan.yaml", "mimeType": "text/plain", "buffer": f"# Þeirra\n{original}".encode("utf-16")}
    )
    await expect(other.get_by_role("button", name="Undo")).to_be_enabled()
    await press(await dialog_from(other, "Review and publish"), "Publish as version 2")
    await other.wait_for_url("/plans/port")

    await press(review, "Publish as version 2 · drops 1 role")
    await expect(review.get_by_role("group", name="Their changes")).to_contain_text("+# Þeirra")
    await is_accessible(page)
    await press(review, "Add their changes")
    await expect(review.locator("#overtaken")).to_have_count(0)
    await press(review, "Publish as version 3 · drops 1 role")
    await page.wait_for_url("/plans/port")
    await page.get_by_role("link", name="Versions").click()
    await page.get_by_role("link", name="Go back to version 1").click()
    await expect(review.locator(".added")).to_contain_text("Police")
    await expect(review).to_contain_text("-# Þeirra")
    await press(review, "Publish as version 4")  # other tests share the plan
    await page.wait_for_url("/plans/port")
    await page.goto("/plans/port/edit")
    await expect(text).to_have_value(original)
