"""What `plan check` says of orders, days and hours, mutual aid, units and shifts."""

import pytest

from policies.plan.reading import check_plan

TOWN = """\
id: town
title: Town
stages: {low: L, high: H}
locations:
  quay: {label: Q, places: {muster: Gate 1, berth: Berth 4, station: Fire station}}
  sea: {label: S, places: {muster: Gate 2, station: Fire station}}
alarms_to: chief
roles: {chief: C, boat: B, day: D, night: N}
"""
DAY, NIGHT = "{when: {hours: 06:00-18:00}, roles: day}", "{when: {hours: 18:00-06:00}, roles: night}"
WEEKDAY = "{when: {days: mon-fri, hours: 06:00-18:00}, roles: day}"
BOAT = "{roles: boat}"


def check(rules, town):
    return check_plan(town + "callouts:\n" + "".join(f"  - {rule}\n" for rule in rules))


def warnings(*rules, town=TOWN):
    report = check(rules, town)
    assert report.errors == []
    return [f"{one.code}: {one.message}" for one in report.warnings if one.code != "role-never-called"]


def boat(keys):
    return TOWN.replace("boat: B", f"boat: {{label: B, {keys}}}")


@pytest.mark.parametrize(
    ("rule", "town", "code", "words"),
    [
        ("{roles: boat, need: {boat: 8}}", TOWN, "bad-value", "like {roles: [boat], need: 8}"),
        ("{roles: {boat: 8}}", TOWN, "bad-value", "like {roles: [boat], need: 8}"),
        ("{roles: [day, boat: 8]}", TOWN, "bad-value", "like {roles: [boat], need: 8}"),
        (BOAT, boat("need: {low: 8}"), "bad-value", "found the key 'low', but expected one number"),
        ("{roles: boat, need: 2, order: Inform}", TOWN, "bad-rule", "fill nothing"),
        (BOAT, TOWN + "units: {a: {label: A, roles: {boat: 4}}}\n", "bad-value", "own 'need' says how many"),
        (BOAT, TOWN + "colours: [green, red]\n", "bad-value", "an id and a label for each"),
        (BOAT, boat("hue: red"), "unknown-key", "shift, relief_notice"),
        ("boat", TOWN, "bad-value", "expected a rule, like"),
        ("{roles: boat, when: high}", TOWN, "bad-value", "conditions, like {stage:"),
        ("{roles: boat, text: {low: Wait}}", TOWN, "bad-value", "add a rule"),
        ("{roles: boat, order: go!}", TOWN, "bad-value", "Did you mean 'go'?"),
        ("{roles: boat, order: wait}", TOWN, "bad-value", "Allowed: inform, stand-by, go"),
        ("{roles: boat, go_to: no}", TOWN, "bad-value", "write none"),
        (f"{{roles: boat, text: {'a' * 161}}}", TOWN, "bad-value", "161 characters; the limit is 160"),
        ("{roles: boat, when: {days: weekend}}", TOWN, "bad-value", "like [sat, sun]"),
        ("{roles: boat, when: {days: sat, sun}}", TOWN, "unknown-key", "[brackets]"),
        ("{roles: boat, when: {days: []}}", TOWN, "bad-value", "empty"),
        ("{roles: boat, when: {hours: 18-06}}", TOWN, "bad-value", "like 18:00-06:00"),
        ("{roles: boat, when: {hours: {from: 18:00}}}", TOWN, "bad-value", "like 18:00-06:00"),
        ("{roles: boat, hours: 18:00-06:00}", TOWN, "unknown-key", "belongs in a call-out rule's 'when'"),
        (BOAT, boat("order: inform"), "unknown-key", "belongs in a call-out rule"),
        ("{roles: day, when: {short: baot}}", TOWN, "unknown-role", "Did you mean 'boat'?"),
        ("{roles: day, when: {short: }}", TOWN, "bad-value", "empty"),
        ("{roles: [boat], when: {short: boat}}", TOWN, "bad-rule", "its own aid"),
        (BOAT, boat("relief_notice: 1h"), "bad-shift", "needs a 'shift'"),
        (BOAT, boat("shift: 1h, relief_notice: 60m"), "bad-shift", "shorter than 'shift'"),
        (BOAT, TOWN + "units: {a: {label: A, roles: [baot]}}\n", "unknown-role", "Did you mean 'boat'?"),
        (
            BOAT,
            TOWN + "units: {a: {label: A, call_sign: Rescue 1}, b: {label: B, call_sign: RESCUE  1}}\n",
            "duplicate-name",
            "also the call sign of 'a'",
        ),
    ],
)
def test_an_error_says_how_to_write_it(rule, town, code, words):
    (error,) = check([rule], town).errors
    assert error.code == code
    assert words in error.message


