"""`tocsin change` and `tocsin stand-down`."""

from typing import Annotated

import typer

from config.refusals import Invalid
from console.cli.activate import Choice, OperatorText, Position, Preview, degrees
from console.cli.client import Client, IncidentName
from console.cli.showing import show_result, show_texts
from console.cli.terminal import AsJson, console, counted, plain, print_json


def change(
    incident: IncidentName = None,
    stage: Choice = None,
    colour: Choice = None,
    location: Choice = None,
    phase: Choice = None,
    text: OperatorText = None,
    position: Position = None,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Change an incident. New roles are called, the rest are updated, and an upgrade releases nobody."""
    axes = {"stage": stage, "colour": colour, "location": location, "phase": phase}
    body = {**axes, "text": text, "position": position and degrees(position)}
    if all(value is None for value in body.values()):
        raise Invalid("change", "Say what changes: --stage, --colour, --location, --phase, --text or --position")
    client = Client()
    result = client.post(client.path_of(incident) + ("/changes/preview" if preview else "/changes"), body)
    if not preview:
        show_result(result, as_json)
    elif as_json:
        print_json(result)
    else:
        show_texts(result)
        for group in ("added", "updated", "released"):
            people, roles = counted(result[group]["people_total"], "person", "people"), result[group]["roles"]
            console().print(plain(f"Would be {group}: {people}" + (f" ({', '.join(roles)})" if roles else "")))
        print("Nothing was sent.")


def stand_down(
    incident: IncidentName = None,
    text: Annotated[str | None, typer.Option(help="Words to send with it.")] = None,
    as_json: AsJson = False,
) -> None:
    """End an incident, and tell everyone who may have been reached."""
    client = Client()
    show_result(client.post(client.path_of(incident) + "/stand-down", {"text": text}), as_json)
