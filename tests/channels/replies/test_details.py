"""What a reading says beyond its meaning."""

from datetime import UTC, datetime

import pytest

from channels.replies.reading import Reading, places_of, read_reply, refs_in
from policies.plan.reading import check_plan

OWN = ("May Jónsdóttir", "Boat 2", "Harbour Police")
PLAN = b"""
id: port
title: Port
stages: {alert: Alert}
locations:
  quay: {label: North quay, places: {muster: "Gate 4, east side", boathouse: Boathouse}}
  sea: At sea
roles: {crew: Crew}
callouts: [{roles: [crew]}]
vocabulary: {places: [RV]}
"""


def read(text, **given):
    return read_reply(text, sent_at=datetime(2026, 1, 10, 3, tzinfo=UTC), **given)


@pytest.mark.parametrize(
    ("sort", "texts"),
    [
        ("misgiving", ["Sorry, car won't start", "Sorry meant 2", "yes but maybe late", "thanks, not sure", "1\nnto"]),
        ("receipt", ["noted", "Message received", "Will reply in 5 min", "thanks", "ok noted"]),
        ("near_yes", ["Yes - Tenerife", "Já við erum 4", "yes, which gate?", "Yes, got it"]),
        ("other", ["Which gate?", "Boat-2", "", "Thanks, the bridge is up"]),
    ],
)
def test_the_sorts_of_unclear_text(sort, texts):
    assert {text: read(text).unclear_as for text in texts} == dict.fromkeys(texts, sort)


@pytest.mark.parametrize(
    ("text", "qualified", "withdraws"),
    [
        ("no", False, False),
        ("No thanks", False, False),
        ("2", False, True),
        ("Sorry, can't come", False, True),
        ("going home", False, True),
        ("can't get in", True, False),
        ("not right now", True, False),
        ("probably not", True, False),
        ("kemst ekki, veikur", True, True),
    ],
)
def test_a_no_says_whether_it_is_plain_and_whether_it_withdraws(text, qualified, withdraws):
    assert read(text) == Reading("declined", qualified=qualified, withdraws=withdraws)


def test_leaving_is_a_yes_from_home_and_a_withdrawal_from_the_scene():
    assert read("leaving now") == Reading("coming", withdraws=True)
    assert read("yes, leaving now") == Reading("coming")
    assert not read("no casualties here").withdraws


@pytest.mark.parametrize(
    "text", ["Yes - May", "yes jonsdottir", "Ja /MJ", "yes M.J.", "Boat-2 coming", "1 Harbour Police"]
)
def test_only_the_senders_own_words_are_a_signature(text):
    assert read(text, own=OWN) == Reading("coming")
    assert read(text, own=["Bo Ek"]).meaning == "unclear"


@pytest.mark.parametrize("text", ["Boat 2", "Boat-1", "may come", "Jónsdóttir here", "yes NO"])
def test_a_signature_is_no_answer_and_hides_none(text):
    assert read(text, own=[*OWN, "Nils Olsen"]).meaning == "unclear"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("1 boathouse", "Boathouse"),
        ("yes going to base", "Base"),
        ("omw to gate 4", "Gate 4, east side"),
        ("1 muster", "Gate 4, east side"),
        ("yes RV", "RV"),
        ("heading to north quay", "North quay"),
        ("coming from base", ""),
    ],
)
def test_a_yes_may_name_a_place(text, shown):
    assert read(text, places=places_of(check_plan(PLAN).plan, "quay")) == Reading("coming", heading_to=shown)


@pytest.mark.parametrize("text", ["1 boathouse", "Yes, I'm at sea"])
def test_neither_another_locations_place_nor_an_excuse_is_a_goal(text):
    assert read(text, places=places_of(check_plan(PLAN).plan, "sea")).meaning == "unclear"


def test_a_moved_place_replaces_the_plans():
    places = places_of(check_plan(PLAN).plan, "quay", [("muster", "Old mill"), ("helipad", "Pier 9")])
    shown = {text: read(text, places=places).heading_to for text in ("1 old mill", "1 muster", "omw to helipad")}
    assert list(shown.values()) == ["Old mill", "Old mill", "Pier 9"]
    assert read("omw to gate 4", places=places).meaning == "unclear"


def test_an_unlisted_location_is_a_place():
    assert read("1 north ridge", places=places_of(check_plan(PLAN).plan, "North ridge")).heading_to == "North ridge"


def test_lines_below_a_digit_are_kept():
    assert read("1\r\nBringing Bob\r\n20 min") == Reading("coming", 20, remainder="Bringing Bob\n20 min")
    assert read("2\nNot in town") == Reading("declined", qualified=True, withdraws=True, remainder="Not in town")
    assert read("1\nNot sure when") == Reading("unclear", unclear_as="misgiving")


def test_a_mistakable_word_counts_only_in_its_own_language():
    assert [read("jam", language=code).meaning for code in ("is", "en", None)] == ["coming", "unclear", "unclear"]


@pytest.mark.parametrize("text", ["going", "I'm leaving", "off now", "jeg drar", "går nå", "åker nu", "fer núna"])
def test_going_may_be_going_out_or_going_home(text):
    assert read(text) == Reading("coming", withdraws=True)


@pytest.mark.parametrize("text", ["leaving base", "leaving station now", "leaving the station", "drar fra stasjonen"])
def test_the_place_that_is_left_is_no_goal(text):
    assert read(text) == Reading("coming")


@pytest.mark.parametrize(
    "text", ["not there yet", "not far", "can't park", "kan ikke parkere", "inte framme än", "belum sampai"]
)
def test_a_note_of_progress_is_a_misgiving_only_if_more_is_said(text):
    assert read(text).unclear_as == "other"
    assert read(f"{text}, sorry").unclear_as == "misgiving"


def test_a_digit_run_on_to_a_ref_is_the_answer_unless_the_whole_is_a_ref():
    assert refs_in("J971") == ["J971", "J97"]
    assert read("J971", refs=["J97"]) == Reading("coming")
    assert read("J971", refs=["J97", "J971"]).meaning == "unclear"


def test_a_call_sign_is_no_emergency_number():
    assert read("Yes - 112", own=["112"]) == Reading("coming")
