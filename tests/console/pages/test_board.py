"""The board and the wall say who counts, who does not and why, and who knows of an alarm."""

from policies.exchange.outcomes import Refused
from tests.console.pages.reading import words
from tests.site.site import PLAN, ROSTER


async def screens(site, incident=None, role="viewer"):
    """The words of an incident's board, and of its wall."""
    browser, key = await site.browser(role), (incident or site.incident)["id"]
    site.skip_traffic()
    return await words(browser, f"/incidents/{key}"), await words(browser, f"/wall?incident={key}")


async def answer(site, name, given="coming", **more):
    await site.api("answers", {"person": site.phones(name)[0].id, "answer": given, **more})


async def test_promised_and_present_are_told_apart(site):
    await site.activate("alert")
    for name, given in (("Anna", "coming"), ("Bo", "arrived"), ("Cia", "coming")):
        await answer(site, name, given)
    board, wall = await screens(site)
    assert "Police → Go · Gate 2 2 2 1 – ✓ Filled" in board
    assert "Police → Go · Gate 2 ✓ Filled 1 present 2/2" in wall
    for shown in (board, wall):
        assert "3 of 3 places promised 1 present First all promised at 08:00" in shown
        assert "manned" not in shown
    await site.clock.advance(minutes=7)
    for name in ("Anna", "Cia"):
        await answer(site, name, "arrived")
    assert all("First all manned at 08:07" in shown for shown in await screens(site))


async def test_a_role_that_is_only_told_has_nobody_present(site):
    await site.activate("distress", "red")
    await site.api("relays/agency", {})
    assert all("1 of 6 places promised 0 present" in shown for shown in await screens(site))


async def test_a_late_yes_is_shown_as_not_counted_and_coordinators_may_accept_it(site):
    await site.activate("alert")
    await answer(site, "Bo", eta_minutes=300)
    for shown in await screens(site):
        assert "Not counted 1 Bo Lind · Police Coming at 13:00, too late" in shown
        assert "Bo Lind is coming, but too late to count" in shown
        assert "Accept" not in shown
        assert "✓ Coming 1" not in shown
    board, _ = await screens(site, role="coordinator")
    assert ("Accept" in board, "Call again" in board) == (True, False)


async def test_someone_overdue_and_silent_is_shown_as_not_counted(open_site):
    site = await open_site(PLAN.replace("within: 20m", "within: 20m, check_in: yes"))
    await site.activate("watch", location="sea")
    await answer(site, "Finn")
    await site.clock.advance(minutes=23)
    assert all("Finn Sjö · Lifeboat Overdue, and does not answer" in shown for shown in await screens(site))


async def test_both_boards_name_the_other_incident(site):
    first = await site.activate("watch")
    await answer(site, "Anna")
    second = await site.activate("alert")
    assert all(f"Anna Ek · Command Out on {first['ref']}" in shown for shown in await screens(site))
    await answer(site, "Anna")
    assert f"taken from {first['ref']}" in (await screens(site))[0]
    assert all(f"Said yes, then went to {second['ref']}" in shown for shown in await screens(site, first))
    await site.api("stand-down", {})
    assert all("has not said yes again" in shown for shown in await screens(site, first))


async def test_a_filled_role_says_why_it_is_still_calling(open_site):
    site = await open_site(roster=ROSTER.replace("Bo Lind,police", 'Bo Lind,"police, command"'))
    await site.activate("alert")
    for name, given in (("Cia", "coming"), ("Bo", "coming"), ("Anna", "declined")):
        await answer(site, name, given)
    covering = [role["label"] for role in (await site.read())["roles"] if role["covering"]]
    board, wall = await screens(site)
    assert covering == ["Police"]
    assert "Police → Go · Gate 2 Still calling: one more would free someone" in board
    assert "Police still calling → Go · Gate 2 ✓ Filled" in wall


async def test_an_alarm_says_who_was_woken_and_when_the_next_waking_is(site):
    await site.activate("watch")
    await answer(site, "Anna", "declined")
    assert all("Jon Borg woken at 08:00 Next waking in" in shown for shown in await screens(site))
    await site.api(f"alarms/{(await site.alarms())[0]['id']}/acknowledge", {}, role="coordinator")
    assert "Jon Borg woken at 08:00 Acknowledged by coordinator" in (await screens(site))[0]


async def test_an_alarm_says_that_it_did_not_reach_the_one_to_wake(site):
    for channel in ("sms", "voice"):
        site.carrier.spoil(channel, site.phones("Jon")[0].number, Refused("No such number"))
    await site.activate("watch")
    await answer(site, "Anna", "declined")
    assert all("Jon Borg not reached" in shown for shown in await screens(site))


async def test_an_alarm_says_that_there_is_nobody_to_wake(open_site):
    site = await open_site(PLAN.replace("    - {report_to: chief}\n", ""))
    await site.activate("watch")
    await answer(site, "Anna", "declined")
    assert all("There is nobody to wake" in shown for shown in await screens(site))


async def test_doubt_shows_on_the_board_the_wall_and_the_responders_page(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    incident = await site.activate("alert")
    for phone, texts in [
        (anna, ("1", "<b>Which gate?</b>")),
        (bo, ("1", "Sorry meant 2")),
        (cia, ("1 gate 2\nWith the dog",)),
    ]:
        for text in texts:
            await phone.replies(text)
    for alarm in await site.alarms("unclear_reply"):
        await site.api(f"alarms/{alarm['id']}/acknowledge", {})
    browser = await site.browser("viewer")
    board, wall = await words(browser, f"/incidents/{incident['id']}"), await words(browser, "/wall")
    for page in (board, wall):
        assert "In doubt 2 Anna Ek · Command <b>Which gate?</b> Asked to confirm. Stops counting in" in page
        assert "Bo Lind · Police Sorry meant 2 Asked to confirm. Not counted" in page
    assert "With the dog" in board
    assert "heading to Gate 2" in board
    assert "only if you confirm within 2 min" in await words(site.http, anna.gets_mail().link)
    assert "You are not counted. A text of yours left it in doubt" in await words(site.http, bo.gets_mail().link)
