from policies.plan.schema import Plan
from policies.readiness.demands import Demands
from policies.readiness.expected_strength import HOUR, Strength, expected_week
from policies.readiness.shortfalls import Conditions
from policies.readiness.watches import watches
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


def test_the_chart_and_the_calendar_count_a_reserve_on_any_channel_of_the_ladder():
    ladder = [{"channels": ["sms", "email"], "wait": "2m"}, {"tier": 2, "channels": ["sms"], "wait": "2m"}]
    plan = Plan.model_validate(PLAN | {"escalations": {"default": ladder}})
    people = [Person(f"p{tier}", "P", (Membership("crew", tier),), email=f"{tier}@example.org") for tier in (1, 2)]
    conditions = Conditions(START, Roster(people), ("sms", "email"), (), {}, {})
    assert expected_week(plan, conditions, START).roles["crew"][0] == Strength(2, 2, 0)
    (watch,) = watches(plan, Demands(plan), conditions, "crew", START, START + HOUR)
    assert (watch.missing, watch.unfilled) == (1, 0)
