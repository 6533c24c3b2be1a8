"""Names in a plan: each one used must exist, and each must mean one thing.

These checks read the outline, not the typed plan, so that they also run on a plan that has other errors.
"""

from collections.abc import Iterator

from policies.plan.findings import Finding, listed, quoted, suggestion
from policies.plan.free_text import folded
from policies.plan.outline import Node
from policies.plan.schema import AXES
from policies.plan.values import is_id

_CONDITIONAL = ("callouts.*", "radio.patches.*", "meetings.*", "status_calls.*", "cap.levels.*")

# What is named, where it is defined, and where it is used.
_REFERENCES = (
    ("role", "roles", ("callouts.*.roles", "meetings.*.roles", "status_calls.*.roles", "radio.patches.*.by")),
    ("role", "roles", ("roles.*.via", "roles.*.covers", "roles.*.reports_to", "escalations.*.*.report_to")),
    ("role", "roles", ("tests.*.roles", "meetings.*.leader", "alarms_to", "callouts.*.when.short", "units.*.roles")),
    ("role", "roles", ("readiness.tell",)),
    ("radio channel", "radio.channels", ("roles.*.radio", "radio.initial", "radio.patches.*.join")),
    ("radio channel", "radio.channels", ("radio.channels.*.fallback",)),
    ("escalation", "escalations", ("roles.*.escalation",)),
    *((axis, f"{axis}s", tuple(f"{section}.when.{axis}" for section in _CONDITIONAL)) for axis in AXES),
    *((axis, f"{axis}s", (f"cap.rules.*.{axis}",)) for axis in AXES),
)
_LABELLED = ("stages", "colours", "phases", "locations", "roles", "units")
_UNLABELLED = ("escalations", "radio.channels", "radio.patches", "meetings", "status_calls", "tests")


def reference_errors(outline: Node) -> Iterator[Finding]:
    yield from _unknown_names(outline)
    yield from _unknown_duty_stages(outline)
    yield from _empty_conditions(outline)
    yield from _collisions(outline)
    yield from _shared_call_signs(outline)
    yield from _shared_unit_radios(outline)
    yield from _groups_of_relayed_roles(outline)
    yield from _circles(outline, "via")
    yield from _circles(outline, "reports_to")


def _unknown_names(outline: Node) -> Iterator[Finding]:
    for noun, section, uses in _REFERENCES:
        known = dict.fromkeys(str(path[-1]) for path, _ in outline.select(f"{section}.*"))
        if section == "escalations":
            known["default"] = None
        if _is_reported_already(outline, section):
            continue
        for use in uses:
            items = [(path, node) for path, node in outline.select(f"{use}.*") if isinstance(path[-1], int)]
            for path, node in outline.select(use) + items:
                if is_id(node.text) and node.text not in known:
                    advice = suggestion(node.text, known) if known else f"The plan lists no {noun}s"
                    code = f"unknown-{noun.replace(' ', '-')}"
                    yield outline.error(code, path, f"unknown {noun} {quoted(node.text)}. {advice}")


def _is_reported_already(outline: Node, section: str) -> bool:
    """Whether the section is misshapen, or required and absent. That is one error, and not one for each use."""
    if section in ("roles", "stages") and not outline[section].value:
        return True
    return any(node.value and not node.entries for _, node in outline.select(section))


def _unknown_duty_stages(outline: Node) -> Iterator[Finding]:
    stages = outline["stages"].entries
    for path, _ in outline.select("roles.*.duties.*"):
        stage = path[-1]
        if stages and isinstance(stage, str) and is_id(stage) and stage not in stages:
            yield outline.error("unknown-stage", path, f"unknown stage {quoted(stage)}. {suggestion(stage, stages)}")


def _empty_conditions(outline: Node) -> Iterator[Finding]:
    """Refuses an empty condition: `stage: []` reads as "never" but would act as "always"."""
    for section in _CONDITIONAL:
        for path, node in outline.select(f"{section}.when.*"):
            if path[-1] in AXES and not node.value:
                message = f"this is empty; name a {path[-1]}, or remove the key to match every one"
                yield outline.error("bad-value", path, message)
    for path, node in outline.select("callouts.*.when.*"):
        if path[-1] in ("days", "hours", "short") and not node.value:
            yield outline.error("bad-value", path, "this is empty; give a value, or remove the key")


def _shared_call_signs(outline: Node) -> Iterator[Finding]:
    owners: dict[str, str] = {}
    for key, unit in outline["units"].entries.items():
        sign = " ".join(unit["call_sign"].text.split())
        if sign and (owner := owners.setdefault(folded(sign), key)) != key:
            message = f"{quoted(sign)} is also the call sign of {quoted(owner)}, so a status could be of either"
            yield outline.error("duplicate-name", ("units", key, "call_sign"), message)


def _shared_unit_radios(outline: Node) -> Iterator[Finding]:
    owners: dict[str, str] = {}
    for key, unit in outline["units"].entries.items():
        issi = "".join(filter(str.isdigit, unit["issi"].text)).lstrip("0")
        if issi and (owner := owners.setdefault(issi, key)) != key:
            message = f"this is also the radio of {quoted(owner)}, so a status could be of either"
            yield outline.error("duplicate-name", ("units", key, "issi"), message)


def _groups_of_relayed_roles(outline: Node) -> Iterator[Finding]:
    for key, role in outline["roles"].entries.items():
        if role["via"].text and role["groups"].entries:
            yield outline.error("bad-relay", ("roles", key, "groups"), "a role with 'via' is sent no message")


def _collisions(outline: Node) -> Iterator[Finding]:
    for section in _LABELLED + _UNLABELLED:
        owners: dict[str, str] = {}
        for path, node in outline.select(f"{section}.*"):
            if not isinstance(key := path[-1], str):
                continue
            label = " ".join((node.text or node["label"].text).split()) if section in _LABELLED else ""
            for name in filter(None, (key, label)):
                if (owner := owners.setdefault(folded(name), key)) != key:
                    message = f"{quoted(name)} also names {quoted(owner)}; ids and labels must differ by more than case"
                    yield outline.error("duplicate-name", path, message)
                    break


def _circles(outline: Node, key: str) -> Iterator[Finding]:
    leads_to = {role: node[key].text for role, node in outline["roles"].entries.items() if node[key].text}
    while leads_to:
        role = next(iter(leads_to))
        trail = []
        while role in leads_to:
            trail.append(role)
            role = leads_to.pop(role)
        if role in trail:
            circle = trail[trail.index(role) :]
            message = f"these roles name each other: {listed(circle)}" if circle[1:] else "a role cannot name itself"
            yield outline.error("circular", ("roles", role, key), message)
