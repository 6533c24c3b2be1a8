"""The page that a responder's mail links to."""

from tests.console.pages.reading import words, words_of
from tests.site.site import PLAN, ROSTER


async def called(site, name, *situation, **more):
    (phone,) = site.phones(name)
    await site.activate(*situation, **more)
    return phone, phone.gets_mail().link


async def test_opening_the_link_changes_nothing(site):
    bo, link = await called(site, "Bo", "alert")
    before = site.hub.engine.revision
    page = await site.http.get(link, params={"answer": "coming", "saved": "1"})
    assert (page.status_code, page.headers["cache-control"]) == (200, "no-store")
    assert (await bo.state(), site.hub.engine.revision) == ("waiting", before)


async def test_it_shows_this_stages_duties_the_place_and_the_talk_groups(site):
    _, link = await called(site, "Bo", "alert", text="Fire on deck 3")
    page = (await site.http.get(link)).text
    for expected in ("Bo Lind", "ALERT", "Fire on deck 3", "Prepare the cordons", "Gate 2", "Blue 0", "Land 1"):
        assert expected in page
    for expected in ("Close the quay", "VHF 16", "Cia Holm", "<script"):
        assert expected not in page


async def test_posting_answers(site):
    bo, link = await called(site, "Bo", "alert")
    page = await site.http.post(link, data={"answer": "coming", "eta_minutes": "15"}, follow_redirects=True)
    assert "(15 min)" in page.text
    assert await site.strength("police") == "1/2 calling"
    for answer in ("limited", "arrived", "declined"):
        await site.http.post(link, data={"answer": answer})
        assert await bo.state() == answer


async def test_a_yes_that_comes_too_late_is_told_so_until_it_is_accepted(site):
    bo, link = await called(site, "Bo", "alert")
    page = await site.http.post(link, data={"answer": "coming", "eta_minutes": "300"}, follow_redirects=True)
    assert "I am coming (300 min) ▲ You are not counted. You would arrive too late." in words_of(page)
    await site.api("accept-eta", {"person": bo.id})
    assert "not counted" not in await words(site.http, link)


async def test_a_yes_that_another_incident_took_is_not_shown_as_standing(site):
    bo, first_link = await called(site, "Bo", "alert")
    first = site.incident["ref"]
    await site.http.post(first_link, data={"answer": "coming"})
    _, second_link = await called(site, "Bo", "alert")
    assert f"You said yes to {first}. A yes here takes you from it." in await words(site.http, second_link)
    await site.http.post(second_link, data={"answer": "coming"})
    assert f"You now count here, not in {first}." in await words(site.http, second_link)
    second = site.incident["ref"]
    assert f"{bo.name} ▲ You are not counted. You later said yes to {second}." in await words(site.http, first_link)


async def test_a_form_that_is_not_understood_counts_for_nothing(site):
    bo, link = await called(site, "Bo", "alert")
    minutes = [{"answer": "coming", "eta_minutes": typed} for typed in ("soon", "-1", "²", "99999", "9" * 5000)]
    for form in ({}, {"answer": "maybe"}, {"answer": "\0"}, *minutes):
        assert (await site.http.post(link, data=form)).status_code == 422
    assert await bo.state() == "waiting"


async def test_only_the_relaying_role_confirms_a_relay(site):
    _, link = await called(site, "Eva", "distress", "red")
    await site.http.post(site.phones("Bo")[0].gets_mail().link, data={"relay": "agency"})
    assert await site.strength("agency") == "0/1 calling"
    await site.http.post(link, data={"relay": "agency"})
    assert await site.strength("agency") == "1/1 filled"


async def test_markup_stays_text(open_site):
    plan = PLAN.replace("Prepare the cordons", "<i>duty").replace("Gate 2", "<i>place").replace("Land 1", "<i>radio")
    site = await open_site(plan, ROSTER.replace("Bo Lind", "Bo <i>name"))
    _, link = await called(site, "Bo", "alert", text="<i>text {{ 7 * 7 }}")
    page = (await site.http.get(link)).text
    assert "<i>" not in page
    for expected in ("duty", "place", "radio", "name", "text {{ 7 * 7 }}"):
        assert f"&lt;i&gt;{expected}" in page


async def test_a_wrong_link_is_404(site):
    _, link = await called(site, "Bo", "alert")
    annas = site.phones("Anna")[0].gets_mail().link
    crossed = f"{annas.partition('-')[0]}-{link.partition('-')[2]}"
    for wrong in (link[:-1], link + "x", crossed, "/a/%00", "/a/þ"):
        assert (await site.http.get(wrong)).status_code == 404
        assert (await site.http.post(wrong, data={"answer": "coming"})).status_code == 404
    assert await site.log("answer") == []


async def test_minutes_past_the_limit_are_refused_with_the_limit(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    refused = await site.http.post(anna.gets_mail().link, data={"answer": "coming", "eta_minutes": "10081"})
    assert (refused.status_code, "from 0 to 10080" in refused.text) == (422, True)
    assert await anna.state() == "waiting"
