"""How a command is told which incident it concerns: by `--incident`, which some also take as an argument."""

from typing import Annotated

import typer

from config.refusals import Invalid

IncidentOption = Annotated[
    str | None, typer.Option("--incident", "-i", metavar="REF", help="Its ref or id; not needed if only one is active.")
]
IncidentArgument = Annotated[str | None, typer.Argument(metavar="[REF]", help="The same as --incident.")]


def chosen_incident(option: str | None, argument: str | None) -> str | None:
    """Two different names are refused, since acting on the wrong incident could stand down a real one."""
    if option is not None and argument is not None and option.casefold() != argument.casefold():
        raise Invalid("incident", f"Name the incident once, not as both {argument!r} and --incident {option!r}")
    return argument if option is None else option
