"""An incident's units and duties on a terminal."""

from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType

from console.cli.output.terminal import table

_REASONS = {"informed": "only informed", "released": "released", "not_called": "not called"}


def units_and_duties(incident: dict[str, Any]) -> Iterator[RenderableType]:
    if units := [unit for unit in incident["units"] if unit["involved"]]:
        rows = ((one["label"], one["call_sign"], one["kind"], _crew(one), _status(one)) for one in units)
        yield from ("", table(("Unit", "Call sign", "Kind", "Crew", "Status"), rows))
    if duties := [duty for duty in incident["duties"] if duty["current"]]:
        labels = {role["role"]: role["label"] for role in incident["roles"]}
        lines = ((labels[one["role"]], one["text"], f"✓ {one['done_by']}" if one["done"] else "no") for one in duties)
        yield from ("", table(("Role", "Duty", "Done"), lines))


def _crew(unit: dict[str, Any]) -> str:
    if unit["order"] == "stand-by":
        parts = ["‖ crew stands by"] if unit["crewed"] else ["not crewed", "only to stand by"]
    else:
        parts = ["✓ crewed" if unit["crewed"] else "not crewed"] if unit["roles"] else []
    for one in unit["lacking"]:
        parts.append(f"{one['label']} " + _REASONS.get(one["reason"], f"{one['have']}/{one['need']}"))
    if unit["size"] is not None:
        parts.append(f"{unit['size']} aboard")
    return ", ".join(parts)


def _status(unit: dict[str, Any]) -> str:
    if unit["committed_to"]:
        return f"! {unit['status_there'].replace('_', ' ')} for {unit['committed_to']}"
    if unit["left_for"]:
        return f"left for {unit['left_for']}"
    return "at the earlier location" if unit["displaced"] else (unit["status"] or "").replace("_", " ")
