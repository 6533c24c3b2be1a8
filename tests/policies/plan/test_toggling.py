"""A toggle changes one role in one cell, judged by the rules that an activation uses."""

import os
import random
import re
from collections import Counter
from datetime import datetime, timedelta
from itertools import product

import pytest

from config.example_sites import example_names, example_plan
from config.refusals import Refusal
from policies.plan.call_changes import call_changes
from policies.plan.directives import directive_of, need_of
from policies.plan.editing.toggling import Toggle, toggled
from policies.plan.grid import locations_of
from policies.plan.reading import read_plan
from policies.plan.schema import ORDERS
from policies.plan.situation import Situation

TOGGLES = int(os.environ.get("TOCSIN_TEST_TOGGLES", "2"))  # for each example
TIMES = [datetime.fromisoformat("2026-01-09") + timedelta(hours=hour) for hour in (3, 7, 12, 19, 36)]
AWKWARD = """\
id: odd
title: Odd
stages: {a: A, b: B}
colours: {x: X, y: Y}
locations: {here: Here, there: There}
roles: {one: One, two: Two, three: Three}
callouts:
- &first
  when:  # why
    stage: &both [a, b]  # both
    hours: "18:00-06:00"
  roles:
  - one  # the first
  - two
  text: >  # folded
    Gate #2, "north"

- <<: *first
  when: {stage: *both, days: sat}
  need: 3
-
  roles: &all [one,  # again
    two, three]
  order: inform
- {when: {short: one, colour: x}, roles: three}  # aid
- &last {when: {location: here}, roles: *all, order: stand-by}
- *last
# the end"""


def calls(plan):
    found = {}
    for values in product(plan.stages, plan.colours or [""], locations_of(plan) or [""], plan.phases or [""]):
        matching = [rule for rule in plan.callouts if Situation(*values).matches(rule.when)]
        for at in TIMES:
            own = {}
            for rule in (rule for rule in matching if rule.when.holds_at(at)):
                for role in rule.roles:
                    own.setdefault((role, rule.when.short), []).append(rule)
            for (role, short), rules in own.items():
                found[role, *values, at, short] = directive_of(rules), need_of(plan, role, rules, 999)
    return found


def comments(text):
    return Counter(re.findall(r"(?<!\S)# .*", text))


def assert_exact(text, toggle):
    result = toggled(text, toggle)
    plans = read_plan(text), read_plan(result)
    before, after = map(calls, plans)

    def is_toggled(key):
        role, stage, colour, location, *_, short = key
        in_cell = (role, stage, colour) == (toggle.role, toggle.stage, toggle.colour)
        return in_cell and toggle.location in ("", location) and not (short and toggle.order)

    changed = {key for key in before | after if before.get(key) != after.get(key)}
    assert all(map(is_toggled, changed)), toggle
    assert {after[key][0].order for key in filter(is_toggled, after)} == {toggle.order} - {None}
    if toggle.order and (called := set(filter(is_toggled, before))):
        assert set(filter(is_toggled, after)) == called
    assert {change.role for change in call_changes(*plans)} == {key[0] for key in changed}
    assert comments(result) == comments(text)
    return result


@pytest.mark.parametrize("name", [*example_names(), "awkward"])
def test_a_toggle_changes_exactly_its_cell(name):
    text, chance = AWKWARD if name == "awkward" else example_plan(name).decode(), random.Random(name)
    original, plan = text, read_plan(text)
    for _ in range(TOGGLES * (5 if name == "awkward" else 1)):
        rule = chance.choice(plan.callouts)
        stage = chance.choice([*rule.when.stage * 5, *plan.stages])
        colour = chance.choice([*rule.when.colour * 5, *plan.colours] or [""])
        location = "" if plan.other_locations or chance.random() < 0.6 else chance.choice([*plan.locations, ""])
        toggle = Toggle(chance.choice(rule.roles), chance.choice([None, *ORDERS]), stage, colour, location)
        text = assert_exact(text if chance.random() < 0.6 else original, toggle)


def test_adding_a_call_and_taking_it_back_leaves_the_text_as_it_was():
    text = example_plan("town").decode()
    added = toggled(text, Toggle("driver", "go", "boat-launch"))
    assert "  - when: {stage: boat-launch}\n    roles: [driver]\n    go_to: Fire station\n" in added
    assert toggled(added, Toggle("driver", None, "boat-launch")) == text


@pytest.mark.parametrize(
    ("text", "toggle", "reason"),
    [
        (f"other_locations: yes\n{AWKWARD}", Toggle("one", None, "a", "x", "here"), "unlisted"),
        (AWKWARD, Toggle("four", None, "a", "x"), "Unknown role"),
        (AWKWARD, Toggle("one", None, "a"), "Unknown colour"),
        (AWKWARD.split("callouts")[0] + "callouts: [{roles: one}]", Toggle("two", "go", "a", "x"), "dash"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(text, toggle, reason):
    with pytest.raises(Refusal, match=reason):
        toggled(text, toggle)
