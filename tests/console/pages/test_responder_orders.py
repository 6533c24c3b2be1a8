"""A responder's page under each order, when it has gone stale, and its duties."""

import re

import pytest

from tests.console.pages.reading import words, words_of
from tests.console.records.exports import rows_of
from tests.site.boats import BOAT_PLAN, BOAT_ROSTER


@pytest.fixture
async def site(open_site):
    site = await open_site(BOAT_PLAN, BOAT_ROSTER)
    yield site
    site.skip_traffic()


class Tab:
    """A page that stays as it was loaded."""

    def __init__(self, site, link, response):
        self._site, self._link, self._html, self.words = site, link, response.text, words_of(response)

    async def press(self, label):
        for form in re.findall(r"(?s)<form.*?</form>", self._html):
            for name, value, content in re.findall(r'(?s)<button name="(\w+)" value="(.*?)"(.*?)</button>', form):
                if label in content:
                    hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', form))
                    page = await self._site.http.post(self._link, data=hidden | {name: value}, follow_redirects=True)
                    await self._site.settle()
                    return Tab(self._site, self._link, page)
        raise AssertionError(f"No button says {label!r}: {self.words}")

    async def refresh(self):
        return Tab(self._site, self._link, await self._site.http.get(self._link))


async def tab_of(site, name):
    link = site.phones(name)[0].gets_mail().link
    return Tab(site, link, await site.http.get(link))


async def test_it_leads_with_the_order_and_shows_only_the_sent_first_report(site):
    await site.activate("watch", location="sea", text="Engine failure", first_report={"aboard": "112", "caller": "Ola"})
    finn, eva = await tab_of(site, "Finn"), await tab_of(site, "Eva")
    in_order = "STAND BY Warm the engines Wait at: Boathouse .* Engine failure First report Persons on board 112 .*"
    assert re.search(in_order + "I can stand by", finn.words)
    assert not [absent for absent in ("Ola", "I am coming", "Minutes") if absent in finn.words]
    assert ("FOR INFORMATION" in eva.words, "Your answer" in eva.words) == (True, False)
    await finn.press("I can stand by")
    assert await site.strength("boat") == "1/1 filled"


async def test_it_speaks_the_persons_language(open_site):
    roster = "name,role,email,language\nFinn Sjö,boat,finn@example.org,is\n"
    site = await open_site(BOAT_PLAN, roster)
    await site.activate("watch", location="sea")
    assert "Ég get verið í viðbragðsstöðu" in (await tab_of(site, "Finn")).words


@pytest.mark.parametrize("button", ["I can stand by", "I cannot stand by"])
async def test_an_answer_to_a_weaker_order_is_set_aside_and_asked_again(site, button):
    await site.activate("watch", location="sea")
    stale = await tab_of(site, "Finn")
    await site.api("changes", {"stage": "alert"})
    fresh = await stale.press(button)
    assert re.search("was not saved.* GO NOW Launch at once Go to: Berth 4 .*Not answered yet", fresh.words)
    assert await site.phones("Finn")[0].state() == "waiting"
    assert (await site.log("answer"))[-1].startswith("Not applied")
    assert "was not saved" not in (await fresh.press("I am coming")).words
    assert await site.strength("boat") == "1/1 filled"

    assert "GO NOW" not in (await stale.press("I cannot stand by")).words
    assert await site.phones("Finn")[0].state() == "declined", "a withdrawal is never lost"


async def test_a_yes_to_going_stands_as_a_yes_to_standing_by(site):
    await site.activate("alert", location="sea")
    stale = await tab_of(site, "Finn")
    await site.api("changes", {"stage": "watch"})
    assert "I can stand by Your answer is saved" in (await stale.press("I am coming")).words
    assert await site.strength("boat") == "1/1 filled"


async def test_an_arrival_at_the_place_that_was_moved_is_not_counted(site):
    await site.activate("alert")
    stale = await (await tab_of(site, "Bo")).press("I am coming")
    await site.api("changes", {"places": {"muster": "Gate 9"}})
    fresh = await stale.press("I have arrived")
    assert ("Go to: Gate 9" in fresh.words, await site.phones("Bo")[0].state()) == (True, "coming")
    await fresh.press("I have arrived")
    assert await site.phones("Bo")[0].state() == "arrived"


async def test_a_relay_is_confirmed_only_for_the_order_that_was_shown(site):
    await site.activate("distress", "red")
    stale = await tab_of(site, "Eva")
    await site.api("roles", {"role": "agency", "order": "stand-by"})
    fresh = await stale.press("I have told them")
    assert ("Environment agency to stand by" in fresh.words, await site.strength("agency")) == (True, "0/1 calling")
    await fresh.press("I have told them")
    assert await site.strength("agency") == "1/1 filled"


async def test_the_holder_and_the_relief_see_the_handover(site):
    await site.activate("watch")
    anna = await (await (await tab_of(site, "Anna")).press("I am coming")).press("I have arrived")
    assert "On duty Go to: Gate 2 Your shift ends at 16:00." in anna.words
    await site.clock.advance(7 * 3600)
    assert "A relief is being called" in (await anna.refresh()).words
    kim = await tab_of(site, "Kim")
    assert ("take over at 16:00" in kim.words, "Minutes" in kim.words) == (True, False)
    kim = await kim.press("I can take over")
    assert "A relief has been found" in (await anna.refresh()).words
    posts, reliefs = (row for row in await rows_of(site, "215") if row[:1] == ["Command"])
    assert (posts[1:5], reliefs[1:4], reliefs[4][11:16]) == (["1", "1", "0", "1"], ["1", "1", "0"], "16:00")

    await anna.press("I am leaving")
    fresh = await kim.press("I can take over")
    assert ("was not saved" in fresh.words, "I am coming" in fresh.words) == (True, True)
    assert (await site.strength("command")).startswith("0/1")


async def test_a_tick_is_on_the_board_and_in_the_log_and_can_be_taken_back(site):
    await site.activate("alert")
    unticked = await tab_of(site, "Bo")
    await unticked.press("Prepare the cordons")
    ticked = await unticked.press("Prepare the cordons")
    assert "Prepare the cordons Done at 08:00" in ticked.words
    board = await words(await site.browser("viewer"), f"/incidents/{site.incident['id']}")
    assert "Prepare the cordons ✓ Done · Bo Lind" in board
    assert await site.phones("Bo")[0].state() == "waiting", "a tick is no answer"
    await ticked.press("Prepare the cordons")
    assert await site.signed_log("duty") == [
        "Bo Lind: Police, done: Prepare the cordons",
        "Bo Lind: Police, not done after all: Prepare the cordons",
    ]


async def test_only_a_present_duty_of_ones_own_role_can_be_ticked(site):
    incident = await site.activate("alert")
    stale = await tab_of(site, "Bo")
    await site.http.post(site.phones("Anna")[0].gets_mail().link, data={"tick": incident["duties"][0]["id"]})
    assert await site.log("duty") == []
    await site.api("duties", {"role": "police", "duty": "prepare the cordons"}, role="coordinator")
    await site.api("changes", {"stage": "distress"})
    assert "Close the quay" in (await stale.press("Prepare the cordons")).words
    assert (await site.invalid("duties", {"role": "police", "duty": "Prepare the cordons"}))[0] == "duty"
    duties = [(one["text"], one["current"], one["done_by"]) for one in (await site.read())["duties"]]
    assert duties == [("Close the quay", True, None), ("Prepare the cordons", False, "coordinator")]
