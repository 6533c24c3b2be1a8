from datetime import datetime

import pytest

from rosters.absences import Absences, Spell
from rosters.duty.outlook import coming_periods, own_shifts
from rosters.duty_periods import Duty, Override, Rotation, Shift
from rosters.person import Membership, Person
from rosters.roster import Roster

PEOPLE = [Person(one, one, (Membership("boat", tier),)) for one, tier in (("a", 1), ("b", 1), ("c", 3))]
HOUR = 3600


def at(text):
    return datetime.fromisoformat(text).timestamp()


def rota(start, hours, on_for=None, turns="abc", **more):
    rotation = Rotation(tuple(map(tuple, turns)), datetime.fromisoformat(start), hours * HOUR, "Europe/Oslo", on_for)
    return Roster(PEOPLE, {"boat": Duty((rotation,))}, **more)


def tiers(roster, moment):
    return {tier: "".join(one.id for one in people) for tier, people in roster.tiers("boat", moment).items()}


@pytest.mark.parametrize(
    ("start", "handovers"),
    [
        ("2027-03-27T08:00", ["2027-03-28T06:00Z", "2027-03-29T06:00Z"]),
        ("2027-10-30T08:00", ["2027-10-31T07:00Z", "2027-11-01T07:00Z"]),
        ("2027-03-27T02:30", ["2027-03-28T01:00Z", "2027-03-29T00:30Z"]),
        ("2027-10-30T02:30", ["2027-10-31T00:30Z", "2027-11-01T01:30Z"]),
    ],
)
def test_each_handover_happens_once_by_the_wall_clock(start, handovers):
    roster, (first, second) = rota(start, 24), map(at, handovers)
    assert roster.changes("boat", first - 3 * HOUR, second + 1) == [first, second]
    for moment in range(int(first) - 2 * HOUR, int(second) + HOUR, 300):
        assert tiers(roster, moment)[1] == "abc"[(moment >= first) + (moment >= second)]


def test_off_duty_is_tier_2_at_best():
    roster = rota("2027-01-01T08:00", 24, on_for=8 * HOUR)
    assert tiers(roster, at("2027-01-01T06:59Z")) == {2: "ab", 3: "c"}
    assert tiers(roster, at("2027-01-01T07:00Z")) == {1: "a", 2: "b", 3: "c"}
    assert tiers(roster, at("2027-01-01T15:00Z")) == {2: "ab", 3: "c"}
    assert tiers(roster, at("2027-01-03T07:00Z")) == {1: "c", 2: "ab"}


def test_the_absent_and_the_departed_are_in_no_tier():
    back = at("2027-01-01T12:00Z")
    roster = rota(
        "2027-01-01T08:00",
        24,
        turns=["ax"],
        away={"a": Absences((Spell("1", 0, back),)), "x": Absences((Spell("2", 0, back + 5),))},
    )
    assert tiers(roster, back - 1) == {2: "b", 3: "c"}
    assert tiers(roster, back) == {1: "a", 2: "b", 3: "c"}
    assert roster.changes("boat", back - HOUR, back + HOUR) == [back]


def test_overrides_work_without_a_schedule_and_the_later_wins():
    roster = Roster(
        PEOPLE, {"boat": Duty(overrides=(Override("1", "c", 10, 40, "a"), Override("2", "a", 20, 30, "c")))}
    )
    assert [tiers(roster, moment)[1] for moment in (9, 10, 20, 30, 40)] == ["ab", "cb", "ab", "cb", "ab"]
    assert tiers(roster, 10)[2] == "a"


def test_a_spell_of_duty_is_unbroken_when_only_the_company_changes():
    roster, start = rota("2027-01-01T01:00", 24, turns=["a", "ab", ""]), at("2027-01-01T00:00Z")
    assert [one.people for one in coming_periods(roster, "boat", start, start + 72 * HOUR)] == [("a",), ("a", "b"), ()]
    assert own_shifts(roster, "a", start, start + 72 * HOUR) == [("boat", Shift(start, start + 48 * HOUR, ("a",)))]
