"""The plans in docs/patterns.md are sound, and do what that page says."""

import re
from datetime import datetime
from pathlib import Path

import pytest

from policies.plan.directives import destination, directive_of, need_of, rules_by_role
from policies.plan.reading import check_plan, read_plan
from policies.plan.situation import Situation, is_upgrade

PAGE = (Path(__file__).parents[3] / "docs/patterns.md").read_text("utf-8")
(_, OPENING), *SECTIONS = re.findall(r"^#+ (.+?)\n.*?```yaml\n(.+?)```", PAGE, re.MULTILINE | re.DOTALL)
PATTERNS = {title: OPENING + source for title, source in SECTIONS}


def called(title, stage, at="2027-01-15T12:00Z"):
    plan = read_plan(PATTERNS[title])
    situation = Situation(stage, location=next(iter(plan.locations), None))
    return {
        role: (one.order, need_of(plan, role, rules, 0), destination(plan, situation, one))
        for role, rules in rules_by_role(plan, situation, datetime.fromisoformat(at).timestamp()).items()
        for one in [directive_of(rules)]
    }


def test_every_pattern_passes_the_check_without_a_warning():
    assert len(PATTERNS) + 1 == PAGE.count("```yaml")
    for title, source in PATTERNS.items():
        report = check_plan(source)
        assert report.errors + report.warnings == [], title


def test_a_crew_grows_with_the_fire_and_a_rescue_is_no_upgrade():
    title = "Crews from skills"
    assert called(title, "fire-1")["breathing"] == ("go", 4, "Fire station")
    assert called(title, "fire-2")["breathing"] == ("go", 8, "Fire station")
    assert list(called(title, "rescue")) == ["officer", "driver"]
    assert not is_upgrade(read_plan(PATTERNS[title]), Situation("fire-2"), Situation("rescue"))


def test_those_who_stand_by_are_sent_nowhere_until_they_go():
    assert called("Stand-by and go", "alert") == {"crew": ("stand-by", 4, "")}
    assert called("Stand-by and go", "distress") == {"crew": ("go", 4, "Berth 4")}


@pytest.mark.parametrize(
    ("at", "group"),
    [("01-15T17:59", "day"), ("01-15T18:00", "night"), ("01-16T12:00", "night"), ("07-15T05:00", "day")],
)
def test_one_group_is_called_by_the_local_hour(at, group):
    assert list(called("Day and night", "fire", f"2027-{at}Z")) == [group]


def test_the_neighbours_are_not_called_at_first():
    assert list(called("Mutual aid", "fire")) == ["crew"]


def test_the_informed_fill_nothing_until_they_are_called():
    before, after = called("Inform only", "standby"), called("Inform only", "declared")
    assert before["hospital"] == before["mayor"] == after["mayor"] == ("inform", 0, "")
    assert after["hospital"] == ("go", 3, "Emergency department")
