import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from config.refusals import Invalid
from policies.plan.durations import LONGEST, format_duration, parse_duration


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("90s", 90), ("2m", 120), ("1h30m", 5400), (" 1H 30 min ", 5400), ("1.5h", 5400), ("0s", 0), ("2 days", 172800)],
)
def test_reads_a_duration(text, seconds):
    assert parse_duration(text) == seconds


@pytest.mark.parametrize("text", ["", "5", "1h30", "-2m", "30m1h", "1:30", "5ms", "m", "infs", "367d", "9" * 5000])
def test_refuses_what_it_would_have_to_guess(text):
    with pytest.raises(Invalid):
        parse_duration(text)


@pytest.mark.parametrize(("seconds", "text"), [(0, "0s"), (90, "1m30s"), (5400, "1h30m"), (0.5, "0.5s"), (-60, "-1m")])
def test_writes_a_duration(seconds, text):
    assert format_duration(seconds) == text


@settings(derandomize=True, deadline=None)
@given(st.integers(0, LONGEST * 1000))
def test_reads_what_it_writes(milliseconds):
    assert parse_duration(format_duration(milliseconds / 1000)) == milliseconds / 1000
