"""Words that agree to stand by. The texts are model-written and model-labelled."""

from datetime import UTC, datetime

import pytest

from channels.replies.reading import read_reply
from channels.replies.vocabulary import stand_by_phrases
from channels.wording.phrasebook import phrase
from config.languages import LANGUAGES


def meanings(text):
    """To a stand-by, and to an order to go."""
    sent_at = datetime(2026, 1, 10, 3, tzinfo=UTC)
    return tuple(read_reply(text, sent_at=sent_at, to_stand_by=asked).meaning for asked in (True, False))


@pytest.mark.parametrize(
    "text",
    [
        *("Standing by", "I can stand by", "yes, on stand-by", "ok standing by at home"),
        *("get verið í viðbragðsstöðu", "står klar", "jeg er i beredskap hjemme", "står redo", "siap siaga"),
    ],
)
def test_it_is_a_yes_to_a_stand_by_and_otherwise_only_if_needed(text):
    assert meanings(text) == ("coming", "limited")


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_own_words_for_the_yes_can_be_sent_back(language):
    words = phrase(language, "stand-by.sms.answer", ref="").partition("1=")[2].partition(" 2=")[0]
    assert meanings(words) == ("coming", "limited")
    assert meanings(f"1 {words}") == ("coming", "unclear")


def test_no_such_phrase_is_ever_a_yes_to_going():
    texts = [f"{lead} {' '.join(words)}" for words in stand_by_phrases().values for lead in ("", "yes")]
    assert {meanings(text)[1] for text in texts} <= {"limited", "unclear"}


@pytest.mark.parametrize(
    "text",
    [
        "can't stand by",
        "not standing by",
        "get ekki verið í viðbragðsstöðu",
        "kan inte stå i beredskap",
        "tidak bisa standby",
    ],
)
def test_its_negation_is_a_no(text):
    assert meanings(text)[0] == "declined"


@pytest.mark.parametrize(
    "text",
    ["standing by from 16:00", "standing by at work", "stand by 5", "standing by?", "maybe standby", "2 standing by"],
)
def test_with_a_condition_it_is_asked_about(text):
    assert meanings(text)[0] == "unclear"
