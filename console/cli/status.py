"""`tocsin status`."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

import typer
from rich.console import Group, RenderableType
from rich.live import Live

from config.refusals import Unavailable
from console.cli.client import Client, IncidentName
from console.cli.showing import Json, board
from console.cli.terminal import AsJson, console, plain, print_json

WATCH_EVERY = 1.0


def status(
    incident: IncidentName = None,
    watch: Annotated[bool, typer.Option("--watch", help="Keep it up to date until Ctrl-C or its stand-down.")] = False,
    people: Annotated[bool, typer.Option(help="List each person too.")] = True,
    as_json: AsJson = False,
) -> None:
    """Show an incident, or every active one."""
    client = Client()
    if not watch:
        found = _fetch(client, incident)
        if as_json:
            print_json(found[0] if incident else {"incidents": found})
        else:
            console().print(_boards(found, people))
        return
    with suppress(KeyboardInterrupt), Live(console=console(), auto_refresh=False, redirect_stdout=False) as screen:
        for found, trouble in _changes(client, incident):
            shown = Group(plain(trouble, "bold red"), _boards(found, people))
            if as_json:
                print(json.dumps({"incidents": found, "error": trouble or None}, ensure_ascii=False), flush=True)
            elif screen.console.is_terminal:
                screen.update(shown, refresh=True)
            else:
                screen.console.print(shown)


def _fetch(client: Client, incident: str | None) -> list[Json]:
    names = [incident] if incident else [one["id"] for one in client.get("/incidents?status=active")["incidents"]]
    return [client.get(client.path_of(name)) for name in names]


def _changes(client: Client, incident: str | None) -> Iterator[tuple[list[Json], str]]:
    """Each new state, or the last one with why it may be stale."""
    found, seen_at = _fetch(client, incident), time.strftime("%H:%M:%S")
    yield (shown := (found, ""))
    while not (incident and found[0]["status"] == "stood_down"):
        time.sleep(WATCH_EVERY)
        try:
            found, trouble, seen_at = _fetch(client, incident), "", time.strftime("%H:%M:%S")
        except Unavailable as error:
            trouble = f"{error}. This is how it stood at {seen_at}"
        if (found, trouble) != shown:
            yield (shown := (found, trouble))


def _boards(incidents: list[Json], with_people: bool) -> RenderableType:
    parts = [part for incident in incidents for part in (*board(incident, with_people), "")]
    return Group(*parts[:-1]) if parts else "No incident is active."
