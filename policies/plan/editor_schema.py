"""The plan's JSON Schema for editors, derived from its models.

Pydantic's own schema describes a plan after reading. This one describes what is written, as an editor's YAML parser
types it: `06` is a number there, and `yes` text or a boolean.
"""

import re
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from policies.plan import values, week
from policies.plan.durations import PATTERN as DURATION_PATTERN
from policies.plan.key_descriptions import DESCRIPTIONS
from policies.plan.schema import ORDERS, Labelled, Plan, When
from policies.plan.schema.section import Section

Schema = dict[str, Any]

_SCALAR = ["string", "number", "boolean"]
_BOUNDS = {"ge": "minimum", "le": "maximum", "max_length": "maxLength"}


def editor_schema() -> Schema:
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "Tocsin plan", **_section(Plan)}


def _any_case(pattern: str) -> Schema:
    """JSON Schema's patterns have no flag for letter case. This one must hold no letter in a class or an escape."""
    either = re.sub("[a-z]", lambda letter: f"[{letter[0]}{letter[0].upper()}]", pattern)
    return {"type": "string", "pattern": f"^(?:{either})$"}


def _words(words: tuple[str, ...], also: str = "") -> Schema:
    """The list is what an editor offers, and the pattern what it accepts."""
    return {"anyOf": [{"enum": list(words)}, _any_case("|".join(filter(None, (*words, also))))]}


def _one_or_many(one: Schema) -> Schema:
    return {"anyOf": [one, {"type": "array", "items": one}]}


_DURATION = _any_case(DURATION_PATTERN) | {"minLength": 1, "examples": ["90s", "2m", "1h30m"]}
_NUMBER = {"type": ["number", "string"], "pattern": "^[0-9]+([.,][0-9]+)?$"}
_BOOLEAN = {"anyOf": [{"enum": [True, False, 0, 1]}, _words(("yes", "no"), "true|false|on|off|[01]|y|n|t|f")]}

# The types whose written form is not their form after reading.
_WRITTEN: list[tuple[Any, Schema]] = [
    (values.Id, {"type": _SCALAR, "pattern": r"^[^\s,/+#$?%]+$", "maxLength": 64}),
    (values.Duration, _DURATION),
    (values.Within, {"anyOf": [_DURATION, _words(("any",))]}),
    (
        values.Need,
        {"anyOf": [{"type": "integer", "minimum": 1, "maximum": values.MAX_NEED}, _words(("all",), "[0-9]+")]},
    ),
    (values.ClockTime, {"type": ["string", "number"], "pattern": f"^{values.CLOCK_TIME.pattern}$"}),
    (values.Megahertz, _NUMBER),
    (values.Position, {"type": ["string", "array"], "items": {"type": _SCALAR}, "minItems": 2, "maxItems": 2}),
    (values.LanguageCode, {"type": ["string", "boolean"]}),  # YAML 1.1 reads Norwegian's code as false
    (week.Weekdays, _one_or_many({"type": "string", "examples": ["mon-fri", *week.WEEKDAYS]})),
    (Annotated[str, values.ORDER_SPELLINGS], _words(ORDERS, "stand[ _]?by")),
]


def _section(model: type[Section]) -> Schema:
    hints, keys = get_type_hints(model, include_extras=True), {}
    described = {
        key: words for base in model.__mro__[::-1] for key, words in DESCRIPTIONS.get(base.__name__, {}).items()
    }
    required = [key for key, field in model.model_fields.items() if field.is_required()]
    for key in model.model_fields:
        written = _written(hints[key])
        may_be_empty = key not in required and not issubclass(model, When)
        keys[key] = {"description": described[key], **(_or_empty(written) if may_be_empty else written)}
    # An object's keywords do not apply to a scalar, so one schema serves for `id: Label` too.
    kinds = ["object", *_SCALAR] if issubclass(model, Labelled) else ["object"]
    return {"type": kinds, "properties": keys, "required": required, "additionalProperties": False}


def _or_empty(schema: Schema) -> Schema:
    if "anyOf" in schema:
        return schema | {"anyOf": [*schema["anyOf"], {"enum": [None, ""]}]}
    kinds = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
    return schema | {"type": [*kinds, "null"]}


def _written(annotation: Any) -> Schema:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _annotated(parts[0], parts[1:])
    if origin in (Union, UnionType):
        (only,) = (part for part in parts if part is not NoneType)
        return _written(only)
    if origin is Literal:
        return _words(parts)
    if origin is tuple:
        length = {} if ... in parts else {"minItems": len(parts), "maxItems": len(parts)}
        return {"type": "array", "items": _written(parts[0]), **length}
    if origin is dict:
        return {"type": "object", "propertyNames": _written(parts[0]), "additionalProperties": _entry(parts[1])}
    if issubclass(annotation, Section):
        return _section(annotation)
    plain: dict[type, Schema] = {
        str: {"type": _SCALAR},
        bool: _BOOLEAN,
        int: {"type": ["integer", "string"], "pattern": "^[0-9]+$"},
    }
    return plain[annotation]


def _entry(annotation: Any) -> Schema:
    written = _written(annotation)
    return _or_empty(written) if values.ONE_OR_MANY in get_args(annotation) else written


def _annotated(kind: Any, marks: tuple[Any, ...]) -> Schema:
    for known, schema in _WRITTEN:
        if all(mark in marks for mark in get_args(known)[1:]):
            return schema
    if values.ONE_OR_MANY in marks:
        return _one_or_many(_written(get_args(kind)[0]))
    limits = [limit for mark in marks for limit in getattr(mark, "metadata", ())]
    bounds = {word: getattr(limit, name) for limit in limits for name, word in _BOUNDS.items() if hasattr(limit, name)}
    return _written(kind) | bounds
