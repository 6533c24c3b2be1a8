"""`tocsin test`."""

from typing import Annotated

import typer

from console.cli.incidents.client import Client
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.output.board import Json
from console.cli.output.terminal import AsJson, console, counted, print_json, table

app = typer.Typer()


@app.command()
def start(
    role: Annotated[list[str] | None, typer.Option(help="May be repeated; without it, every role.")] = None,
    channel: Annotated[list[str] | None, typer.Option(help="May be repeated; without it, every channel.")] = None,
    answer_within: str = "30m",
    plan: Annotated[str | None, typer.Option(help="Not needed if only one is loaded.")] = None,
) -> None:
    """Send a marked drill that asks every tier of the roles only to confirm."""
    client = Client()
    body = {"plan": plan or client.only_plan(), "roles": role, "channels": channel, "answer_within": answer_within}
    test = client.post("/tests", body)
    print(f"Testing {counted(len(test['people']), 'person', 'people')}. See: tocsin test report -i {test['ref']}")


@app.command()
def report(ref: IncidentArgument = None, incident: IncidentOption = None, as_json: AsJson = False) -> None:
    """Show who was reached on which channel, and how fast."""
    client = Client()
    test = client.get(client.path_of(chosen_incident(incident, ref), under="/tests"))
    if as_json:
        print_json(test)
        return
    out, channels = console(), [result["channel"] for result in test["channels"]]
    out.print(f"{test['ref']}: {test['confirmed']} of {len(test['people'])} confirmed" + " so far" * test["running"])
    out.print(table(("Channel", "Tried", "Delivered", "Confirmed", "Median s"), (r.values() for r in test["channels"])))
    rows = ((person["name"], *(_outcome(person, channel) for channel in channels)) for person in test["people"])
    out.print(table(("Person", *channels), rows))


def _outcome(person: Json, channel: str) -> str:
    for one in (one for one in person["channels"] if one["channel"] == channel):
        if one["confirmed_after"] is not None:
            return f"confirmed in {one['confirmed_after']:.0f} s"
        return f"{one['state']}: {one['reason']}" if one["reason"] else str(one["state"])
    return "no address"
