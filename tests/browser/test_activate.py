from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, press
from tests.site.alerts import alert

pytestmark = IN_CHROMIUM


async def choose(page, *options):
    for words in options:
        await page.locator("label.option", has_text=words).click()


async def the_incident(page, port):
    await page.wait_for_url("/incidents/*")
    (incident,) = await port.active()
    assert page.url.endswith(incident["id"])
    return incident


async def test_five_clicks_send_the_words_that_were_shown(page, port):
    await page.goto("/")
    await page.get_by_role("navigation", name="Main").get_by_role("link", name="Activate").click()
    await choose(page, "LIVE", "ALERT GREEN", "North quay")
    shown = await page.locator(".message pre").first.inner_text()
    assert await port.active() == []
    await press(page, "Call out 3 people, LIVE")

    incident = await the_incident(page, port)
    assert [incident[key] for key in ("drill", "stage", "colour", "location")] == [False, "alert", "green", "quay"]
    sent = [await port.gets(name, incident["ref"]) for name in ("Anna", "Bo")]
    before, _, after = next(text for text in sent if ("cordons" in text) == ("cordons" in shown)).partition(
        incident["ref"]
    )
    assert shown.startswith(before)
    assert shown.endswith(after.rpartition(incident["ref"])[2])


async def test_the_keyboard_alone_activates(page, port):
    await page.goto("/activate")
    await expect(page.get_by_role("radio", name="LIVE")).to_be_focused()
    for key in ("ArrowRight", "Tab", "ArrowRight", "ArrowRight", "Tab", "Space", "Tab", "Tab"):
        await page.keyboard.press(key)
    await page.keyboard.type("Fire on deck 3")
    await expect(page.locator(".message").first).to_contain_text("Fire on deck 3")
    for _ in range(3):  # past the first report and the other wordings
        await page.keyboard.press("Tab")
    await expect(page.get_by_role("button", name="Call out 3 people, DRILL")).to_be_focused()
    await page.keyboard.press("Enter")

    incident = await the_incident(page, port)
    await port.gets("Bo", incident["ref"], "EXERCISE", "Fire on deck 3")


async def test_nothing_can_be_sent_until_live_or_drill_is_chosen(page, port):
    await page.goto("/activate")
    await expect(page.locator("[name=drill]:checked")).to_have_count(0)
    await choose(page, "ALERT GREEN", "North quay")
    await expect(page.locator("[aria-busy]")).to_have_count(0)
    await expect(page.locator("#call-out")).to_have_count(0)

    await choose(page, "DRILL")
    await expect(page.locator("#call-out")).to_contain_text("DRILL")
    await page.keyboard.press("Enter")
    await choose(page, "LIVE")
    await expect(page.locator("#call-out")).to_contain_text("LIVE")
    assert await port.active() == []


async def test_a_double_click_activates_once_also_at_an_unlisted_location(page, port):
    await page.goto("/activate")
    await choose(page, "LIVE", "ALERT GREEN", "Somewhere else")
    await page.get_by_label("Where it is").fill("The skerry")
    await page.get_by_label("Muster point").fill("The lighthouse")
    await choose(page, "North quay")
    await expect(page.locator(".message").first).to_contain_text("Gate 2")
    await choose(page, "Somewhere else")
    await expect(page.locator(".message").first).to_contain_text("The lighthouse")
    await page.locator("#call-out").dblclick()
    incident = await the_incident(page, port)
    assert (incident["location"], incident["places"]) == ("The skerry", {"muster": "The lighthouse"})


async def test_trying_again_after_a_lost_response_activates_once(page, port):
    async def lose_the_response(route):
        await route.fetch()
        await route.abort()

    await page.goto("/activate")
    await page.route("**/api/v1/incidents", lose_the_response, times=1)
    await choose(page, "LIVE", "ALERT GREEN", "North quay")
    await press(page, "Call out")
    await expect(page.locator(".trouble")).to_contain_text("Tocsin did not answer")
    await press(page, "Call out")
    await the_incident(page, port)


async def test_a_similar_incident_is_pointed_out(page, port):
    running = await port.activate()
    await page.goto("/activate")
    await choose(page, "LIVE", "DISTRESS RED", "Open sea")
    warning = page.locator(".notice", has_text="A similar incident is active")
    await expect(warning.get_by_role("link")).to_have_attribute("href", f"/incidents/{running['id']}")

    await choose(page, "DRILL")
    await expect(page.locator("#call-out")).to_contain_text("DRILL")
    await expect(warning).to_have_count(0)


async def test_an_agencys_alert_appears_by_itself_and_is_reviewed_before_it_calls_anyone(page, port):
    await page.goto("/")
    await port.request("POST", "/cap", content=alert())
    await page.get_by_role("link", name="Review: Weather office").click()
    await expect(page.get_by_role("radio", name="LIVE")).not_to_be_checked()
    await choose(page, "LIVE")
    await press(page, "Call out 3 people, LIVE")

    incident = await the_incident(page, port)
    assert [incident[key] for key in ("stage", "colour", "text")] == ["alert", "red", "Storm at the quay"]
    assert (await port.get("/cap/proposals"))["proposals"] == []
