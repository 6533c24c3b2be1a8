import pytest

from policies.plan.findings import MAX_FINDINGS
from policies.plan.reading import check_plan
from tests.policies.plan.samples import SMALL, only_error, with_police

RADIO = "radio: {channels: {a: {kind: vhf, name: A}}, "


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("nead: 2", "unknown-key", "Did you mean 'need'?"),
        ("need: 0", "bad-value", "from 1 to"),
        ("need: two", "bad-value", "'two'"),
        ("within: 30", "bad-value", "30s for seconds or 30m for minutes"),
        ("within: 0s", "bad-value", "longer than zero"),
        ("within: whenever", "bad-value", "or 'any' for no limit"),
        ("within: [any]", "bad-value", "expected one duration"),
        ("concurrent: often", "bad-value", "yes or no"),
        ("check_in: 5m", "bad-value", "yes or no"),
        ("check-in: yes", "unknown-key", "Did you mean 'check_in'?"),
        ("covers: boat, police", "bad-value", "like [a, b]"),
        ("covers: [Boat]", "unknown-role", "Did you mean 'boat'?"),
        ("via: baot", "unknown-role", "Did you mean 'boat'?"),
        ("reports_to: x", "unknown-role", "Allowed: police, boat"),
        ("via: police", "circular", "itself"),
        ("escalation: defualt", "unknown-escalation", "Did you mean 'default'?"),
        ("radio: vhf-16", "unknown-radio-channel", "lists no radio channels"),
        ("duties: {alret: Go}", "unknown-stage", "Did you mean 'alert'?"),
        ("duties: {alert: [Note: go]}", "bad-value", "put quotes around"),
        ('duties: {alert: "a\\0"}', "bad-value", "control character"),
    ],
)
def test_an_error_in_a_role_names_the_role_and_line(line, code, words):
    error = only_error(with_police(line))
    assert (error.code, error.role, error.line) == (code, "police", 8)
    assert words in error.message


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("title: Again", "duplicate-key", "on line 2"),
        ("\tlanguage: is", "tab", "only spaces"),
        ("\xa0\xa0language: is", "syntax", "ordinary spaces"),
        ("language:\xa0is", "syntax", "ordinary spaces"),
        ("language: is: no", "syntax", "not valid YAML"),
        ("language: !!python/name:is is", "syntax", "tag"),
        ("messages: {headline: {{ stage }}}", "syntax", "quotes"),
        ("language: klingon", "bad-value", "Allowed: en, da, de"),
        ("timezone: Atlantic/Reykjavík", "bad-value", "Did you mean 'Atlantic/Reykjavik'?"),
        ("locations: {a/b: A}", "bad-value", "cannot be an id"),
        ("locations: {a: {label: Pier, north}}", "unknown-key", "after a comma"),
        ("locations: {a: {label: A, places: {muster: Pier, north}}}", "bad-value", "empty"),
        ("locations: {a: {label: A, position: [91, 0]}}", "bad-value", "latitude 91"),
        ("locations: {a: {label: A, position: [64,1, 21,9]}}", "bad-value", "decimal points"),
        ("locations: {a: }", "missing-key", "label"),
        ("locations: {quay: A, Quay: B}", "duplicate-name", "'quay'"),
        ("locations: {a: Höfn, b: HÖFN}", "duplicate-name", "'HÖFN' also names 'a'"),
        ("locations: {a: B, b: C}", "duplicate-name", "'b' also names 'a'"),
        ("  - {roles: polise}", "unknown-role", "Did you mean 'police'?"),
        ("  - {roles: boat, when: {colour: [red, gren]}}", "unknown-colour", "Did you mean 'green'?"),
        ("  - {roles: boat, when: {location: quay}}", "unknown-location", "lists no locations"),
        ("  - {roles: boat, when: {color: red}}", "unknown-key", "Did you mean 'colour'?"),
        ("  - {roles: boat, when: {stage: []}}", "bad-value", "empty"),
        ("escalations: {a: [{channels: sms}]}", "bad-step", "'wait'"),
        ("escalations: {a: [{channels: sms, wait: 0s}]}", "bad-step", "'wait'"),
        ("escalations: {a: [{channels: sms, wait: 1m, report_to: boat}]}", "bad-step", "two steps"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {wait: 1m}]}", "bad-step", "item 2"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {report_to: x}]}", "unknown-role", "'x'"),
        ("escalations: {a: [{channels: mail, wait: 1m}]}", "bad-value", "Did you mean 'email'?"),
        ("escalations: {a: [{channels: sms, wait: 1m, tier: 0}]}", "bad-value", "at least 1"),
        ("escalations: {a: [{report_to: boat}]}", "bad-ladder", "call nobody"),
        ("escalations: {a: []}", "bad-ladder", "call nobody"),
        ("escalations: {a: [{repeat: 1}, {channels: sms, wait: 1m}]}", "bad-step", "no step with channels above"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {repeat: 1, wait: 1m}]}", "bad-step", "a step of its own"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {repeat: 0}]}", "bad-value", "at least 1"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {repeat: 11}]}", "bad-value", "at most 10"),
        ("escalations: {a: [{channels: sms, wait: 1m}, {repeat: twice}]}", "bad-value", "whole number"),
        ("escalations: {a: [{channels: sms, wait: 1m}" + ", {repeat: 9}" * 3 + "]}", "bad-ladder", "over 200 steps"),
        ("alarms_to: polise", "unknown-role", "Did you mean 'police'?"),
        ("readiness: {tell: polise}", "unknown-role", "Did you mean 'police'?"),
        ("alarms_to: [police, boat]", "bad-value", "alarms_to"),
        ("confirm_within: 0s", "bad-value", "longer than zero"),
        ("confirm_within: 2", "bad-value", "2m for minutes"),
        ("cap: {rules: [{stage: alert, colour: red, wake: never}]}", "bad-value", "yes or no"),
        (RADIO + "initial: b}", "unknown-radio-channel", "'b'"),
        (RADIO + "patches: {p: {join: [a, b]}}}", "unknown-radio-channel", "'b'"),
        (RADIO + "patches: {p: {join: [a, a]}}}", "bad-value", "two different"),
        ("meetings: {m: {title: M}}", "bad-meeting", "exactly one"),
        ("meetings: {m: {title: M, at: 06:00, every: 1h}}", "bad-meeting", "exactly one"),
        ("meetings: {m: {title: M, at: 24:00}}", "bad-value", "HH:MM"),
        ("meetings: {m: {title: M, every: 1h, conference: yes}}", "bad-meeting", "needs 'roles'"),
        ("meetings: {m: {title: M, every: 1h, conference: True, roles: []}}", "bad-meeting", "needs 'roles'"),
        ("meetings: {m: {title: M, every: 1h, conference: perhaps}}", "bad-value", "yes or no"),
        ("radio: {channels: {a: {kind: air, name: A, fallback: b}}}", "unknown-radio-channel", "'b'"),
        ("status_calls: {s: {title: S, every: 2m, answer_within: 121s, roles: boat}}", "bad-status-call", "'every'"),
        ("status_calls: {s: {title: S, every: 0m, roles: boat}}", "bad-value", "longer than zero"),
    ],
)
def test_an_error_names_its_line_and_cause(line, code, words):
    error = only_error(f"{SMALL}{line}\n")
    assert (error.code, error.line) == (code, 11)
    assert words in error.message


