from policies.plan.schema import Plan
from policies.readiness.expected_strength import HOUR, Strength, expected_week
from policies.readiness.shortfalls import Conditions
from rosters.absences import Absences, Spell
from rosters.person import Membership, Person
from rosters.roster import Roster

START = 500_000 * HOUR
PLAN = {
    "id": "boat",
    "title": "Boat",
    "stages": {"go": "GO"},
    "roles": {"helm": "Helm", "crew": {"label": "Crew", "need": 2}},
    "units": {"rib": {"label": "RIB", "roles": ["helm", "crew"]}},
    "callouts": [{"roles": ["helm", "crew"]}],
}


def test_one_person_fills_one_place_and_an_hour_shows_its_weakest_moment():
    holds = {"a": ("helm", "crew"), "b": ("helm",), "c": ("crew",), "d": ("helm",)}
    people = [
        Person(key, key, tuple(Membership(role, 1) for role in roles), phone=f"+4670174062{number}")
        for number, (key, roles) in enumerate(holds.items())
    ]
    away = {key: Absences((Spell(key, START + 2.5 * HOUR, START + 4 * HOUR),)) for key in "bd"}
    conditions = Conditions(START + 60, Roster(people, away=away), ("sms",), (), {}, {})
    week = expected_week(Plan.model_validate(PLAN), conditions, START)
    assert (week.roles["helm"][0], week.roles["crew"][0]) == (Strength(1, 1, 1), Strength(2, 2, 0))
    assert [one.filled for one in week.roles["crew"][:5]] == [2, 2, 1, 1, 2]
    assert week.units["rib"][1:3] == [Strength(3, 3, 0), Strength(3, 2, 0)]
