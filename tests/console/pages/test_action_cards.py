"""Action cards, and the schema's route."""

from config.example_sites import example_plan
from console.records.action_cards import PEOPLE_PER_CARD, cards_as_html
from dispatcher.store.plans import StoredPlan
from policies.plan.editor_schema import editor_schema
from policies.plan.reading import read_plan
from rosters.person import Membership, Person
from rosters.roster import Roster
from tests.console.pages.reading import words


def printed(example, people=()):
    stored = StoredPlan(read_plan(example_plan(example)), 7, 0, "")
    return cards_as_html(stored, Roster(people), 86400, standalone=True).split("<article")[1:]


async def test_only_those_who_may_see_the_roster_get_the_call_lists(site):
    anna = next(one for one in site.hub.engine.state.roster.people.values() if one.name == "Anna Ek")
    for address in ("/plans/port/cards", "/api/v1/plans/port/cards"):
        full, bare = [await words(await site.browser(role), address) for role in ("coordinator", "viewer")]
        assert f"Anna Ek {anna.phone}" in full
        assert "This copy has no call list" in bare
        assert not any(detail in bare for detail in (anna.name, anna.phone))


def test_a_card_gives_each_order_with_its_text_place_and_condition():
    operator, *cards = printed("town")
    (night,) = (card for card in cards if "<h1>Hospital night list" in card)
    for expected in ("Could you come in if called?", "Hospital staff entrance", "20:00-08:00", "Nobody on the roster"):
        assert expected in night
    assert operator.index("Fire officer") < operator.index("Driver") < operator.index("Coxswain")
    assert all("Version 7, printed 1970-01-02" in card for card in (operator, *cards))


def test_a_long_call_list_keeps_its_first_tier_and_says_what_it_leaves_out():
    reserves = [Person(str(n), f"R{n}", (Membership("officer", 2),)) for n in range(PEOPLE_PER_CARD + 1)]
    card = printed("town", [*reserves, Person("x", "<b>First</b>", (Membership("officer"),))])[1]
    assert card.index("&lt;b&gt;First") < card.index("R0")
    assert "And 2 more." in card


def test_cards_are_in_the_plans_language_if_the_console_has_it():
    assert "Útgáfa 7" in printed("reykjavik-harbours")[0]
    assert "Version 7, printed" in printed("ics-team")[0]


async def test_an_editor_gets_the_schema_without_a_token(site):
    assert (await site.http.get("/plan.schema.json")).json() == editor_schema()