@pytest.mark.parametrize(
    "line",
    [
        "status_calls: {s: {title: S, every: 2m, roles: boat}}",
        "status_calls: {s: {title: S, every: 2m, answer_within: 120s, roles: boat}}",
        "meetings: {m: {title: M, every: 1h, conference: no}}",
        "escalations: {a: [{channels: sms, wait: 1m}, {repeat: 9}, {repeat: 10}]}",
        "cap: {rules: [{stage: alert, colour: red, wake: no}]}",
    ],
)
def test_what_is_only_near_an_error_passes(line):
    assert check_plan(f"{SMALL}{line}\n").errors == []


def test_a_patch_names_each_unknown_channel():
    errors = check_plan(SMALL + RADIO + "patches: {p: {join: [b, c]}}}").errors
    assert [error.code for error in errors] == ["unknown-radio-channel"] * 2


def test_errors_of_every_kind_come_at_once_in_file_order():
    errors = check_plan(with_police("via: nobody") + "langauge: is\nid: again\n").errors
    assert [(e.line, e.code) for e in errors] == [(8, "unknown-role"), (12, "unknown-key"), (13, "duplicate-key")]


def test_a_circle_of_relays_is_one_error():
    source = with_police("via: boat").replace("Björgunarskip", "{label: Boat, via: police}")
    assert only_error(source).message == "roles > police > via: these roles name each other: police, boat"


def test_a_relayed_role_cannot_relay():
    source = with_police("via: boat").replace("Björgunarskip", "{label: Boat, via: guard}\n  guard: Coast guard")
    assert only_error(source).code == "bad-relay"


def test_a_flood_of_errors_is_cut_short():
    errors = check_plan(SMALL + "".join(f"key{n}: x\n" for n in range(300))).errors
    assert [error.code for error in errors] == ["unknown-key"] * MAX_FINDINGS + ["too-many-findings"]


def test_messages_carry_no_terminal_escapes():
    assert "\x1b" not in only_error(SMALL + '"\\e[2J": x').message
