import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from channels.media.voice import word_call
from channels.wording.dictation import dictated, dictated_channel, spelled_ref
from config.languages import LANGUAGES
from policies.exchange.notice import AlarmLine
from tests.channels.notices import harbour, notice


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("Ring +3546901234.", "Ring + 3 5 4, 6 9 0, 1 2 3 4."),
        ("+47 22 33 44 55, now", "+ 4 7, 2 2, 3 3, 4 4, 5 5, now"),
        ("Ring 070-174 06 05", "Ring 0 7 0, 1 7 4, 0 6, 0 5"),
        ("555-1234 or 5551234", "5 5 5, 1 2 3 4 or 5 5 5, 1 2 3 4"),
        ("Take over at 2026-12-25 07:00.", "Take over at 25 December 2026, 07:00."),
        ("Listen on 156.800 MHz", "Listen on 1 5 6 decimal 8 0 0 megahertz"),
        ("2182kHz, or 2,182 kHz", "2 1 8 2 kilohertz, or 2 1 8 2 kilohertz"),
        ("VHF 16, then ch. 67.", "VHF 1 6, then channel 6 7."),
        ("At 64.1500,-21.8512", "At 6 4 decimal 1 5 degrees north, 2 1 decimal 8 5 1 2 degrees west"),
        (
            "64°09.5'N 021°51'30\"V.",
            "6 4 degrees, 0 9 decimal 5 minutes north, 0 2 1 degrees, 5 1 minutes, 3 0 seconds west.",
        ),
    ],
)
def test_what_must_be_written_down_is_said_digit_by_digit(written, said):
    assert dictated(written, "en") == said
    assert dictated(said, "en") == said


@pytest.mark.parametrize(
    "text",
    [
        "16 aboard, 1500000 litres, 12 000 000 kr, 500-1000 m",
        "2026-13-45 14:05, 01-02-2026, 0800-1600, 07:00-19:00",
        "+5 to +12 15 m up, -3.5°C, wind 270° S, each 16 m, March 16",
    ],
)
def test_amounts_times_and_doubtful_dates_are_left_alone(text):
    assert dictated(text, "en") == text


@given(st.lists(st.sampled_from([*"0159+-., :°'N", "555", "1234", " MHz", "VHF "])).map("".join))
def test_no_digit_is_lost_or_moved(text):
    if not re.search(r"\.[0-9]{4}", text):  # a decimal position is rounded
        assert re.findall("[0-9]", dictated(text, "en")) == re.findall("[0-9]", text)


@pytest.mark.parametrize(
    ("name", "mhz", "language", "said"),
    [
        ("AST 1-1", None, "is", "AST 1 strik 1"),
        ("AST 11", None, "is", "AST 1 1"),
        ("Av-SL-2", None, "en", "Av-SL 2"),
        ("Kanal 02", None, "no", "Kanal 0 2"),
        ("Air 123.100", 123.1, "sv", "Air 1 2 3 komma 1 0 0"),
        ("Tower", 118.0, "en", "Tower, 1 1 8 megahertz"),
    ],
)
def test_a_channel_is_said_so_that_it_can_be_tuned(name, mhz, language, said):
    assert dictated_channel(name, mhz, language) == said


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_letter_of_a_ref_has_a_word_of_its_own(language):
    words = {spelled_ref(f"{letter}47", language).split()[3] for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}
    assert len(words) == 26
    assert min(map(len, words)) > 2


def test_the_number_of_someone_who_needs_help_is_dictated():
    alarm = notice("alarm", alarms=(AlarmLine("responder_overdue", "Anna, Police, +46701740605"),))
    assert "Anna, Police, + 4 6 7, 0 1 7, 4 0 6, 0 5." in word_call(harbour(), alarm)
