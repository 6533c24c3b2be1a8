from datetime import UTC, datetime

import pytest

from channels.replies.reading import Reading, check_vocabulary, read_reply

ADDED = {
    "coming": ["Suiting up", "tulossa"],
    "declined": ["en pääse"],
    "limited": ["second wave"],
    "arrived": ["Alongside!"],
    "all_well": ["ops normal"],
    "need_help": ["code red"],
}


def read(text, extra):
    return read_reply(text, sent_at=datetime(2026, 1, 10, 3, tzinfo=UTC), extra=extra)


def test_sound_additions_pass_the_check():
    assert check_vocabulary(ADDED) == []


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("SUITING UP, 10 min", Reading("coming", 10)),
        ("tulossa", Reading("coming")),
        ("en paase", Reading("declined", withdraws=True)),
        ("second wave", Reading("limited")),
        ("alongside", Reading("arrived")),
        ("Ops normal.", Reading("all_well")),
        ("CODE-RED", Reading("need_help")),
    ],
)
def test_an_added_phrase_counts_in_its_own_plan_only(text, reading):
    assert read(text, ADDED) == reading
    assert read(text, {}).meaning == "unclear"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("not suiting up", "declined"),
        ("suiting up?", "unclear"),
        ("tulossa, en pääse", "unclear"),
        ("Yes\nEn Pääse", "declined"),
    ],
)
def test_an_added_yes_is_as_easily_spoiled_as_any(text, meaning):
    assert read(text, ADDED).meaning == meaning


@pytest.mark.parametrize(
    ("meaning", "phrase", "reason"),
    [
        ("coming", "Nei", "already means declined"),
        ("coming", "2", "already means declined"),
        ("declined", "yes", "already means coming"),
        ("coming", "ok", "already means assent"),
        ("coming", "not", "'not' says something else"),
        ("coming", "maybe later", "'maybe' says something else"),
        ("coming", "thanks", "answers of every kind"),
        ("coming", "15", "read as minutes"),
        ("declined", "Cancel", "carriers"),
        ("coming", "B12", "ref"),
        ("coming", "ready?", "questions"),
        ("coming", " ", "begin with a word"),
        ("coming", "go " * 30, "longer than 80"),
    ],
)
def test_an_unsound_addition_is_refused_and_has_no_effect(meaning, phrase, reason):
    extra = {meaning: ["tulossa", phrase]}
    [(place, message)] = check_vocabulary(extra)
    assert place == ("vocabulary", meaning, 1)
    assert reason in message
    assert read(phrase, extra) == read(phrase, {})


def test_a_phrase_given_two_meanings_keeps_the_cautious_one():
    extra = {"coming": ["zulu"], "declined": ["Zulu"]}
    assert [place for place, _ in check_vocabulary(extra)] == [("vocabulary", "coming", 0)]
    assert read("zulu", extra) == Reading("declined", withdraws=True)


def test_an_unknown_meaning_is_refused_with_the_known_ones():
    [(place, message)] = check_vocabulary({"yes": ["zulu"]})
    assert place == ("vocabulary", "yes")
    assert "all_well, arrived, coming, declined, limited, need_help" in message


def test_too_many_phrases_are_refused():
    assert check_vocabulary({"coming": ["zulu"] * 100}) == []
    assert check_vocabulary({"coming": ["zulu"] * 101}) == [
        (("vocabulary", "coming"), "101 phrases; a meaning may have 100")
    ]


RESCUE = {"coming": ["SAR A"], "limited": ["SAR L"], "declined": ["SAR N"], "places": ["RV", "base"]}


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("SAR A 20", Reading("coming", 20)),
        ("SAR A RV 03:45", Reading("coming", 45, heading_to="RV")),
        ("sar a60", Reading("coming", 60)),
        ("SAR L available after 14:15", Reading("limited", qualified=True)),
        ("SAR N", Reading("declined", withdraws=True)),
    ],
)
def test_a_mountain_rescue_teams_forms(text, reading):
    assert check_vocabulary(RESCUE) == []
    assert read(text, RESCUE) == reading


def test_a_real_ref_is_not_a_code():
    sent_at = datetime(2026, 1, 10, 3, tzinfo=UTC)
    assert read_reply("SAR A60", sent_at=sent_at, extra=RESCUE, refs=["A60"]).meaning == "unclear"


@pytest.mark.parametrize(("meaning", "phrase"), [("limited", "at work"), ("arrived", "ready"), ("coming", "klár")])
def test_a_plans_phrase_overrides_all_but_the_plainest_words(meaning, phrase):
    assert check_vocabulary({meaning: [phrase]}) == []
    assert read(phrase, {meaning: [phrase]}).meaning == meaning


@pytest.mark.parametrize("phrase", ["no", "on my way", "not there", "12"])
def test_a_place_may_not_say_anything_else(phrase):
    assert [place for place, _ in check_vocabulary({"places": ["hut", phrase]})] == [("vocabulary", "places", 1)]
