"""`tocsin cap`: alerts from and to other agencies."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from config.cap_settings import MAX_CAP_BYTES
from config.refusals import Conflict, Invalid, TooLarge
from console.cli.incidents.client import Client, segment
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.output.board import headline
from console.cli.output.terminal import AsJson, console, counted, print_json, read_file, say

ALERTS_SHOWN = 10

ProposalId = Annotated[str, typer.Argument(metavar="PROPOSAL", help="Its id, from `tocsin cap list`.")]

app = typer.Typer()


@app.command()
def take(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A CAP 1.1 or 1.2 message, or a feed; - is standard input.")
    ],
    as_json: AsJson = False,
) -> None:
    """Hand in an agency's alert. It may start a live call-out, if a plan's rule is automatic."""
    content = sys.stdin.buffer.read(MAX_CAP_BYTES + 1) if file.name == "-" else read_file(file, MAX_CAP_BYTES)
    if len(content) > MAX_CAP_BYTES:
        raise TooLarge(f"{file} is too large: the limit is {MAX_CAP_BYTES:,} bytes")
    alert = json.loads(Client().request("POST", "/cap", content, content_type="application/cap+xml"))
    if as_json:
        print_json(alert)
        return
    say(f"{alert['headline'] or alert['identifier']}\n{alert['reason']}.")
    for reason in alert.get("skipped", ()):
        say(f"Skipped: {reason}")
    for proposal in alert["proposals"] if alert["outcome"] != "repeat" else ():
        say(f"Accept it with: tocsin cap accept {proposal} --{'live' if alert['status'] == 'Actual' else 'drill'}")


@app.command("list")
def list_alerts(as_json: AsJson = False) -> None:
    """Show the proposals that wait for an operator, and the latest alerts."""
    client = Client()
    found = client.get("/cap/proposals") | {"alerts": client.get(f"/cap/alerts?limit={ALERTS_SHOWN}")["alerts"]}
    if as_json:
        print_json(found)
        return
    say(f"{counted(len(found['proposals']), 'proposal')} waiting")
    for one in found["proposals"]:
        body, what = one["activation"], " · ".join(filter(None, one["labels"].values()))
        say(f"  {one['id']}  {'DRILL' if body['drill'] else 'LIVE'}  {body['plan']}: {what}")
        say(f"    {one['agency']}: {body['text']}")
    say("Latest alerts" if found["alerts"] else "No alert has come in")
    for one in found["alerts"]:
        say(f"  {one['received_at'][:19]}Z  {one['status']} {one['message_type']}  {one['sender']}: {one['headline']}")
        say(f"    {one['reason']}")


@app.command()
def accept(
    proposal: ProposalId,
    live: Annotated[bool, typer.Option("--live", help="For an actual alert.")] = False,
    drill: Annotated[bool, typer.Option("--drill", help="For an exercise.")] = False,
) -> None:
    """Start the call-out that a proposal describes."""
    if live == drill:
        raise Invalid("drill", "Give either --live or --drill; nothing was sent")
    client = Client()
    waiting = {one["id"]: one["activation"] for one in client.get("/cap/proposals")["proposals"]}
    if proposal not in waiting:
        raise Conflict(f"No open proposal has the id {proposal[:40]!r}; see `tocsin cap list`")
    incident = client.post("/incidents", waiting[proposal] | {"drill": drill})
    console().print(headline(incident))
    say(f"Calling out {counted(incident['people_total'], 'person', 'people')}.")


@app.command()
def dismiss(proposal: ProposalId) -> None:
    """Close a proposal without calling anyone."""
    Client().post(f"/cap/proposals/{segment(proposal)}/dismiss")
    say("Dismissed.")


@app.command()
def show(ref: IncidentArgument = None, incident: IncidentOption = None) -> None:
    """Print an incident's current CAP message."""
    client = Client()
    sys.stdout.buffer.write(client.request("GET", f"{client.path_of(chosen_incident(incident, ref))}/cap"))
