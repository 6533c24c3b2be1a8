"""The public interface as facts, each a place and a claim about it, and which changes to them break a user.

`python -m tests.released.interface NAME` records a release. Never rewrite the recording of an earlier one.
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from tests.released.survey import survey

FOLDER = Path(__file__).parent
SUFFIX = ".interface.txt"
# The types that each bound applies to.
BOUNDS = {
    **dict.fromkeys(("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"), ("integer", "number")),
    **dict.fromkeys(("minLength", "maxLength"), ("string",)),
    **dict.fromkeys(("minItems", "maxItems"), ("array",)),
    **dict.fromkeys(("minProperties", "maxProperties"), ("object",)),
}
_TYPES = {"any", "array", "boolean", "integer", "null", "number", "object", "string"}


def facts_of(found):
    """The claims about each place, from a survey."""
    parts = (_http, _commands, _files, _mqtt, _metrics, _names)
    facts = defaultdict(set)
    for place, claim in (fact for part in parts for fact in part(found)):
        facts[place].add(claim)
    return dict(facts)


def _http(found):
    for route in found["routes"]:
        yield _route(route), "exists"
    for route, reply in found["replies"].items():
        yield from _sample(f"{_route(route)} response(seen)", reply)
    for name in ("openapi", "pages"):
        for path, operations in found[name]["paths"].items():
            for method, operation in operations.items():
                route = _route(f"{method.upper()} {path}")
                yield from _request(route, path, operation, found[name])
                if name == "openapi":
                    yield from _responses(route, operation, found[name])


def _route(route):
    """The name of a path's parameter is never sent."""
    return "http " + re.sub(r"\{\w+\}", "{}", route)


def _request(route, path, operation, document):
    for one in operation.get("parameters", ()):
        in_path = one["in"] == "path"
        name = re.findall(r"\{(\w+)\}", path).index(one["name"]) + 1 if in_path else one["name"]
        place = f"{route} {one['in']}({name})"
        yield from _never_null(_input(place, one["schema"], document))
        if one.get("required") and not in_path:
            yield place, "required"
    body = operation.get("requestBody", {})
    if body.get("required"):
        yield f"{route} body", "required"
    for media_type, content in body.get("content", {}).items():
        yield f"{route} body", f"as {media_type}"
        if media_type.endswith("json"):
            yield from _input(f"{route} body", content.get("schema", {}), document)


def _responses(route, operation, document):
    for status, response in operation["responses"].items():
        place = f"{route} response({status})"
        yield place, "exists"
        for media_type, content in response.get("content", {}).items():
            yield place, f"as {media_type}"
            if media_type.endswith("json"):
                yield from _output(place, content.get("schema", {}), document)


