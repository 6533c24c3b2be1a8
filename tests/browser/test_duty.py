"""Planning a role's duty in the calendar."""

from datetime import UTC, datetime, timedelta

from playwright.async_api import expect

from tests.browser.test_accessibility import is_accessible
from tests.browser.windows import IN_CHROMIUM, dialog_from, press

pytestmark = IN_CHROMIUM


def day(ahead):
    return (datetime.now(UTC) + timedelta(days=ahead)).date().isoformat()


async def save(dialog, words="Save"):
    await expect(dialog.locator("[aria-busy]")).to_have_count(0)
    async with dialog.page.expect_event("load"):
        await press(dialog, words)


async def test_a_rotation_an_exchange_and_an_upload(page, port):
    await page.goto(f"/duty?day={day(7)}")
    heading, cell = [
        await page.locator(f".duty {part} tr > :last-child").first.bounding_box() for part in ("thead", "tbody")
    ]
    assert heading["x"] == cell["x"]
    await page.goto("/duty?role=boat&view=month")
    try:
        dialog = await dialog_from(page, "Add a rotation")
        for row, name in enumerate(("Finn Sjö", "Gro Vik")):
            await dialog.get_by_role("combobox").nth(row).select_option(label=f"{name} · Lifeboat")
        await dialog.get_by_role("button", name="Move up").last.press("Enter")
        await dialog.get_by_label("First handover").fill(f"{day(2)}T08:00")
        await expect(dialog).to_contain_text("This opens a gap")
        await dialog.get_by_label("First handover").fill(f"{day(-1)}T08:00")
        await expect(dialog).to_contain_text("opens no new gap")
        await is_accessible(page)
        await save(dialog)
        await expect(page.locator("#rotations")).to_contain_text("Gro Vik → Finn Sjö")

        dialog = await dialog_from(page, "Exchange shifts")
        await dialog.get_by_label("This shift").select_option(index=2)
        await dialog.get_by_label("Is exchanged for").select_option(index=3)
        await save(dialog)
        await expect(page.locator("#swaps li")).to_have_count(2)

        await page.set_viewport_size({"width": 390, "height": 800})
        await is_accessible(page)
        assert await page.evaluate("document.documentElement.scrollWidth") == 390
        await save(await dialog_from(page.locator("#swaps li").first, "Remove:"), "Remove")
        await expect(page.locator("#swaps")).to_contain_text("None.")

        dialog = await dialog_from(page, "Upload")
        grid = f"Name,{day(1)},{day(2)}\nFinn Sjö,B,B\n".encode()
        await dialog.get_by_label("XLSX file").set_input_files(
            {"name": "b.csv", "mimeType": "text/csv", "buffer": grid}
        )
        await expect(dialog).to_contain_text("'B' is unknown")
        await press(dialog, "Add a code")
        await dialog.get_by_role("textbox", name="Code").fill("B")
        await expect(dialog).to_contain_text("Shifts in the file: 2")
        await save(dialog)
        await expect(page.locator("#rotations")).to_contain_text("Uploaded shifts")
    finally:  # other tests share the roster
        await port.request("PUT", "/roster/duty/boat/rotations", {"rotations": []})
        await port.request("DELETE", "/roster/duty/boat/calendar")
