from policies.plan.reading import check_plan

AXES = """\
id: gaps
title: Gaps
stages: {low: L, high: H}
colours: {green: G, red: R}
phases: {first: F, long: Extended}
locations: {quay: Q, pier: P, sea: S}
alarms_to: base
"""


def warnings(*rules, roles="boat: Vessel", base="{roles: base}", axes=AXES):
    callouts = "".join(f"  - {rule}\n" for rule in (base, *rules))
    report = check_plan(f"{axes}roles: {{base: B, {roles}}}\ncallouts:\n{callouts}")
    assert report.errors == []
    return [(warning.code, warning.message) for warning in report.warnings]


def test_a_role_that_only_joins_as_things_worsen_is_no_gap():
    assert warnings("{when: {stage: high, phase: long}, roles: boat}", "{when: {location: sea}, roles: boat}") == []


def test_one_warning_names_every_cell_below_the_gap():
    assert warnings("{when: {stage: low}, roles: boat}", "{when: {colour: green}, roles: boat}") == [
        ("dropped-on-upgrade", "boat is called at low/red, high/green but not at high/red")
    ]


def test_a_gap_at_some_locations_and_phases_is_one_warning_that_names_them():
    assert warnings("{when: {stage: low, phase: long}, roles: boat}", "{when: {location: sea}, roles: boat}") == [
        ("dropped-on-upgrade", "boat is called at low but not at high (location quay, pier; phase long)")
    ]


def test_a_role_dropped_by_a_later_phase():
    assert warnings("{when: {phase: first}, roles: boat}") == [
        ("dropped-on-upgrade", "boat is called at first but not at long")
    ]


def test_a_covering_role_excuses_a_gap_only_where_it_is_called():
    roles = "boat: Vessel, fleet: {label: All vessels, covers: boat}"
    rules = ("{when: {stage: low}, roles: boat}", "{when: {stage: high, colour: red}, roles: fleet}")
    assert warnings(*rules, roles=roles) == [
        ("dropped-on-upgrade", "boat is called at low/green but not at high/green")
    ]


def test_a_role_in_no_rule_unless_ladders_report_to_it():
    assert warnings() == [("role-never-called", "boat is in no call-out rule, so it is never called")]
    assert warnings(axes=AXES + "escalations: {default: [{channels: sms, wait: 1m}, {report_to: boat}]}\n") == []


def test_a_role_in_no_rule_may_be_there_to_be_woken():
    assert warnings(axes=AXES.replace("alarms_to: base", "alarms_to: boat")) == []


def test_a_plan_in_which_nobody_would_be_woken():
    unwatched = AXES.replace("alarms_to: base\n", "")
    ((code, message),) = warnings("{roles: boat}", axes=unwatched)
    assert code == "nobody-to-wake"
    assert "alarms_to" in message
    ladder = "escalations: {other: [{channels: sms, wait: 1m}, {report_to: base}]}\n"
    assert warnings("{roles: boat}", axes=unwatched + ladder) == []


def test_a_cell_that_calls_nobody():
    assert warnings("{when: {location: [sea, pier]}, roles: boat}", base="{when: {stage: high}, roles: base}") == [
        ("empty-cell", "Nobody is called at low (location quay)")
    ]


def test_a_relayed_role_called_without_its_relay():
    rules = ("{roles: agency}", "{when: {stage: high}, roles: boat}")
    assert warnings(*rules, roles="boat: Vessel, agency: {label: A, via: boat}") == [
        ("relay-not-called", "agency is notified by boat, which is not called at low")
    ]


def big_axes(size):
    options = "{" + ", ".join(f"v{n}: V{n}" for n in range(size)) + "}"
    axes = f"stages: {options}\ncolours: {options}\nphases: {options}\nlocations: {options}\n"
    return f"id: big\ntitle: Big\nalarms_to: base\n{axes}"


def test_axes_that_a_role_ignores_cost_nothing():
    assert warnings("{when: {stage: v0}, roles: boat}", axes=big_axes(130)) == [
        ("dropped-on-upgrade", "boat is called at v0 but not at v1")
    ]


def test_a_search_too_large_to_finish_says_so():
    rules = ("{when: {stage: v0, colour: v0, phase: v0}, roles: boat}", "{roles: boat}")
    assert [code for code, _ in warnings(*rules, axes=big_axes(130))] == ["too-many-cells"]