def _sample(place, value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _sample(f"{place}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _sample(f"{place}[]", inner)
    elif value is not None:
        yield place, f"holds {_type_of(_json(value))}"


def _commands(found):
    for command, parameters in found["commands"].items():
        yield f"cli {command}", "exists"
        for one in parameters:
            for spelling in one["spellings"]:
                place = f"cli {command} {spelling}"
                # A list's items count as the flag's own values, so that a flag may become repeatable.
                for _, claim in _never_null(_input(place, one["schema"], one["schema"])):
                    yield place, claim
                yield from ((place, f"also {other}") for other in one["spellings"] if other != spelling)
                yield from ((place, f"opposite {other}") for other in one["opposites"])
                if one["required"]:
                    yield place, "required"
                if one["variable"]:
                    yield place, f"from {one['variable']}"


def _files(found):
    for name in ("settings", "plan"):
        yield from _never_null(_input(name, found[name], found[name]))


def _mqtt(found):
    for topic, retained in found["published"].items():
        yield f"mqtt topic {topic}", "retained" if retained else "not retained"
    for topic, schema in found["subscribed"].items():
        yield from _input(f"mqtt topic {topic}", schema, schema)
    for name, schema in found["schemas"].items():
        place = f"mqtt schema {name}"
        if name.startswith("in-"):
            yield from _input(place, schema, schema)
        else:
            yield from _output(place, schema, schema, trust_required=True)


def _metrics(found):
    for family in text_string_to_metric_families(found["metrics"]):
        for sample in family.samples if family.name.startswith("tocsin_") else ():
            yield f"metric {sample.name}", family.type
            yield from ((f"metric {sample.name}", f"label {key}={value}") for key, value in sample.labels.items())


def _names(found):
    for kind, names in (found["names"] | {"roster column": found["columns"]}).items():
        yield from ((kind, f"has {name}") for name in names)


def _never_null(facts):
    """Only JSON can say null. Elsewhere it is the code's word for something left out."""
    return (fact for fact in facts if fact[1] != "accepts null")


def _input(root, schema, document):
    for place, branches, required in _walk(root, [schema], document):
        if required:
            yield place, "required"
        for branch in branches:
            yield from ((place, f"accepts {what}") for what in _values(branch) or _types(branch))
            yield from ((place, f"{bound} {_json(branch[bound])}") for bound in BOUNDS if bound in branch)
            # A section's default would list keys that are added later, and each key gives its own anyway.
            if "default" in branch and not re.match(r"\[?\{", default := _json(branch["default"])):
                yield place, f"default {default}"


def _output(root, schema, document, trust_required=False):
    """A model's field stops being `required` when it gains a default, though it is sent as before."""
    for place, branches, required in _walk(root, [schema], document):
        if required and trust_required:
            yield place, "always"
        for branch in branches:
            yield from ((place, f"gives {what}") for what in (*_types(branch), *_values(branch)))


def _walk(place, schemas, document, required=False, above=()):
    """Each place in a schema, with the alternatives that may stand there."""
    branches = [branch for schema in schemas for branch in _branches(schema, document)]
    yield place, branches, required
    if branches in above:  # it holds itself
        return
    below = defaultdict(list)
    for branch in branches:
        for name, schema in branch.get("properties", {}).items():
            below[f".{name}"].append(schema)
        for step, keyword in ((".*", "additionalProperties"), (".<key>", "propertyNames"), ("[]", "items")):
            if isinstance(branch.get(keyword), dict):
                below[step].append(branch[keyword])
        for schema in (*branch.get("prefixItems", ()), *branch.get("patternProperties", {}).values()):
            below["[]" if "prefixItems" in branch else ".*"].append(schema)
    objects = [branch for branch in branches if "object" in _types(branch)]
    for step, inner in below.items():
        in_all = bool(objects) and all(step[1:] in branch.get("required", ()) for branch in objects)
        yield from _walk(place + step, inner, document, in_all, (*above, branches))


def _branches(schema, document):
    rest = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf", "oneOf")}
    if "$ref" in schema:
        target = document
        for key in schema["$ref"].split("/")[1:]:
            target = target[key]
        return _branches(target | rest, document)
    if "type" not in schema and (alternatives := schema.get("anyOf") or schema.get("oneOf")):
        return [branch for one in alternatives for branch in _branches(rest | one, document)]
    return [schema]


def _values(schema):
    return [_json(value) for value in ([schema["const"]] if "const" in schema else schema.get("enum", ()))]


def _types(schema):
    named = schema.get("type") or [_type_of(value) for value in _values(schema)] or "any"
    return [named] if isinstance(named, str) else named


def _type_of(value):
    names = {str: "string", bool: "boolean", int: "integer", float: "number", type(None): "null"}
    return names[type(json.loads(value))]


def _json(value):
    whole = isinstance(value, float) and value.is_integer()
    return json.dumps(int(value) if whole else value, ensure_ascii=False, default=str)


def breaks(old, new):
    """What a user of the old interface would trip over in the new one."""
    lost = (
        f"lost {place}: {claim}"
        for place, claims in old.items()
        for claim in claims - new.get(place, set())
        if not _can_go(place, claim, new)
    )
    gained = (
        f"gained {place}: {claim}"
        for place, claims in new.items()
        for claim in claims - old.get(place, set())
        if _restricts(place, claim, old, new)
    )
    return sorted((*lost, *gained))


def _can_go(place, claim, new):
    word, _, what = claim.partition(" ")
    now = new.get(place, set())
    if word == "accepts":
        kind = what if what in _TYPES else _type_of(what)
        wider = {"any", kind, "number" if kind == "integer" else kind}
        return any(f"accepts {one}" in now for one in wider)
    if claim in ("gives null", "gives any"):
        return bool(now)
    return word == "required" or word in BOUNDS


def _restricts(place, claim, old, new):
    word, _, what = claim.partition(" ")
    before = old.get(place, set())
    if word == "required":
        # What is itself new may require what it likes, and a flag may gain another spelling.
        parent = re.sub(r"[ .][^ .]+$", "", place)
        others = (one.removeprefix("also ") for one in new[place] if one.startswith("also "))
        was_required = any("required" in old.get(f"{parent} {other}", ()) for other in others)
        return bool(old.get(parent, set()) & {"exists", "accepts object"}) and not was_required
    if word in BOUNDS:
        sign = 1 if "max" in word.lower() else -1
        earlier = [sign * float(one.split()[1]) for one in before if one.startswith(f"{word} ")]
        applies = any(f"accepts {kind}" in before for kind in BOUNDS[word])
        return applies and (not earlier or sign * float(what) < min(earlier))
    # A reader can skip a new field or value, but not a new type, such as null, in a field that it reads.
    typed = any(one.startswith("gives ") for one in before) and "gives any" not in before
    return word == "gives" and what in _TYPES and typed


def written(facts):
    """A fact to a line. Many routes return the same thing, which is spelt out only for the first."""
    groups, first, lines = defaultdict(set), {}, []
    for place, claims in facts.items():
        root = match[0] if (match := re.match(r".* response\(\w+\)", place)) else place
        groups[root] |= {f"{place.removeprefix(root)}: {claim}" for claim in claims}
    for root, tails in sorted(groups.items()):
        model = first.setdefault(frozenset(tails), root) if " response(" in root and len(tails) > 3 else root
        lines += [root + tail for tail in tails] if model == root else [f"{root}: like {model}"]
    return "".join(f"{line}\n" for line in sorted(lines))


def read(text):
    facts, copies = defaultdict(set), {}
    for place, claim in (line.split(": ", 1) for line in text.splitlines()):
        if claim.startswith("like "):
            copies[place] = claim.removeprefix("like ")
        else:
            facts[place].add(claim)
    return dict(facts) | {
        root + place.removeprefix(model): set(claims)
        for root, model in copies.items()
        for place, claims in facts.items()
        if place.startswith(model)
    }


if __name__ == "__main__":
    recording = written(facts_of(survey()))
    with (FOLDER / f"{sys.argv[1]}{SUFFIX}").open("x", encoding="utf-8") as file:
        file.write(recording)
