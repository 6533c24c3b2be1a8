"""Nothing goes from the public interface of any release, and anything may be added."""

import json

import pytest

from tests.released.interface import FOLDER, SUFFIX, breaks, facts_of, read, written
from tests.released.survey import survey

RELEASES = sorted(FOLDER.glob(f"*{SUFFIX}"))
INCIDENTS = "/api/v1/incidents"
ACTIVATE = f"http POST {INCIDENTS}"
TEXT = {"type": "string"}


@pytest.fixture(scope="module")
def found():
    return survey()


@pytest.fixture(scope="module")
def facts(found):
    return facts_of(found)


def test_all_that_was_released_is_still_there(facts):
    assert RELEASES
    broken = [f"{file.name}: {one}" for file in RELEASES for one in breaks(read(file.read_text("utf-8")), facts)]
    assert not broken, "\n".join(broken)


def test_a_recording_loses_nothing(facts):
    assert read(written(facts)) == facts


class Draft:
    """A copy of the survey, with the parts that the tests below alter."""

    def __init__(self, found):
        self.found = found = json.loads(json.dumps(found, default=str))
        self.activate = found["openapi"]["paths"][INCIDENTS]["post"]
        self.request = self._model(self.activate["requestBody"])
        self.response = self._model(self.activate["responses"]["201"])
        self.settings, self.plan = found["settings"]["properties"], found["plan"]["properties"]
        self.alert, self.patch = found["schemas"]["alert"], found["schemas"]["in-patch"]
        self.export = found["commands"]["tocsin export"]

    def _model(self, message):
        name = message["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
        return self.found["openapi"]["components"]["schemas"][name]

    def flag(self, command, spelling):
        return next(one for one in self.found["commands"][f"tocsin {command}"] if spelling in one["spellings"])


def add(schema, name, field=TEXT, required=False):
    schema["properties"][name] = field
    if required:
        schema["required"].append(name)


def flag(spelling, required):
    return {"spellings": [spelling], "opposites": [], "required": required, "variable": None, "schema": TEXT}


BREAKING = {
    f"lost {ACTIVATE}: exists": lambda d: d.found["routes"].remove(f"POST {INCIDENTS}"),
    "lost http POST /webhooks/twilio/sms: exists": lambda d: d.found["routes"].remove("POST /webhooks/twilio/sms"),
    f"lost {ACTIVATE} body.stage: accepts string": lambda d: d.request["properties"].pop("stage"),
    f"lost {ACTIVATE} body.plan: accepts string": lambda d: add(d.request, "plan", {"enum": ["one"]}),
    f"gained {ACTIVATE} body.extra: required": lambda d: add(d.request, "extra", required=True),
    f"gained {ACTIVATE} body.text: required": lambda d: d.request["required"].append("text"),
    f"gained {ACTIVATE} body.plan: maxLength 3": lambda d: d.request["properties"]["plan"].update(maxLength=3),
    f"gained {ACTIVATE} query(extra): required": lambda d: d.activate.update(
        parameters=[{"in": "query", "name": "extra", "required": True, "schema": TEXT}]
    ),
    f"lost {ACTIVATE} response(201).ref: gives string": lambda d: d.response["properties"].pop("ref"),
    f"gained {ACTIVATE} response(201).ref: gives null": lambda d: add(d.response, "ref", {"type": ["string", "null"]}),
    f'lost {ACTIVATE} response(201).status: gives "active"': lambda d: add(d.response, "status", {"const": "other"}),
    "lost http GET /api/v1/roster/duty response(seen).away[].until: holds string": lambda d: d.found["replies"].update(
        {"GET /api/v1/roster/duty": {}}
    ),
    "lost cli tocsin bell: exists": lambda d: d.found["commands"].pop("tocsin bell"),
    "lost cli tocsin export --output: accepts string": lambda d: d.export.remove(d.flag("export", "--output")),
    "lost cli tocsin export -o: accepts string": lambda d: d.flag("export", "-o")["spellings"].remove("-o"),
    "gained cli tocsin export --extra: required": lambda d: d.export.append(flag("--extra", required=True)),
    "lost settings.region: accepts string": lambda d: d.settings.pop("region"),
    'lost settings.listen: default "127.0.0.1:8112"': lambda d: d.settings["listen"].update(default="127.0.0.1:80"),
    'lost plan.language: accepts "is"': lambda d: d.plan["language"]["enum"].remove("is"),
    "lost mqtt schema alert.role: gives string": lambda d: d.alert["properties"].pop("role"),
    "lost mqtt schema alert.role: always": lambda d: d.alert["required"].remove("role"),
    "gained mqtt schema in-patch.at: required": lambda d: d.patch["required"].append("at"),
    "lost mqtt topic bell: not retained": lambda d: d.found["published"].update(bell=True),
    "lost metric tocsin_ready: gauge": lambda d: d.found.update(metrics=d.found["metrics"].replace("_ready", "_set")),
    "lost template variable: has muster": lambda d: d.found["names"]["template variable"].remove("muster"),
}
HARMLESS = {
    "a route": lambda d: d.found["routes"].append("GET /extra"),
    "an optional field": lambda d: add(d.request, "extra"),
    "an optional section with a required field": lambda d: add(
        d.request, "extra", {"type": "object", "properties": {"name": TEXT}, "required": ["name"]}
    ),
    "a field no longer required": lambda d: d.request["required"].remove("stage"),
    "another type of input": lambda d: add(
        d.request, "drill", {"anyOf": [{"type": "boolean"}, TEXT | {"maxLength": 3}]}
    ),
    "a wider range": lambda d: d.settings["heartbeat_seconds"].update(minimum=0, maximum=10**9),
    "any text for a choice": lambda d: d.settings["log_level"].pop("enum"),
    "a field in a response": lambda d: add(d.response, "extra", required=True),
    "a value in a payload": lambda d: d.alert["properties"]["kind"]["enum"].append("extra"),
    "an optional flag": lambda d: d.export.append(flag("--extra", required=False)),
    "a short form of a required flag": lambda d: d.flag("activate", "--stage")["spellings"].append("-Z"),
    "a command with a required flag": lambda d: d.found["commands"].update({"tocsin extra": [flag("--x", True)]}),
}


def breaks_after(change, found, facts):
    change(draft := Draft(found))
    changed = facts_of(draft.found)
    assert changed != facts
    return breaks(facts, changed)


@pytest.mark.parametrize("complaint", BREAKING)
def test_it_catches(complaint, found, facts):
    assert complaint in breaks_after(BREAKING[complaint], found, facts)


@pytest.mark.parametrize("addition", HARMLESS)
def test_it_allows(addition, found, facts):
    assert breaks_after(HARMLESS[addition], found, facts) == []
