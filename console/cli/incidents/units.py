"""`tocsin unit` and `tocsin tick`."""

from typing import Annotated

import typer

from console.cli.incidents.incident_client import IncidentClient
from console.cli.incidents.incident_option import IncidentOption

app = typer.Typer()

Size = Annotated[int | None, typer.Option(help="People aboard.")]


@app.command()
def check_in(
    call_sign: str,
    kind: Annotated[str, typer.Option(help="Needed for a unit that the plan lacks.")] = "",
    size: Size = None,
    label: str = "",
    incident: IncidentOption = None,
) -> None:
    """Check a unit in, whether or not the plan has it."""
    IncidentClient(incident).do("units", {"call_sign": call_sign, "kind": kind, "size": size, "label": label})


@app.command()
def status(
    unit: Annotated[str, typer.Argument(help="Its id, call sign or label.")],
    status: Annotated[str, typer.Argument(help="checked-in, en-route, on-scene, available or checked-out.")],
    size: Size = None,
    incident: IncidentOption = None,
) -> None:
    """Record a unit's status."""
    IncidentClient(incident).do("unit-statuses", {"unit": unit, "status": status, "size": size})


def tick(
    role: str,
    duty: Annotated[str, typer.Argument(help="Its words, as `tocsin status` shows them.")],
    undo: Annotated[bool, typer.Option("--undo", help="It is not done after all.")] = False,
    incident: IncidentOption = None,
) -> None:
    """Mark one of a role's duties as done."""
    IncidentClient(incident).do("duties", {"role": role, "duty": duty, "done": not undo})
