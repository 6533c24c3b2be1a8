from typing import get_args

import pytest

from channels.media.voice import word_call, word_key_response
from channels.wording.notice_kinds import KINDS
from channels.wording.phrasebook import drill_mark, phrase
from config.languages import LANGUAGES
from policies.exchange.notice import Answer, Shortfall
from tests.channels.notices import AGENCY, harbour, notice

KEYS = phrase("en", "voice.answer")


def test_a_callout_is_spoken_a_sentence_a_line():
    callout = notice(text="Café <A> & B\nMOB!", roles=("centre",), position=(64.15, -21.9), relays=AGENCY)
    assert word_call(harbour(), callout).splitlines() == [
        "Call-Out.",
        "Alert Red Sundahöfn.",
        "Go to: Gate 4.",
        "Café <A> & B.",
        "MOB!",
        "You are called as: JRCC.",
        "Position: 6 4 decimal 1 5 degrees north, 2 1 decimal 9 degrees west.",
        "Radio: VST 1; channel 1 6.",
        "You must notify: Environment agency.",
        "Reference: K 4 7, Kilo 4 7.",
        KEYS,
    ]


def test_a_position_is_read_with_the_languages_decimal_mark():
    speech = word_call(harbour(), notice(language="id", position=(-6.125, 100.0)))
    assert "6 koma 1 2 5 derajat lintang selatan, 1 0 0 derajat bujur timur" in speech


def test_a_stand_down_asks_for_no_key():
    speech = word_call(harbour(), notice("stand_down", note="False alarm"))
    assert speech == "Stand Down.\nSundahöfn.\nThe call-out is over.\nFalse alarm.\nReference: K 4 7, Kilo 4 7."


def test_a_long_report_stays_short_enough_to_hear():
    speech = word_call(harbour(), notice("report", shortfalls=(Shortfall("police", 1, 2),) * 11))
    assert speech.count("Police: 1 of 2.") == 8
    assert speech.endswith("And 3 more.\nReference: K 4 7, Kilo 4 7.\nPress 7 to acknowledge.")


def test_a_wrong_key_repeats_the_right_ones():
    assert word_key_response("en", False, "not_understood").endswith(KEYS)
    assert word_key_response("en", False, "not_understood", request="acknowledge").endswith("Press 7 to acknowledge.")


@pytest.mark.parametrize("language", LANGUAGES)
def test_everything_spoken_in_a_drill_is_distinct_and_marked_at_both_ends(language):
    heard = (*get_args(Answer), "acknowledged", "not_understood", "over", "no_callout")
    speeches = [word_key_response(language, True, each) for each in heard]
    speeches += [word_call(harbour(), notice(kind, language=language, drill=True)) for kind in KINDS]
    assert len(set(speeches)) == len(speeches)
    assert {speech.splitlines()[end] for speech in speeches for end in (0, -1)} == {f"{drill_mark(language)}."}
