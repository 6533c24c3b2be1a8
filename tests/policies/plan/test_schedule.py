from datetime import UTC, datetime, time

import pytest

from policies.plan.schedule import next_time


def following(count, after, *times, day=""):
    moment, found = datetime.fromisoformat(after).timestamp(), []
    for _ in range(count):
        moment = next_time(times, "Europe/Oslo", moment, day)
        found.append(f"{datetime.fromtimestamp(moment, UTC):%m-%d %H:%M}")
    return found


def test_a_time_in_the_lost_hour_comes_once():
    assert following(3, "2027-03-27T12:00Z", time(2, 30), time(3)) == ["03-28 01:00", "03-28 01:30", "03-29 00:30"]


def test_a_time_in_the_repeated_hour_comes_once():
    assert following(2, "2027-10-30T12:00Z", time(2, 30)) == ["10-31 00:30", "11-01 01:30"]


@pytest.mark.parametrize(
    ("day", "expected"), [("tue", ["03-23 18:00", "03-30 17:00"]), ("last fri", ["03-26 18:00", "04-30 17:00"])]
)
def test_days_keep_their_wall_clock_time(day, expected):
    assert following(2, "2027-03-20T00:00Z", time(19), day=day) == expected
