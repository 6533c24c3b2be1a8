from datetime import datetime

import pytest

from rosters.absences import WEEK, Absences, Spell, Weekly
from rosters.duty_periods import Duty, Override
from rosters.person import Membership, Person
from rosters.roster import Roster

PEOPLE = [Person(one, one, (Membership("boat", 1),)) for one in "ab"]
DAY = 86400


def at(text):
    return datetime.fromisoformat(text).timestamp()


def weekly(days, start, end, zone="Europe/Oslo"):
    return Weekly(f"{days}{start}", days, int(start * 60), int(end * 60), zone)


@pytest.mark.parametrize(
    ("pattern", "leaves", "back"),
    [
        (weekly((5,), 22, 6), "2027-03-27T21:00Z", "2027-03-28T04:00Z"),
        (weekly((5,), 22, 6), "2027-10-30T20:00Z", "2027-10-31T05:00Z"),
        (weekly((6,), 2.5, 4), "2027-03-28T01:00Z", "2027-03-28T02:00Z"),
        (weekly((6,), 1, 2.5), "2027-10-30T23:00Z", "2027-10-31T00:30Z"),
        (weekly((5, 6), 0, 0), "2027-01-15T23:00Z", "2027-01-17T23:00Z"),
        (weekly((2,), 20, 0, "UTC"), "2027-01-13T20:00Z", "2027-01-14T00:00Z"),
        (weekly((2,), 20, 4, "UTC"), "2027-01-13T20:00Z", "2027-01-14T04:00Z"),
    ],
)
def test_weekly_hours_follow_the_wall_clock(pattern, leaves, back):
    roster, leaves, back = Roster(PEOPLE, away={"a": Absences(weekly=(pattern,))}), at(leaves), at(back)
    assert roster.changes("boat", leaves - DAY, back + DAY) == [leaves, back]
    assert roster.away["a"].leaves_at(leaves - DAY) == leaves
    for moment in range(int(leaves) - 7200, int(back) + 7200, 900):
        is_away = leaves <= moment < back
        assert [one.id for one in roster.tiers("boat", moment)[1]] == (["b"] if is_away else ["a", "b"])
        assert roster.back_at("a", moment) == (back if is_away else None)


def test_coming_back_keeps_what_is_yet_to_come():
    now = at("2027-01-16T12:00Z")
    later = Spell("later", now + 3 * DAY, now + 4 * DAY)
    away = Absences((Spell("now", now - DAY, now + 60), later), (weekly((5, 6), 0, 0),))
    back = away.after_coming_back(now)
    assert away.back_at(now) == at("2027-01-17T23:00Z")
    assert back.spans(now, now + 5 * DAY) == [(later.start, later.end)]
    assert back.back_at(now + WEEK) == at("2027-01-24T23:00Z")


def test_a_stand_in_from_another_role_is_away_like_anyone():
    duty = Duty(overrides=(Override("1", "a", 0, 9 * DAY),))
    roster = Roster(PEOPLE, {"shore": duty}, {"a": Absences((Spell("1", DAY, 2 * DAY),))})
    assert roster.changes("shore", 1, 3 * DAY) == [DAY, 2 * DAY]
    assert [bool(roster.tiers("shore", day * DAY)) for day in range(3)] == [True, False, True]


def test_hours_that_leave_nothing_free_are_recognised():
    days, nights = weekly(tuple(range(7)), 8, 20), weekly(tuple(range(7)), 20, 8)
    assert Absences(weekly=(days, nights)).fills_the_week
    assert not Absences(weekly=(days, weekly(tuple(range(6)), 20, 8))).fills_the_week
