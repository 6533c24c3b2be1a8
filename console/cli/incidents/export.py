"""`tocsin export`: a form, the diary or the after-action report."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from config.refusals import Invalid, NotFound
from console.cli.incidents.client import Client, segment
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident

_SUFFIXES = {".html": "html", ".htm": "html", ".csv": "csv", ".json": "json"}


def export(
    form: Annotated[str, typer.Argument(help="203, 205, 205a, 207, 211, 214, 215, 230, diary or report.")],
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    wanted: Annotated[
        Literal["html", "csv", "json"] | None,
        typer.Option("--format", help="As the file's name says, or html. Only the report comes as json."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Or standard output.")] = None,
) -> None:
    """Write a form as a page to print, which stands alone, or as CSV.

    If no incident is named or active, the latest one is used.
    """
    suffix = output.suffix.lower() if output else ""
    if suffix and suffix not in _SUFFIXES and not wanted:
        advice = "For a PDF, print the HTML from a browser"
        raise Invalid("output", f"Tocsin writes no {suffix} files. {advice}", _SUFFIXES)
    client = Client()
    path = f"{_path_of(client, chosen_incident(incident, ref))}/forms/{segment(form)}"
    content = client.request("GET", f"{path}?format={wanted or _SUFFIXES.get(suffix, 'html')}")
    if output:
        output.write_bytes(content)
        print(f"Wrote {output}", file=sys.stderr)
    else:
        sys.stdout.buffer.write(content)


def _path_of(client: Client, incident: str | None) -> str:
    """Falls back on the latest incident, since the report is mostly wanted just after the stand-down."""
    try:
        return client.path_of(incident)
    except NotFound:
        for latest in client.get("/incidents?limit=1")["incidents"]:
            return client.path_of(latest["id"])
        raise NotFound("There has been no incident") from None
