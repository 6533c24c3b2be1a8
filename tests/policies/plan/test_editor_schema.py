import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

from config.example_sites import example_names, example_plan
from policies.plan.editor_schema import editor_schema
from policies.plan.key_descriptions import DESCRIPTIONS
from policies.plan.reading import check_plan
from policies.plan.schema.section import Section

VALIDATOR = Draft7Validator(editor_schema())
SMALL = {"id": "p", "title": "P", "stages": "{a: A}", "roles": "{boat: Boat}", "callouts": "[{roles: boat}]"}


def faults(source):
    return [error.message for error in VALIDATOR.iter_errors(YAML(typ="safe").load(source))]


def plan_with(line):
    return "".join(f"{key}: {value}\n" for key, value in SMALL.items() if not line.startswith(f"{key}:")) + line


def keys_below(model):
    for child in model.__subclasses__():
        yield from ((child.__name__, key) for key in child.__annotations__ if key in child.model_fields)
        yield from keys_below(child)


def test_it_is_a_schema_and_describes_exactly_the_models_keys():
    Draft7Validator.check_schema(editor_schema())
    assert {(model, key) for model, keys in DESCRIPTIONS.items() for key in keys} == set(keys_below(Section))


@pytest.mark.parametrize("name", example_names())
def test_the_examples_are_valid(name):
    assert faults(example_plan(name)) == []


@pytest.mark.parametrize(
    "line",
    [
        "title: 112",
        "language: no",
        "phases: {1: 06, 2: {label: true}}",
        "other_locations: Yes",
        "other_locations: true",
        "radio:",
        "confirm_within: 1 Hour 30 min",
        "roles: {boat: {label: B, need: ALL, within: any, via: ~, duties: {a: Go}, groups: {radio: 2749001}}}",
        "roles: {boat: {label: B, need: '3', within: 1.5h}}",
        "callouts: [{roles: [boat], order: Standby, when: {days: mon-fri, hours: 18:00-06:00}}]",
        "locations: {x: {label: X, position: [64.1, -21.9]}, y: {label: Y, position: 64 09.0N 021 51.0W}}",
        "meetings: {m: {title: M, at: [06:30, 7.15], channels: SMS}}",
        "radio: {channels: {16: {kind: VHF, name: 16, mhz: '156,8'}}}",
    ],
)
def test_short_forms_pass_as_they_do_in_the_check(line):
    assert (check_plan(plan_with(line)).errors, faults(plan_with(line))) == ([], [])


@pytest.mark.parametrize(
    "line",
    [
        "colors: {red: RED}",
        "title:",
        "stages: [a, b]",
        "confirm_within: 120",
        "confirm_within: soon",
        "other_locations: maybe",
        "roles: {boat: {label: B, nead: 2}}",
        "roles: {boat: {need: 2}}",
        "roles: {boat: {label: B, need: 0}}",
        "roles: {boat: B, coast guard: C}",
        "callouts: [{roles: 'boat, boat'}]",
        "callouts: [{roles: boat, order: run}]",
        "callouts: [{roles: boat, when: {stage: ~}}]",
        "callouts: [{roles: boat, when: {color: red}}]",
        f"callouts: [{{roles: boat, text: {'x' * 161}}}]",
        "escalations: {default: [{channels: fax, wait: 1m}]}",
        "meetings: {m: {title: M, at: '25:00'}}",
        "sms: {max_segments: 11}",
    ],
)
def test_mistakes_are_flagged_as_they_are_by_the_check(line):
    assert check_plan(plan_with(line)).errors
    assert faults(plan_with(line))
