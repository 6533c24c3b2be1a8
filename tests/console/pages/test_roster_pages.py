from console.pages.site import roster
from tests.console.pages.reading import day_after, words, words_of
from tests.site.site import ROSTER

PREVIEW = "/api/previews/roster/imports"


async def test_coordinators_search_filter_and_page_but_cannot_edit(site, monkeypatch):
    monkeypatch.setattr(roster, "PEOPLE_PER_PAGE", 2)
    browser = await site.browser("coordinator")

    async def shown(query):
        page = await words(browser, f"/roster?{query}")
        return [name for name in ("Anna Ek", "Bo Lind", "Cia Holm", "Dag Berg") if name in page]

    assert await shown("search=holm") == ["Cia Holm"]
    assert await shown("role=police") == ["Bo Lind", "Cia Holm"]
    assert await shown("organisation=Police&skip=2") == ["Dag Berg"]
    assert "/roster/person" not in (await browser.get("/roster")).text
    assert (await browser.get("/roster/person")).status_code == 403
    assert (await browser.post(PREVIEW, content=ROSTER)).status_code == 403
    assert (await (await site.browser("viewer")).get("/roster")).status_code == 403


async def test_the_roster_says_who_is_on_duty_and_who_is_away(site):
    await site.api("/roster/duty/police/overrides", {"person": "Dag Berg", "to": day_after(site, 2)})
    await site.api("/roster/absences", {"person": "Bo Lind", "until": day_after(site, 3)})
    duty = (await words(await site.browser("coordinator"), "/roster")).partition("Atlantic/Reykjavik")[2]
    assert "Police Dag Berg Until" in duty
    assert "Away Bo Lind Until" in duty


async def test_a_duty_grid_shows_on_the_roster_only_once_it_is_applied(site):
    grid = f"Name,{day_after(site, 0)},{day_after(site, 1)}\nDag Berg,B,B\n"
    path, browser = "/roster/duty/police/calendar?code=B=on", await site.browser("coordinator")
    preview = await site.api(f"{path}&dry_run=true", method="PUT", content=grid)
    assert (preview["applied"], preview["shifts"][-1]["people"][0]["name"]) == (False, "Dag Berg")
    assert "Dag Berg Until" not in await words(browser, "/roster")
    assert (await site.api(path, method="PUT", content=grid))["shifts"] == preview["shifts"]
    assert "Dag Berg Until" in await words(browser, "/roster")


async def test_the_form_holds_every_number_and_asks_before_emptying_a_role(site):
    numbers = {"phone": "+46701740640", "other_phones": ["+46701740641"], "landlines": ["+46846500401"]}
    await site.api("/roster/people", {"id": "a/b", "name": "<Kim>", "roles": [{"role": "agency"}]} | numbers)
    admin = await site.browser("admin")
    form = await admin.get("/roster/person?id=a/b")
    assert 'value="+46701740640"' in form.text
    assert "Other mobiles +46701740641 Landlines +46846500401" in words_of(form)
    assert "<Kim> will not be in any new call-out. ▲ This leaves nobody in the role Environment" in words_of(form)
    assert 'data-api="/roster/people/a%2Fb?confirm=true"' in form.text
    bo = site.phones("Bo")[0].id
    page = (await admin.get(f"/roster/person?id={bo}")).text
    assert f'data-api="/roster/people/{bo}" data-method="DELETE"' in page
    assert f"/roster/people/{bo}?confirm" not in page


async def test_an_upload_is_previewed_and_confirmed_only_when_drastic(site):
    admin = await site.browser("admin")
    mild = await admin.post(PREVIEW, content=ROSTER.replace("bo@", "lind@"))
    assert "Email: bo@example.org → lind@example.org" in words_of(mild)
    assert "Add 0, change 1, remove 0" in words_of(mild)
    assert 'name="confirm"' not in mild.text
    drastic = await admin.post(f"{PREVIEW}?organisation=Harbour", content="\n".join(ROSTER.splitlines()[:2]))
    assert "Add 0, change 0, remove 2 · Harbour" in words_of(drastic)
    assert 'name="confirm"' in drastic.text
    assert len((await site.api("/roster/people"))["people"]) == 10


async def test_a_faulty_file_shows_its_problems_and_no_button_however_large(site):
    faulty = ROSTER + "Kim,<pilot>,1,+46701740640,,,\n" + ",,,,,,\n" * 10_000
    preview = await (await site.browser("admin")).post(PREVIEW, content=faulty)
    assert "Row 12 · role · <pilot>" in words_of(preview)
    assert "<button" not in preview.text


async def test_a_refusal_points_to_the_columns_list(site):
    roster = "name,role,After hours\nBo Lind,police,+46701740622"
    headers = {"Authorization": f"Bearer {site.tokens['admin']}"}
    page = (await site.http.post(PREVIEW, content=roster, headers=headers)).text
    assert ("“Not used” in that column" in page, "--column" in page) == (True, False)
