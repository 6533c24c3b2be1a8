"""A call-out as the board shows and steers it."""

from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, alarm, dialog_from, person, press, role, send

pytestmark = IN_CHROMIUM


async def test_answers_fill_a_role_and_an_unclear_one_asks_for_a_person(page, port, board):
    incident = await board()
    await port.replies("Bo", incident, "yes 15")
    await expect(person(page, "Bo Lind")).to_contain_text("Coming")
    await expect(person(page, "Bo Lind").locator("time")).to_contain_text("min")
    await expect(role(page, "police").locator(".number")).to_have_text(["2", "1", "0", "1"])

    await port.replies("Cia", incident, "who is this")
    unclear = alarm(page, "Unclear reply from Cia Holm")
    await expect(unclear).to_contain_text("who is this")
    await unclear.get_by_role("button", name="Coming: Cia Holm", exact=True).click()
    await expect(role(page, "police")).to_contain_text("Filled")
    await expect(unclear).to_have_count(0)


async def test_a_doubt_is_settled_with_one_click(page, port, board):
    incident = await board()
    for text in ("1", "Sorry meant 2"):
        await port.replies("Anna", incident, text)
    doubts = page.get_by_role("region", name="In doubt")
    await expect(doubts).to_contain_text("Sorry meant 2")
    await doubts.get_by_role("button", name="Coming: Anna Ek", exact=True).click()
    await expect(role(page, "command")).to_contain_text("Filled")
    await expect(doubts).to_have_count(0)
    await port.gets("Anna", incident["ref"], "You are counted as coming")


async def test_silence_escalates_and_ends_in_an_alarm_with_its_remedy(page, port, board):
    incident = await board("watch", "green", "sea")
    await expect(person(page, "Gro Vik")).to_contain_text("SMS")
    await expect(role(page, "boat")).to_contain_text("Unfilled")
    unfilled = alarm(page, "Lifeboat is not filled: 0 of 1")
    await press(unfilled, "Acknowledge")
    await expect(unfilled).to_contain_text("Acknowledged by admin")

    dialog = await dialog_from(unfilled, "Add a person")
    await dialog.get_by_label("From the roster").fill("ida")
    await expect(dialog.get_by_label("People").get_by_role("option")).to_have_text(["Ida Skog · Harbour"])
    await dialog.get_by_label("People").select_option(index=0)
    await send(dialog, "Call this person")
    await port.replies("Ida", incident, "yes 5")
    await expect(role(page, "boat")).to_contain_text("✓ Filled")


async def test_a_change_is_previewed_before_it_is_sent(page, port, board):
    incident = await board()
    dialog = await dialog_from(page.locator("#incident"), "Change")
    await dialog.get_by_label("Stage").select_option("distress")
    await dialog.get_by_label("Colour").select_option("red")
    await expect(dialog.locator(".facts")).to_contain_text("Eva Strand, Hans Dal")
    assert set(await port.roles(incident)) == {"command", "police"}

    await send(dialog, "Call 2, update 3, release 0")
    await expect(page.get_by_role("heading", level=1)).to_contain_text("DISTRESS · RED")
    await port.gets("Hans", incident["ref"], "DISTRESS")
    await press(role(page, "agency"), "Told")
    await expect(role(page, "agency")).to_contain_text("✓ Filled")

    dialog = await dialog_from(page.locator("#incident"), "Change")
    await expect(dialog.get_by_label("Stage")).to_have_value("distress")
    for section in ("first report", "name a place"):
        await dialog.locator("summary", has_text=section).click()
    await dialog.get_by_label("Position").fill("64 09.5N 21 51W")
    await dialog.get_by_label("Persons on board").fill("112")
    await dialog.locator("[name=muster]").fill("Gate 9")
    await dialog.get_by_label("Name of another place").fill("Triage")
    await dialog.get_by_label("Its address").fill("Shed 3")
    await expect(dialog).to_contain_text("64°09.5'N 021°51.0'W")
    await send(dialog, "Call 0, update 5")
    await port.gets("Hans", "Gate 9")
    changed = await port.get(f"/incidents/{incident['id']}")
    assert (changed["places"], changed["first_report"]) == ({"muster": "Gate 9", "Triage": "Shed 3"}, {"aboard": "112"})


async def test_standing_down_tells_those_who_were_called(page, port, board):
    incident = await board()
    await port.gets("Bo", incident["ref"])
    dialog = await dialog_from(page, "Stand down")
    await dialog.get_by_label("Words to send with it").fill("All ashore")
    await send(dialog, "Stand down 3 people")

    await expect(page.locator("#incident")).to_contain_text("Stood down at")
    await expect(page.locator("#incident").get_by_role("button")).to_have_count(0)
    await port.gets("Bo", incident["ref"], "All ashore")


async def test_a_viewer_sees_the_board_and_cannot_act(windows, port):
    incident = await port.activate()
    page = await windows.signed_in("viewer")
    await page.goto(f"/incidents/{incident['id']}")
    await port.replies("Bo", incident, "who is this")
    await expect(alarm(page, "Unclear reply from Bo Lind")).to_be_visible()
    await expect(page.locator("main button, [data-api], a[href='/activate']")).to_have_count(0)

    csrf = {"X-CSRF-Token": await page.locator("meta[name=csrf]").get_attribute("content")}
    refused = await page.request.post(f"/api/v1/incidents/{incident['id']}/stand-down", data={}, headers=csrf)
    assert refused.status == 403
    assert "operator" in (await refused.json())["detail"]
    assert (await page.goto("/activate")).status == 403
    assert len(await port.active()) == 1


async def test_markup_stays_text(page, port, board):
    markup = "<img src=x id=planted>'\"<b>"
    incident = await board(text=markup)
    await port.post(f"/incidents/{incident['id']}/people", role="police", name=markup, phone="+46701740640")
    await port.replies("Bo", incident, markup)
    await expect(alarm(page, "Unclear reply").locator("q")).to_have_text(markup)
    await expect(page.locator(".situation")).to_have_text(markup)
    dialog = await dialog_from(person(page, markup), "⋯", "Hand their post over")
    await expect(page.locator("#person [data-shows=name]")).to_have_text(markup)
    await expect(dialog.get_by_role("option", name=markup)).to_have_count(1)
    await expect(page.locator("#planted")).to_have_count(0)

    for address in ("/wall", "/phones"):
        await page.goto(address)
        await expect(page.locator("main")).to_contain_text(markup)
        await expect(page.locator("#planted")).to_have_count(0)
