from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from channels.replies.reading import Reading, read_reply


def read(text, sent="2026-01-10 03:00", fold=0):
    sent_at = datetime.fromisoformat(sent).replace(tzinfo=ZoneInfo("Europe/Oslo"), fold=fold)
    return read_reply(text, sent_at=sent_at)


@pytest.mark.parametrize(
    ("sent", "text", "minutes"),
    [
        ("2026-01-10 23:50", "yes 00:15", 25),
        ("2026-01-10 23:50", "yes 12:15", 25),
        ("2026-01-10 23:50", "ja kl 24", 10),
        ("2026-01-10 23:50", "yes by 1am", 70),
        ("2026-12-31 23:45", "kommer 0010", 25),
        ("2026-01-10 14:00", "yes at 2:30", 30),
        ("2026-01-10 14:00:59", "yes 14:00", 0),
        ("2026-01-10 14:00", "yes 14:20-14:30", 30),
    ],
)
def test_a_clock_time_is_the_next_one(sent, text, minutes):
    assert read(text, sent) == Reading("coming", minutes)


@pytest.mark.parametrize(
    ("sent", "fold", "text", "minutes"),
    [
        ("2026-03-29 01:50", 0, "yes 03:10", 20),
        ("2026-03-29 01:50", 0, "yes 02:10", 20),  # No clock shows this; the sender has not put theirs forward.
        ("2026-10-25 01:50", 0, "yes 02:10", 20),
        ("2026-10-25 02:50", 0, "yes 02:10", 20),
        ("2026-10-25 02:50", 0, "yes 03:10", 80),
        ("2026-10-25 02:10", 1, "yes 02:30", 20),
        ("2026-10-25 02:50", 0, "yes 30 min", 30),
    ],
)
def test_minutes_are_real_ones_when_the_clocks_change(sent, fold, text, minutes):
    assert read(text, sent, fold) == Reading("coming", minutes)


def test_a_time_just_before_midnight_is_not_tomorrows():
    assert read("yes 23:55", "2026-01-11 00:05").meaning == "unclear"


@pytest.mark.parametrize(
    ("longest", "minutes", "too_long"),
    [
        ("yes 12 hours", 720, "yes 721 min"),
        ("yes 180", 180, "yes 181"),
        ("yes 90 min away", 90, "yes 91 min away"),
    ],
)
def test_the_longest_eta_of_each_form(longest, minutes, too_long):
    assert read(longest) == Reading("coming", minutes)
    assert read(too_long).meaning == "unclear"


@pytest.mark.parametrize("text", ["yes 25:00", "yes 03:75", "yes 04:00-08:00", "yes around 10", "yes 10 min 20 min"])
def test_a_doubtful_time_makes_the_reply_unclear(text):
    assert read(text).meaning == "unclear"


@pytest.mark.parametrize(
    ("text", "minutes"), [("2 min", 2), ("3 min away", 3), ("10 min", 10), ("ok 15", 15), ("03:20", 20), ("90 min", 90)]
)
def test_a_time_alone_is_assent(text, minutes):
    assert read(text) == Reading("assent", minutes)


@pytest.mark.parametrize("text", ["91 min", "ok 91 min", "give me 5 min", "an hour away", "20"])
def test_some_times_are_no_answer_without_a_yes(text):
    assert read(text).meaning == "unclear"


@pytest.mark.parametrize("hour", range(24))
def test_the_hour_of_the_day_changes_no_refusal_and_settles_no_vague_time(hour):
    sent = f"2026-01-10 {hour:02}:00"
    for text in ("no, at work until 16:00", "no, free from 16:00", "2, free from 16:00", "no, can come at 4pm"):
        assert (read(text, sent).meaning, read(text, sent).qualified) == ("declined", True)
    for text in ("Yes 1.5", "yes 1,5", "yes 0:20", "yes 1:30", "yes 3ish"):
        assert read(text, sent) == Reading("unclear", unclear_as="near_yes")
