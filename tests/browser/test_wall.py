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


MEASURE = """() => {
  const shown = [...document.querySelectorAll("#wall *")].filter((one) => one.offsetParent);
  const worded = shown.filter((one) => [...one.childNodes].some((node) => node.nodeValue?.trim()));
  const { scrollWidth, scrollHeight } = document.documentElement;
  return [scrollWidth, scrollHeight, Math.min(...worded.map((one) => parseFloat(getComputedStyle(one).fontSize)))];
}"""
# Fills the wall with copies of a tile and fits it, in one step so that no update comes between.
CROWD = """async (ranks) => {
  const { fitWall } = await import("/static/wall.js");
  const tiles = document.querySelector(".tiles");
  tiles.replaceChildren(...ranks.map((rank) => {
    const copy = tiles.firstElementChild.cloneNode(true);
    [copy.id, copy.dataset.rank] = ["", rank];
    return copy;
  }));
  fitWall();
  const hidden = [...tiles.querySelectorAll("li[hidden]")].map((one) => one.dataset.rank);
  return [hidden, tiles.closest("section").querySelector(".left-out").innerText];
}"""


async def test_the_wall_fits_the_screen_and_counts_what_it_leaves_out(windows, port):
    wall = await windows.signed_in("viewer")
    await wall.set_viewport_size({"width": 1920, "height": 1080})
    for drill, smallest in ((False, 28), (True, 20)):
        await port.activate(drill=drill)
        await wall.goto("/wall")
        await expect(wall.locator(".tiles li").first).to_contain_text(re.compile(r"Anna Ek.*SMS.* in\s+\d", re.DOTALL))
        width, height, font = await wall.evaluate(MEASURE)
        assert (width, height) == (1920, 1080)
        assert font >= smallest

    hidden, said = await wall.evaluate(CROWD, ["settled"] * 60 + ["action"] * 20)
    assert set(hidden) == {"settled"}
    assert f"not shown: {len(hidden)}" in said
