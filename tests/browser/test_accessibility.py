"""Every page under axe-core, in light and dark. Opening them also shows that none has a script or policy fault."""

import re
from urllib.parse import urlsplit

from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, dialog_from, press

pytestmark = IN_CHROMIUM

PAGES = [
    "/",
    "/duty?view=month",
    "/access",
    "/access/audit",
    "/access/tokens",
    "/display",
    "/password",
    "/phones",
    "/plans",
    "/plans/port",
    "/plans/port/versions",
    "/plans/_new",
    "/plans/port/cards",
    "/providers",
    "/readiness",
    "/roster",
    "/texts",
    "/plans/port/rehearsal?runs=2",
    "/wall",
    "/incidents/{id}/log",
    "/incidents/{id}/forms",
    "/incidents/{id}/forms/report",
]

# What depends on the theme is colour, so the dark pass needs only those rules.
RUN = """async (rules) => (await axe.run({resultTypes: ["violations"], ...rules})).violations
  .filter(({impact}) => ["serious", "critical"].includes(impact))
  .flatMap(({id, nodes}) => nodes.map(({target, failureSummary}) => `${id} at ${target}: ${failureSummary}`))"""
RULES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}


async def is_accessible(page):
    if not await page.evaluate("'axe' in window"):
        await page.evaluate(Axe().axe_script)
    found = []
    for scheme, rules in RULES.items():
        await page.emulate_media(color_scheme=scheme)
        found += [f"{page.url}, {scheme}: {words}" for words in await page.evaluate(RUN, rules)]
    assert not found, "\n".join(found)


async def busy_incident(port):
    incident = await port.activate("distress", "red", text="Fire on deck 3", drill=True)
    for name, words in (("Anna", "yes 10"), ("Bo", "who is this"), ("Cia", "no")):
        await port.replies(name, incident, words)
    await port.post(f"/incidents/{incident['id']}/bell", title="Briefing", **{"in": "2m"})
    return incident


async def choose_columns_of_an_upload(page, port):
    async def upload(sheet):
        await dialog.get_by_label("vCard file").set_input_files(
            {"name": "navy.csv", "mimeType": "text/csv", "buffer": sheet.encode()}
        )

    sheet = "Qui,Role,Mobile,Phone\nKim Ek,police,+46701740650,+46701740651"
    await page.goto("/roster")
    dialog = await dialog_from(page, "Upload")
    await dialog.get_by_label("Only for").fill("Navy")
    await upload(sheet)
    await dialog.get_by_label("A · Qui").select_option(label="Name")
    await dialog.get_by_label("C · Mobile").select_option(label="Not used")
    await expect(dialog.get_by_role("group", name="The difference")).to_contain_text("police · +46701740651")
    await is_accessible(page)
    await press(dialog, "Add 1")
    await expect(dialog).to_be_hidden()
    (kim,) = (await port.get("/roster/people?organisation=Navy"))["people"]
    await port.request("DELETE", f"/roster/people/{kim['id']}")  # other tests share the roster
    assert (kim["phone"], kim["other_phones"]) == ("+46701740651", [])

    await dialog_from(page, "Upload")
    await dialog.get_by_label("Only for").fill("Navy")
    await upload(sheet)
    await expect(dialog.get_by_label("C · Mobile").locator(":checked")).to_have_text("Remembered: Not used")
    await dialog.get_by_label("Forget the remembered").check()
    await expect(dialog).to_contain_text("no name column")
    await dialog.get_by_label("A · Qui").select_option(label="Name")
    await upload(sheet.replace("Qui", "Name"))
    await expect(dialog.get_by_label("A · Name").locator(":checked")).to_have_text("Recognised: Name")


async def test_the_pages(page, port, subtests):
    incident = await busy_incident(port)
    for address in PAGES:
        with subtests.test(address):
            assert (await page.goto(address.format(**incident))).ok
            await is_accessible(page)
    await choose_columns_of_an_upload(page, port)


async def test_the_board_and_its_dialogs(page, port):
    await page.goto(f"/incidents/{(await busy_incident(port))['id']}")
    await is_accessible(page)
    # Side by side rather than modal, so that one pass sees them all.
    await page.evaluate("""() => document.querySelectorAll("dialog, details").forEach((one) => {
      one.open = true;
      one.style.position = "static";
    })""")
    await is_accessible(page)


async def test_activating(page, port):
    await port.activate()
    await page.goto("/activate")
    for words in ("LIVE", "DISTRESS RED", "North quay"):
        await page.locator("label.option", has_text=words).click()
    await expect(page.locator("#call-out")).to_be_visible()
    await is_accessible(page)


async def test_the_pages_that_need_no_signing_in(windows, port):
    page = await windows.signed_out()
    await page.goto("/sign-in")
    await page.get_by_label("Name").fill("nobody")
    await page.get_by_label("Password").fill("not the password")
    await press(page, "Sign in")
    await expect(page.locator(".trouble")).to_contain_text("wrong")
    await is_accessible(page)

    mail = await port.gets("Bo", (await port.activate())["ref"], "/a/", address="bo@example.org")
    assert (await page.goto(re.search(r"/a/[\w-]+", mail)[0])).ok
    await is_accessible(page)

    standing = await port.post("/roster/links", person="Bo Lind")
    assert (await page.goto(urlsplit(standing["page"]).path)).ok
    await is_accessible(page)
