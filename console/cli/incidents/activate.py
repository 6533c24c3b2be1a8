"""`tocsin activate`."""

from typing import Annotated, Any

import typer

from config.refusals import Invalid
from console.cli.incidents.client import Client
from console.cli.output.board import headline
from console.cli.output.previews import show_preview
from console.cli.output.terminal import AsJson, console, counted, plain, print_json
from console.cli.situation_options import (
    Choice,
    Location,
    OperatorText,
    Place,
    Position,
    Preview,
    Report,
    degrees,
    first_report,
    places,
)


def activate(
    stage: Annotated[str, typer.Option(help="An id or label from the plan.")],
    colour: Choice = None,
    location: Location = None,
    phase: Choice = None,
    text: OperatorText = None,
    live: Annotated[bool, typer.Option("--live", help="A real emergency.")] = False,
    drill: Annotated[bool, typer.Option("--drill", help="An exercise: every message is marked.")] = False,
    plan: Annotated[str | None, typer.Option(help="Not needed if only one is loaded.")] = None,
    position: Position = None,
    requested_by: Annotated[str | None, typer.Option(help="Who asked for the call-out.")] = None,
    report: Report = None,
    place: Place = None,
    preview: Preview = False,
    key: Annotated[str | None, typer.Option(help="Makes it safe for a script to repeat the command.")] = None,
    as_json: AsJson = False,
) -> None:
    """Start a call-out, through the daemon at TOCSIN_URL with TOCSIN_TOKEN."""
    if live == drill:
        raise Invalid("drill", "Give either --live or --drill; nothing was sent")
    client = Client()
    body: dict[str, Any] = {
        "plan": plan or client.only_plan(),
        "drill": drill,
        "stage": stage,
        "colour": colour,
        "location": location,
        "phase": phase,
        "text": text,
        "position": degrees(position) if position else None,
        "requested_by": requested_by,
        "first_report": first_report(report),
        "places": places(place) or None,
    }
    result = client.post("/incidents/preview", body) if preview else client.post("/incidents", body, key)
    if as_json:
        print_json(result)
        return
    out, people = console(), counted(result["people_total"], "person", "people")
    if preview:
        show_preview(result)
        out.print(f"Would call out {people} for {counted(len(result['roles']), 'role')}. Nothing was sent.")
    else:
        out.print(headline(result))
        if result["position_text"]:
            out.print(plain(f"Position: {result['position_text']}"))
        out.print(f"Calling out {people}. Follow it with: tocsin status -i {result['ref']} --watch")
    for alarm in result["alarms"]:
        out.print(plain(f"! {alarm['text']}", "bold red"))
