"""Duty in the terminal."""

from collections.abc import Iterable, Mapping

from console.cli.output.terminal import console, counted, plain, table
from console.views.duty import View
from rosters.wall_clock import shown


def print_duty(view: View, zones: Mapping[str, str]) -> None:
    if not view["roles"]:
        print("No role has a rotation, a calendar or an override")
    for role in view["roles"]:
        _print_role(role, zones.get(role["role"], "UTC"))
    if view["away"]:
        zone = next(iter(zones.values()), "UTC")
        rows = ((_names([one["person"]]), shown(one["until"].timestamp(), zone)) for one in view["away"])
        console().print(table(("Away", f"Until ({zone})"), rows))


def print_rota(view: View, zone: str) -> None:
    """The shifts and gaps that a file gives, and last its warnings, where they are seen."""
    rows = (
        (*(shown(period[edge].timestamp(), zone) for edge in ("from", "to")), _names(period.get("people", ())))
        for period in sorted(view["shifts"] + view["gaps"], key=lambda period: period["from"])
    )
    console().print(table((f"From ({zone})", "To", "On duty"), rows))
    for warning in view["warnings"]:
        console().print(plain(f"Warning: {warning}"))


def _print_role(role: View, zone: str) -> None:
    def span(period: View) -> list[str]:
        return [shown(period[edge].timestamp(), zone) for edge in ("from", "to")]

    lines = [f"{role['role']} ({zone}). On duty now: {_names(role['on_duty'])}"]
    for rotation in role["rotations"]:
        part = f", on for {rotation['on_for']}" if rotation["on_for"] else ""
        timing = f"{rotation['length']}{part} from {rotation['start']} {rotation['timezone']}"
        lines.append(f"Rotation of {timing}: {', '.join(map(_names, rotation['turns']))}")
    if calendar := role["calendar"]:
        lines.append(f"Calendar of {counted(calendar['shifts'], 'shift')}, read up to {calendar['until']:%Y-%m-%d}")
    for override in role["overrides"]:
        instead = f" for {_names([override['replaces']])}" if override["replaces"] else ""
        lines.append(
            f"Override {override['id']}: {_names([override['person']])}{instead}, {' to '.join(span(override))}"
        )
    rows = ((*span(period), _names(period["people"])) for period in role["periods"])
    console().print(plain("\n".join(lines)), table(("From", "To", "On duty"), rows), "")


def _names(people: Iterable[View]) -> str:
    return " + ".join(one["name"] or f"{one['id']} (left the roster)" for one in people) or "nobody"
