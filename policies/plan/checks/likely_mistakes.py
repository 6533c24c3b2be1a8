"""Warnings of single entries that are valid, but will not do what their author most likely meant."""

import re
from collections.abc import Iterable, Iterator

from policies.plan.directives import NOWHERE
from policies.plan.findings import Finding, nearest, quoted
from policies.plan.free_text import folded
from policies.plan.outline import Node
from policies.plan.schema import MUSTER, Plan

MISSPELT_LIKENESS = 0.75


def mistake_warnings(plan: Plan, outline: Node) -> Iterator[Finding]:
    yield from _places(plan, outline)
    yield from _families(plan, outline)
    yield from _crews(plan, outline)
    if plan.first_report and not any(field.send for field in plan.first_report.values()):
        message = "no field is sent to those who are called. Mark what they need, like {label: Hazards, send: yes}"
        yield outline.error("first-report-not-sent", ("first_report",), message)
    for key, role in plan.roles.items():
        if re.fullmatch("[0-9]{1,2}", role.label) and role.label not in key:
            message = (
                f"{role.label} is taken as this role's label. For a need, write {{label: ..., need: {role.label}}}"
            )
            yield outline.error("number-as-label", ("roles", key), message)
        if role.via and role.shift:
            message = f"this role is notified by {role.via}, so Tocsin knows none of its people and calls no relief"
            yield outline.error("shift-not-kept", ("roles", key, "shift"), message)


def _places(plan: Plan, outline: Node) -> Iterator[Finding]:
    musters = {folded(one.places.get(MUSTER, MUSTER)) for one in plan.locations.values()} | {MUSTER}
    for number, rule in enumerate(plan.callouts):
        if not rule.go_to or rule.go_to.casefold() == NOWHERE:
            continue
        path, is_key = ("callouts", number, "go_to"), rule.go_to in plan.place_keys
        if rule.order != "go" and (rule.go_to == MUSTER if is_key else folded(rule.go_to) in musters):
            message = f"the order is {rule.order}, but naming the muster draws people to the scene. Remove go_to"
            yield outline.error("muster-without-go", path, f"{message}, or name where they wait")
        elif not is_key and (meant := _misspelt(rule.go_to, (*plan.place_keys, NOWHERE))):
            message = f"{quoted(rule.go_to)} is not a key of any location's places, so it is sent as it is written"
            yield outline.error("misspelt-place", path, f"{message}. Did you mean {quoted(meant)}?")


def _families(plan: Plan, outline: Node) -> Iterator[Finding]:
    earlier: dict[str, None] = {}
    for key, stage in plan.stages.items():
        if stage.family not in earlier and (meant := _misspelt(stage.family, earlier)):
            message = f"{quoted(stage.family)} is another family than {quoted(meant)}, so no change between them is"
            yield outline.error("misspelt-family", ("stages", key, "family"), f"{message} an upgrade")
        earlier[stage.family] = None


def _crews(plan: Plan, outline: Node) -> Iterator[Finding]:
    unit_of: dict[str, str] = {}
    for key, unit in plan.units.items():
        for role in unit.roles:
            if (other := unit_of.setdefault(role, key)) != key:
                message = f"{role} also crews {other}, so the same people would make both look crewed"
                yield outline.error("shared-crew", ("units", key, "roles"), message)


def _misspelt(name: str, known: Iterable[str]) -> str | None:
    """Returns the known name that this may be a slip for. `Station 2` beside `station` is meant as written."""

    def shape(text: str) -> tuple[int, list[str]]:
        return len(re.split("[ _-]", text)), re.findall("[0-9]+", text)

    return nearest(name, (one for one in known if shape(one) == shape(name)), MISSPELT_LIKENESS)
