"""`tocsin log`."""

import re
from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated, Literal

import typer

from adapters.settings import load_settings
from config.refusals import Invalid
from console.cli.incidents.client import Client
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.offline import with_database
from console.cli.output.board import Json, local_time
from console.cli.output.terminal import AsJson, Config, console, counted, note, plain, print_json
from dispatcher.store import verification
from dispatcher.store.database import Database
from dispatcher.store.history import incident_id_for

app = typer.Typer()


@app.command()
def show(ref: IncidentArgument = None, incident: IncidentOption = None, as_json: AsJson = False) -> None:
    """Print an incident's log, through the daemon."""
    client = Client()
    _print(client, f"{client.path_of(chosen_incident(incident, ref))}/log", as_json)


@app.command()
def audit(as_json: AsJson = False) -> None:
    """Print the changes to plans, the roster and users, through the daemon."""
    _print(Client(), "/audit", as_json)


@app.command()
def write(
    text: str,
    why: str | None = None,
    level: Literal["personal", "unit", "incident"] = "incident",
    unit: str | None = None,
    at: Annotated[str | None, typer.Option(metavar="HH:MM", help="When it happened, for a late entry.")] = None,
    corrects: Annotated[int | None, typer.Option(help="The number of an entry that was wrong.")] = None,
    incident: IncidentOption = None,
) -> None:
    """Write an entry, through the daemon."""
    client, body = Client(), {"text": text, "why": why, "level": level, "unit": unit, "at": at, "corrects": corrects}
    console().print(plain(_line(client.post(f"{client.path_of(incident)}/log", body))))


@app.command()
def verify(
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    hashes: Annotated[list[str] | None, typer.Option("--hash", help="From an export; it must be in the log.")] = None,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Check one incident's hash chain, or else all. Names the first altered or missing entry, and exits 1."""
    incident = chosen_incident(incident, ref)
    anchors = ["".join(one.lower().split()) for one in hashes or ()]
    if not all(re.fullmatch("[0-9a-f]{16,64}", anchor) for anchor in anchors):
        raise Invalid("hash", "A hash is 64 hexadecimal digits, of which at least the first 16 are needed")

    async def check(database: Database) -> list[verification.Verdict]:
        if database.created:
            raise Invalid("database_url", "There was no database here, so there is nothing to verify")
        async with database.snapshot() as tx:
            return await verification.verify(tx, incident and await incident_id_for(tx, incident), anchors)

    verdicts = with_database(load_settings(config), check)
    faults = [f"{one.name} ({one.log}): {one.fault}" for one in verdicts if one.fault]
    faults += [f"No entry has the hash {lost}" for lost in anchors if not any(lost in one.anchors for one in verdicts)]
    if as_json:
        print_json({"intact": not faults, "logs": [asdict(one) for one in verdicts]})
    elif not faults:
        entries = counted(sum(one.entries for one in verdicts), "entry", "entries")
        print(f"Intact: {entries} in {counted(len(verdicts), 'log')}\n{verdicts[0].name} ends in {verdicts[0].hash}")
    if faults:
        note("\n".join(faults))
        raise typer.Exit(1)


def _print(client: Client, path: str, as_json: bool) -> None:
    if as_json:
        print_json({"entries": list(_entries(client, path))})
        return
    out = console()
    for entry in _entries(client, path):
        out.print(plain(_line(entry)))


def _entries(client: Client, path: str) -> Iterator[Json]:
    cursor = ""
    while cursor is not None:
        found = client.get(f"{path}?limit=1000&cursor={cursor}")
        yield from found["entries"]
        cursor = found["next_cursor"]


def _line(entry: Json) -> str:
    marks = [
        entry["reconstructed"] and f"reconstructed, happened {local_time(entry['happened_at'])}",
        entry["corrects"] and f"corrects {entry['corrects']}",
        *(f"corrected by {seq}" for seq in entry["corrected_by"]),
    ]
    words = (
        "".join(f"[{mark}] " for mark in marks if mark) + entry["text"] + (entry["why"] and f"\nWhy: {entry['why']}")
    )
    return f"{entry['seq']:>4} {local_time(entry['at'])} {entry['actor']}: {words}".replace("\n", "\n       ")
