"""`tocsin change` and `tocsin stand-down`."""

from typing import Annotated

import typer

from config.refusals import Invalid
from console.cli.incidents.client import Client
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.output.board import show_result
from console.cli.output.previews import show_change_preview
from console.cli.output.terminal import AsJson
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


def change(
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    stage: Choice = None,
    colour: Choice = None,
    location: Location = None,
    phase: Choice = None,
    text: OperatorText = None,
    position: Position = None,
    report: Report = None,
    place: Place = None,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Change an incident. New roles are called, the rest are updated, and an upgrade releases nobody.

    An empty --report takes that field back, and an empty --place puts it back where the plan has it.
    """
    axes = {"stage": stage, "colour": colour, "location": location, "phase": phase}
    merged = {"first_report": first_report(report) or None, "places": places(place) or None}
    body = {**axes, "text": text, "position": degrees(position) if position else None, **merged}
    if all(value is None for value in body.values()):
        options = "--stage, --colour, --location, --phase, --text, --position, --report or --place"
        raise Invalid("change", f"Say what changes: {options}")
    client = Client()
    path = client.path_of(chosen_incident(incident, ref))
    result = client.post(path + ("/changes/preview" if preview else "/changes"), body)
    if preview and not as_json:
        show_change_preview(result)
    else:
        show_result(result, as_json)


def stand_down(
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    text: Annotated[str | None, typer.Option(help="Words to send with it.")] = None,
    as_json: AsJson = False,
) -> None:
    """End an incident, and tell everyone who may have been reached."""
    client = Client()
    show_result(client.post(client.path_of(chosen_incident(incident, ref)) + "/stand-down", {"text": text}), as_json)
