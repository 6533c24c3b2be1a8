"""Pages keep themselves up to date, without getting in the way of whoever is using them."""

from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, dialog_from, person, role

pytestmark = IN_CHROMIUM


async def test_a_lost_connection_is_shown_until_it_is_back(page, port, board):
    incident = await board()
    await port.gets("Bo", incident["ref"])
    banner = page.get_by_text("No connection to Tocsin")
    await expect(banner).to_be_hidden()
    await port.kill()
    try:
        await expect(banner).to_be_visible()
    finally:
        await port.start()

    bo = (await port.people(incident))["Bo"]
    await port.post(f"/incidents/{incident['id']}/answers", person=bo["id"], answer="declined")
    await expect(person(page, "Bo Lind")).to_contain_text("Not coming")
    await expect(banner).to_be_hidden()


async def test_seven_tabs_are_all_live(page, port, board):
    """One more than the connections that a browser allows to a host."""
    incident = await board()
    tabs = [page, *[await page.context.new_page() for _ in range(6)]]
    for tab in tabs[1:]:
        await tab.goto(page.url)
    await port.replies("Anna", incident, "yes")
    for tab in tabs:
        await expect(role(tab, "command")).to_contain_text("✓ Filled")


async def test_updates_keep_focus_and_typing(page, port, board):
    incident = await board()
    search = page.get_by_role("search").get_by_label("Search")
    await search.press_sequentially("li")
    await port.replies("Bo", incident, "who is this")
    await expect(page.locator("#attention")).to_contain_text("who is this")
    await page.keyboard.type("nd")
    await expect(search).to_have_value("lind")
    await expect(page.locator("#people tbody tr")).to_contain_text(["Bo Lind"])
    await expect(page.locator("#people tbody tr")).to_have_count(1)

    dialog = await dialog_from(page, "Message")
    await page.keyboard.type("Use gate")
    await port.replies("Anna", incident, "yes")
    await expect(role(page, "command")).to_contain_text("✓ Filled")
    await page.keyboard.type(" 2")
    await expect(dialog.get_by_label("Text")).to_have_value("Use gate 2")


async def test_the_row_under_the_pointer_stays_there(page, port, board):
    incident = await board()
    command = role(page, "command")
    await command.hover()
    before = await command.bounding_box()
    await port.replies("Anna", incident, "yes")  # a filled role belongs further down
    await port.replies("Bo", incident, "who is this")  # and an alarm appears above
    await expect(page.locator("#attention")).to_contain_text("who is this")
    await expect(command).to_contain_text("✓ Filled")
    assert abs((await command.bounding_box())["y"] - before["y"]) <= 1

    await page.mouse.move(0, 0)
    await port.replies("Cia", incident, "yes")
    await expect(page.locator("#roles tbody th a")).to_have_text(["Police", "Command"])
