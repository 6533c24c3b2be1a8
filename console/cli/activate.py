"""`tocsin activate`."""

from typing import Annotated, Any

import typer

from config.refusals import Invalid
from console.cli.client import Client
from console.cli.showing import headline, show_texts
from console.cli.terminal import AsJson, console, counted, plain, print_json
from policies.plan.positions import read_pair_or_position

Choice = Annotated[str | None, typer.Option(help="An id or label from the plan.")]
OperatorText = Annotated[str | None, typer.Option(help="What has happened, in up to 1,000 characters.")]
Position = Annotated[str | None, typer.Option(metavar="LAT,LON", help="Like 64.15,-21.85 or '64 09.0N 021 51.0W'.")]
Preview = Annotated[bool, typer.Option("--preview", help="Show who would get what, and send nothing.")]


def activate(
    stage: Annotated[str, typer.Option(help="An id or label from the plan.")],
    colour: Choice = None,
    location: Choice = None,
    phase: Choice = None,
    text: OperatorText = None,
    live: Annotated[bool, typer.Option("--live", help="A real emergency.")] = False,
    drill: Annotated[bool, typer.Option("--drill", help="An exercise: every message is marked.")] = False,
    plan: Annotated[str | None, typer.Option(help="Not needed if only one is loaded.")] = None,
    position: Position = None,
    requested_by: Annotated[str | None, typer.Option(help="Who asked for the call-out.")] = None,
    report: Annotated[list[str] | None, typer.Option(metavar="FIELD=VALUE", help="A first-report field.")] = None,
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
        "first_report": _first_report(report or []),
    }
    result = client.post("/incidents/preview", body) if preview else client.post("/incidents", body, key)
    if as_json:
        print_json(result)
        return
    out, people = console(), counted(result["people_total"], "person", "people")
    if preview:
        show_texts(result)
        out.print(f"Would call out {people} for {counted(len(result['roles']), 'role')}. Nothing was sent.")
    else:
        out.print(headline(result))
        out.print(f"Calling out {people}. Follow it with: tocsin status {result['ref']} --watch")
    for alarm in result["alarms"]:
        out.print(plain(f"! {alarm['text']}", "bold red"))


def degrees(position: str) -> list[float]:
    try:
        return list(read_pair_or_position(position))
    except ValueError as reason:
        raise Invalid("position", str(reason)) from None


def _first_report(pairs: list[str]) -> dict[str, str]:
    if any("=" not in pair for pair in pairs):
        raise Invalid("report", "Write each --report as FIELD=VALUE")
    return {field: value for field, _, value in (pair.partition("=") for pair in pairs)}
