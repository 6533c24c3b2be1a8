"""`tocsin status`, and `tocsin acknowledge` for the site's alarms that it shows."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, NamedTuple

import typer
from rich.console import Group, RenderableType
from rich.live import Live

from config.refusals import Unavailable
from console.cli.incidents.client import Client, segment
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.output.board import Json, alarm_lines, board
from console.cli.output.streams import nobody_reads
from console.cli.output.terminal import AsJson, console, plain, print_json

WATCH_EVERY = 1.0


class Snapshot(NamedTuple):
    incidents: list[Json]
    site_alarms: list[Json]


def status(
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    watch: Annotated[bool, typer.Option("--watch", help="Keep it up to date until Ctrl-C or its stand-down.")] = False,
    people: Annotated[bool, typer.Option(help="List each person too.")] = True,
    as_json: AsJson = False,
) -> None:
    """Show the site's alarms, and an incident or every active one."""
    incident, client = chosen_incident(incident, ref), Client()
    if not watch:
        found = _fetch(client, incident)
        if as_json:
            print_json(found.incidents[0] if incident else found._asdict())
        else:
            console().print(_boards(found, people))
        return
    with suppress(KeyboardInterrupt), Live(console=console(), auto_refresh=False, redirect_stdout=False) as screen:
        for found, trouble in _changes(client, incident):
            shown = Group(plain(trouble, "bold red"), _boards(found, people))
            if as_json:
                print_json(found._asdict() | {"error": trouble or None}, indent=None)
            elif screen.console.is_terminal:
                screen.update(shown, refresh=True)
            else:
                screen.console.print(shown)
            if nobody_reads():
                return


def acknowledge(key: Annotated[str, typer.Argument(help="As `tocsin status` shows it.")]) -> None:
    """Take on an alarm of the site, so that nobody else is woken about it."""
    left = _of_site(Client().post(f"/alarms/{segment(key)}/acknowledge"))
    console().print(Group("Acknowledged.", *_site_alarm_lines(left)))


def _fetch(client: Client, incident: str | None) -> Snapshot:
    names = [incident] if incident else [one["id"] for one in client.get("/incidents?status=active")["incidents"]]
    return Snapshot([client.get(client.path_of(name)) for name in names], _of_site(client.get("/alarms")))


def _of_site(listing: Json) -> list[Json]:
    return [alarm for alarm in listing["alarms"] if alarm["of_site"]]


def _changes(client: Client, incident: str | None) -> Iterator[tuple[Snapshot, str]]:
    """Yields each new snapshot. While the daemon cannot be reached, yields the last one with the reason."""
    found, seen_at = _fetch(client, incident), time.strftime("%H:%M:%S")
    yield (shown := (found, ""))
    while not (incident and found.incidents[0]["status"] == "stood_down"):
        time.sleep(WATCH_EVERY)
        try:
            found, trouble, seen_at = _fetch(client, incident), "", time.strftime("%H:%M:%S")
        except Unavailable as error:
            trouble = f"{error}. This is how it stood at {seen_at}"
        if (found, trouble) != shown:
            yield (shown := (found, trouble))


def _boards(found: Snapshot, with_people: bool) -> RenderableType:
    parts: list[RenderableType] = [*_site_alarm_lines(found.site_alarms), ""] if found.site_alarms else []
    shown = {(alarm["kind"], alarm["subject"]) for alarm in found.site_alarms if alarm["person"] is None}
    for incident in found.incidents:  # each has a copy of an outage, and of strangers' texts
        own = [alarm for alarm in incident["alarms"] if (alarm["kind"], alarm["subject"]) not in shown]
        parts += [*board(incident | {"alarms": own}, with_people), ""]
    return Group(*parts[:-1]) if found.incidents else Group(*parts, "No incident is active.")


def _site_alarm_lines(alarms: list[Json]) -> Iterator[RenderableType]:
    for alarm in alarms:
        origin = f" ({alarm['ref']}{', DRILL' if alarm['drill'] else ''})" if alarm["ref"] else ""
        yield from alarm_lines(f"Site alarm {alarm['key']}{origin}", alarm)
