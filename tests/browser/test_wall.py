import re

from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, dialog_from, press, send
from tests.peers.loopback import until

pytestmark = IN_CHROMIUM

COUNT_TONES = """window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { tones++; start.call(this, at); };"""


async def test_the_wall_says_that_it_is_muted_then_rings_and_counts_down(windows, page, board):
    wall = await windows.signed_in("viewer")
    await wall.add_init_script(COUNT_TONES)
    # Playwright's own looks at a page count as clicks, and a click on the page before would carry over.
    await wall.goto("about:blank")
    await wall.goto("/wall")
    muted = wall.get_by_role("button", name="The browser has muted the bell")
    await expect(wall.get_by_role("heading")).to_have_text("No incident is active")
    await muted.click()
    await expect(muted).to_be_hidden()

    incident = await board()
    await expect(wall.get_by_role("heading", level=1)).to_contain_text(incident["ref"])
    assert await wall.evaluate("tones") == 0
    dialog = await dialog_from(page, "Bell")
    await dialog.get_by_label("Announcement").fill("New forecast")
    await send(dialog, "Ring the bell")

    await until(lambda: wall.evaluate("tones"), "the bell")
    await expect(wall.locator(".next")).to_contain_text("New forecast")
    countdown = wall.locator(".next time")
    await expect(countdown).to_have_text(re.compile(r"^1\smin\s\d+\ss$"))
    await expect(countdown).not_to_have_text(await countdown.inner_text())
    await press(page, "Cancel: New forecast")
    await expect(wall.locator(".next")).to_have_count(0)