@pytest.mark.parametrize(
    ("rules", "town", "code", "words"),
    [
        (["{roles: boat, order: stand-by, go_to: muster}"], TOWN, "muster-without-go", "is stand-by"),
        (["{roles: boat, order: inform, go_to: gate 1}"], TOWN, "muster-without-go", "is inform"),
        ([BOAT], TOWN.replace("boat: B", "boat: 8"), "number-as-label", "need: 8"),
        (["{roles: boat, go_to: brth}"], TOWN, "misspelt-place", "Did you mean 'berth'?"),
        (["{roles: boat, go_to: Muster}"], TOWN, "misspelt-place", "Did you mean 'muster'?"),
        (["{roles: boat, go_to: berth}"], TOWN, "missing-place", "not among the places of sea"),
        ([BOAT], TOWN + "first_report: {hazards: Hazards}\n", "first-report-not-sent", "send: yes"),
        ([BOAT], TOWN + "units: {a: {label: A, roles: boat}, b: {label: B, roles: boat}}\n", "shared-crew", "crews a"),
        (["{roles: [boat, chief]}"], boat("via: chief, shift: 8h"), "shift-not-kept", "calls no relief"),
        ([BOAT, "{when: {short: day}, roles: night}"], TOWN, "idle-aid", "day is never called"),
        (["{roles: day, order: inform}", "{when: {short: day}, roles: night}"], TOWN, "idle-aid", "only informed"),
        ([WEEKDAY, NIGHT], TOWN, "uncovered-hours", "Nobody is called at any stage (sat, sun 06:00-18:00)"),
        ([BOAT, WEEKDAY, NIGHT], TOWN, "uncovered-hours", "None of day, night is called at any stage (sat, sun 06:"),
        ([DAY, "{when: {stage: high}, roles: night}"], TOWN, "uncovered-hours", "at low (18:00-06:00)"),
        (
            [BOAT, "{when: {stage: low}, roles: day}", DAY],
            TOWN,
            "dropped-on-upgrade",
            "day is called at low but not at high (18:00-06:00)",
        ),
        (
            ["{when: {stage: low}, roles: boat}", "{roles: boat, order: stand-by}"],
            TOWN,
            "weaker-on-upgrade",
            "the order go at low but the order stand-by at high. An upgrade weakens nothing",
        ),
        ([BOAT, "{when: {stage: low}, roles: boat, need: 3}"], TOWN, "weaker-on-upgrade", "keep a need of 3"),
        (["{when: {stage: high}, roles: boat}", "{when: {short: boat}, roles: day}"], TOWN, "empty-cell", "at low"),
        (
            ["{when: {location: [quay, sea]}, roles: boat}"],
            TOWN + "other_locations: yes\n",
            "empty-cell",
            "(location anywhere unlisted)",
        ),
        (["{roles: day}", "{when: {short: day}, roles: boat}"], boat("via: chief"), "relay-not-called", "by chief"),
        (
            [BOAT],
            TOWN.replace("low: L, high: H", "low: {label: L, family: fire}, high: {label: H, family: Fire}"),
            "misspelt-family",
            "another family than 'fire'",
        ),
    ],
)
def test_a_warning_names_the_place_and_the_consequence(rules, town, code, words):
    (warning,) = warnings(*rules, town=town)
    assert warning.startswith(code)
    assert words in warning


@pytest.mark.parametrize(
    "rules",
    [
        [DAY, NIGHT],
        [WEEKDAY, NIGHT, "{when: {days: [sat, sun]}, roles: night}"],
        [BOAT, NIGHT, "{when: {days: [sat, sun]}, roles: night}"],
        [BOAT, "{when: {hours: 08:00-16:00}, roles: day}", "{when: {days: sun}, roles: night}"],
        [BOAT, "{when: {hours: 22:00-06:00}, roles: boat, need: 2}"],
        ["{roles: boat, order: stand-by, go_to: station}", "{when: {stage: high}, roles: boat, go_to: Station 2}"],
        ["{roles: boat, go_to: berth}", "{when: {location: sea}, roles: boat, go_to: none}"],
        [BOAT, "{when: {short: boat, stage: low}, roles: day}", "{when: {short: day}, roles: night}"],
    ],
)
def test_sound_patterns_raise_no_warning(rules):
    assert warnings(*rules) == []


def test_a_role_that_only_comes_as_aid_is_called_and_so_is_its_relay():
    rules = ["{roles: [day, night]}", "{when: {short: day}, roles: [boat, chief]}"]
    assert check(rules, boat("via: chief")).warnings == []


def test_an_upgrade_stays_within_its_family():
    stages = "low: {label: L, family: fire}, flood: {label: F, family: water}, high: {label: H, family: fire}"
    rules = (BOAT, "{when: {stage: low}, roles: day}", "{when: {stage: flood}, roles: night}")
    assert warnings(*rules, town=TOWN.replace("low: L, high: H", stages)) == [
        "dropped-on-upgrade: day is called at low but not at high"
    ]
