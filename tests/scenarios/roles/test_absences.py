"""Absences on dates and every week, from the standing page and the API. The clock starts on a Friday at 08:00."""

import re

import pytest

from dispatcher.commands.absences import MAX_WEEKLY
from dispatcher.commands.personal_export import export_person
from dispatcher.store.roster import set_facts


async def page_of(site, phone):
    link = (await site.api("/roster/links", {"person": phone.id}))["page"]

    async def post(status=200, **form):
        response = await site.http.post(link, data=form, follow_redirects=True)
        assert response.status_code == status
        return response.text

    return post


async def test_coming_back_during_weekly_hours_keeps_them_and_fills_an_open_place(site):
    (anna,) = site.phones("Anna")
    post = await page_of(site, anna)
    assert "away until 2027-01-15 09:00" in await post(absence="weekly", thu="on", to="09:00", **{"from": "22:00"})
    await site.activate("watch")
    site.phones("Jon")[0].is_woken("Command 0/1")
    shown = await post(absence="back")
    assert "called out until 2027-01-21 22:00" in shown
    assert "Thu 22:00–09:00" in shown
    await site.settle()
    anna.gets_sms("WATCH")
    anna.gets_mail()
    assert "You can be called out." in await post(absence="remove", id=re.search(r'name="id" value="(\w+)"', shown)[1])


async def test_a_yes_outlasts_an_absence_that_begins(site):
    (finn,) = site.phones("Finn")
    post = await page_of(site, finn)
    await post(absence="dates", from_time="08:05", until="2027-01-16", **{"from": "2027-01-15"})
    incident = await site.activate("watch", location="sea")
    await finn.gets_sms("WATCH").replies("1 15 min")
    await site.clock.advance(minutes=6)
    assert await finn.state() == "coming"
    assert f"You still count in {incident['ref']}" in await post(absence="away", until="2027-01-17")
    assert [role["have"] for role in (await site.read())["roles"]] == [1]


async def test_someone_is_called_as_their_weekly_hours_end(site):
    (anna,) = site.phones("Anna")
    body = {"person": anna.id, "days": ["fri"], "from": "07:00", "to": "08:01"}
    await site.api("/roster/absences/weekly", body, role="coordinator", status=201)
    await site.activate("watch")
    site.phones("Jon")[0].is_woken("Command 0/1")
    await site.clock.advance(minutes=1)
    anna.gets_sms("WATCH")
    anna.gets_mail()


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"absence": "dates", "from": "2027-02-02", "until": "2027-02-01"}, "after the start"),
        ({"absence": "dates", "until": "2027-02-01"}, "after the start"),
        ({"absence": "weekly", "from": "08:00", "to": "09:00"}, "at least one day"),
        ({"absence": "weekly", "mon": "on", "from": "8", "to": "25:00"}, "both times"),
    ],
)
async def test_a_bad_form_saves_nothing(site, form, words):
    assert words in await (await page_of(site, *site.phones("Anna")))(422, **form)
    assert await site.api("/roster/absences", role="viewer") == {"people": []}


async def test_the_api_keeps_several_and_an_earlier_formats_absence(site):
    (anna,) = site.phones("Anna")
    await site.run(lambda work: set_facts(work.tx, "away", {anna.id: work.now + 3600}))
    later = await site.api("/roster/absences", {"person": anna.id, "from": "2027-02-01", "until": "2027-02-08"})
    (own,) = (await site.api("/roster/absences"))["people"]
    assert (own["away_until"], [one["from"] for one in own["dates"]]) == ("2027-01-15T09:00:00Z", [None, later["from"]])
    post = await page_of(site, *site.phones("Bo"))
    await post(absence="remove", id=later["id"])
    await site.api(f"/roster/absences/{own['dates'][0]['id']}", method="DELETE", role="coordinator")
    await site.api(f"/roster/absences/{own['dates'][0]['id']}", method="DELETE", status=404)
    assert (await site.api("/roster/absences"))["people"][0]["dates"] == own["dates"][1:]
    exported = await site.run(lambda work: export_person(work, anna.id))
    assert exported["absences"] == [{"start": later["from"], "end": later["until"]}]
    for minute in range(MAX_WEEKLY + 1):
        body = {"person": anna.id, "days": ["mon"], "from": f"08:{minute:02}", "to": "09:00"}
        await site.api("/roster/absences/weekly", body, status=201 if minute < MAX_WEEKLY else 413)
