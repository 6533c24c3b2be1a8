"""Pydantic's complaints, put in a planner's words."""

import re
from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import ValidationError

from policies.plan.findings import Finding, Path, described, suggestion
from policies.plan.outline import Node
from policies.plan.schema import Callout, CalloutWhen, Plan, Role
from policies.plan.values import NEED_BY_RULE

_EXPECTED = {
    "string_type": "one piece of text (put quotes around text that holds a colon or starts with a bracket)",
    "tuple_type": "a list, written [a, b] or with '- ' before each item (put quotes around text that holds a colon)",
    "dict_type": "lines of the form 'name: value'",
    "model_type": "lines of the form 'key: value'",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_parsing_size": "a smaller number",
    "float_type": "a number",
    "float_parsing": "a number",
    "finite_number": "a number",
    "bool_type": "yes or no",
    "bool_parsing": "yes or no",
    "greater_than": "more than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than_equal": "at most {le:g}",
    "too_short": "at least one entry",
}
_HOMES = ((CalloutWhen, "a call-out rule's 'when'"), (Callout, "a call-out rule, beside 'roles'"), (Role, "a role"))


def schema_errors(outline: Node, failure: ValidationError) -> Iterator[Finding]:
    for error in failure.errors(include_url=False):
        path: Path = tuple(step for step in error["loc"] if step != "[key]")
        kind, given, context = error["type"], error["input"], error.get("ctx", {})
        if kind == "extra_forbidden":
            yield outline.error("unknown-key", path, _unknown_key(path, given))
        elif kind == "missing":
            yield outline.error("missing-key", path, "this is required, but is missing or empty")
        elif kind == "value_error":
            yield outline.error("bad-value", path, str(context["error"]))
        elif kind == "literal_error":
            advice = suggestion(str(given), re.findall(r"'([\w-]+)'", context["expected"]))
            yield outline.error("bad-value", path, f"{described(given)} is not allowed. {advice}")
        elif kind in ("too_long", "string_too_long") and isinstance(given, str):
            message = f"this has {len(given):,} characters; the limit is {context['max_length']}"
            yield outline.error("bad-value", path, message)
        elif kind in _EXPECTED:
            expected = _expected_at(path, given) or _EXPECTED[kind].format(**context)
            yield outline.error("bad-value", path, f"found {described(given)}, but expected {expected}")
        else:
            yield outline.error("bad-value", path, error["msg"])


def _expected_at(path: Path, given: object) -> str | None:
    """An example, at the places where planners often write another shape."""
    match path, given:
        case ("callouts", _, "roles", *_), dict():
            return f"only names, like [police, boat]. {NEED_BY_RULE}"
        case ("units", _, "roles", *_), dict():
            return "only names, like [officer, driver]. Each role's own 'need' says how many"
        case ("callouts", _, "when", "hours"), dict():
            return "a span of hours, like 18:00-06:00"
        case ("callouts", _, "text" | "go_to"), dict():
            return f"{_EXPECTED['string_type']}. For another {path[2]} at some stage or for some role, add a rule"
        case ("callouts", _), _:
            return "a rule, like {when: {stage: alert}, roles: [police, boat]}"
        case ("callouts", _, "when"), _:
            return "conditions, like {stage: alert, days: [sat, sun]}"
        case ("stages" | "colours" | "phases" | "locations" | "roles" | "units" | "first_report",), str() | [_, *_]:
            return "an id and a label for each, like {north: North, south: South}, or one to a line without '- '"
    return None


def _unknown_key(path: Path, value: object) -> str:
    key = str(path[-1])
    if path[0] in ("roles", "callouts") or "when" in path:
        for section, home in _HOMES:
            if key in section.model_fields:
                return f"unknown key here. It belongs in {home}"
    allowed = _keys_allowed(path[:-1])
    message = f"unknown key. {suggestion(key, allowed, most=len(allowed))}"
    # In {label: Police, capital}, YAML takes "capital" for a key with no value.
    advice = " (If this is text after a comma, put quotes around the whole text. A list needs [brackets].)"
    return message + advice if value == "" else message


def _keys_allowed(path: Path) -> list[str]:
    shape: Any = Plan
    for step in path:
        if get_origin(shape) is dict:
            shape = get_args(shape)[1]
        elif get_origin(shape) is tuple:
            shape = get_args(shape)[0]
        else:
            shape = shape.model_fields[step].annotation
    return list(shape.model_fields)
