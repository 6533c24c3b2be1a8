from tests.site.site import ROSTER

KIM = {"id": "a/7 þ", "name": "Kim Ås", "phone": "+46 70 174 06 31", "roles": [{"role": "Lifeboat", "tier": 2}]}


async def names(site, query=""):
    return [one["name"] for one in (await site.api(f"/roster/people?{query}"))["people"]]


async def test_people_are_paged_and_filtered(site):
    first = await site.api("/roster/people?role=police&limit=2", role="coordinator")
    assert [one["name"] for one in first["people"]] == ["Bo Lind", "Cia Holm"]
    assert await names(site, f"role=police&cursor={first['next_cursor']}") == ["Dag Berg"]
    assert await names(site, "organisation=lifeboat&search=SJÖ") == ["Finn Sjö"]
    await site.api("/roster/people", role="viewer", status=403)
    await site.api("/roster/people", KIM, role="operator", status=403)
    await site.api("/roster/imports", content=ROSTER, role="operator", status=403)


async def test_one_person_is_added_edited_and_removed(site):
    path = "/roster/people/a%2F7%20þ"
    kim = await site.api("/roster/people", KIM | {"organisation": "LIFEBOAT"}, status=201)
    assert (kim["phone"], kim["roles"]) == ("+46701740631", [{"role": "boat", "tier": 2, "organisation": "Lifeboat"}])
    await site.api("/roster/people", KIM, status=409)
    await site.api("/roster/people", KIM | {"id": None}, status=409)
    await site.api(path, KIM | {"phone": "soon"}, method="PUT", status=422)
    await site.api(path, kim | {"call_sign": "K1"}, method="PUT")
    await site.restart()
    assert await site.api(path) == kim | {"call_sign": "K1"}
    await site.api(path, method="DELETE")
    await site.api(path, status=404)


async def test_removing_the_last_of_a_role_needs_confirming(site):
    (hans,) = site.phones("Hans")
    assert "hospital" in (await site.api(f"/roster/people/{hans.id}", method="DELETE", status=409))["detail"]
    await site.api(f"/roster/people/{hans.id}?confirm=true", method="DELETE")
    assert set(site.hub.engine.state.roster.reviewed) == {"Harbour", "Police", "Coast guard", "Lifeboat"}


async def test_an_import_changes_nothing_until_it_is_sound_and_confirmed(site):
    before, small = await names(site), "name,role,phone\nBo Lind,police,+46701740639"
    preview = await site.api("/roster/imports?dry_run=true&organisation=police", content=small)
    assert preview["changed"][0]["changes"][0] == {"field": "phone", "old": "+46701740622", "new": "+46701740639"}
    assert preview["reasons"] == ["it removes 2 of the 3 people in Police"]
    assert (await site.api("/roster/imports", content=small, status=409))["difference"]["removed_total"] == 9
    await site.api("/roster/imports?dryrun=true&confirm=true", content=small, status=422)
    refusal = await site.api("/roster/imports", content="name,role\n" + "Al,pilot\n" * 150, status=422)
    assert [problem["row"] for problem in refusal["problems"]] == list(range(2, 152))
    assert await names(site) == before

    assert (await site.api("/roster/imports?confirm=true&organisation=police", content=small))["applied"]
    assert await names(site) == [name for name in before if name not in ("Cia Holm", "Dag Berg")]
    exported = await site.api("/roster/export?format=csv", role="coordinator")
    assert (await site.api("/roster/imports", content=exported))["unchanged_total"] == 8


async def test_columns_are_shown_chosen_and_remembered(site):
    address, sheet = "/roster/imports?organisation=Navy", "Qui,role,mobile\nKim Ek,police,+46701740650"

    async def first_column(query="", **expected):
        column = (await site.api(address + query, content=sheet, **expected))["columns"][0]
        return column["meaning"], column["basis"], column["sample"]

    assert await first_column("&column=Qui=name&dry_run=true") == ("name", "chosen", "Kim Ek")
    assert await first_column(status=422) == ("ignore", "guessed", "Kim Ek")
    await first_column("&column=A=name&column=mobile=landline")
    assert await first_column() == ("name", "remembered", "Kim Ek")
    await first_column("&forget_columns=true", status=422)
    await site.api(address + "&column=Qui=boss", content=sheet, status=422)
