"""`tocsin bell`, `tocsin meeting`, `tocsin status-call` and `tocsin radio`."""

from typing import Annotated, Literal

import typer

from config.channels import PHONE_CALL, StatusChannel
from console.cli.incidents.client import Client, segment
from console.cli.incidents.incident_client import IncidentClient, Who
from console.cli.incidents.incident_option import IncidentArgument, IncidentOption, chosen_incident
from console.cli.output.board import local_time, show_result
from console.cli.output.terminal import AsJson, console, table

meeting, status_call, radio = typer.Typer(), typer.Typer(), typer.Typer()

At = Annotated[str | None, typer.Option(metavar="HH:MM", help="In the plan's time zone; may also be a date and time.")]
In = Annotated[str | None, typer.Option("--in", metavar="DURATION", help="Such as 90s or 5m.")]
Roles = Annotated[list[str] | None, typer.Option(help="May be repeated.")]
Number = Annotated[int, typer.Argument(help="As `tocsin status` shows it.")]


def bell(
    ref: IncidentArgument = None,
    incident: IncidentOption = None,
    title: Annotated[str | None, typer.Option(help='"Important information", in the plan\'s language.')] = None,
    delay: In = None,
    cancel: Annotated[bool, typer.Option("--cancel", help="Cancel the bells that are counting down.")] = False,
    as_json: AsJson = False,
) -> None:
    """Ring, announce how long until the news, and ring again. Without --in, ring once."""
    client = Client()
    path = client.path_of(chosen_incident(incident, ref))
    result = client.get(path) if cancel else client.post(f"{path}/bell", {"title": title, "in": delay})
    for pending in [one for one in result["meetings"] if cancel and one["kind"] == "bell"]:
        result = client.post(f"{path}/meetings/{pending['id']}/cancel")
    show_result(result, as_json)


@meeting.command("list")
def list_meetings(incident: IncidentOption = None) -> None:
    """Show past meetings, those of the next 24 hours, and the address of their calendar feed."""
    api = IncidentClient(incident)
    found = api.client.get(f"{api.path}/meetings")
    rows = ((m["id"], local_time(m["at"]), m["title"], m["state"], ", ".join(m["attended"])) for m in found["meetings"])
    console().print(table(("Number", "At", "Title", "State", "Attended"), rows), f"Calendar feed: {found['feed']}")


@meeting.command("add")
def add_meeting(
    title: str,
    at: At = None,
    delay: In = None,
    lasts: str | None = None,
    warn: str | None = None,
    leader: str | None = None,
    agenda: Annotated[list[str] | None, typer.Option(help="One item; may be repeated.")] = None,
    role: Roles = None,
    channel: Annotated[list[str] | None, typer.Option(help="Also tell the roles by sms, email or voice.")] = None,
    conference: Annotated[bool, typer.Option("--conference", help="Ring the roles and join them.")] = False,
    incident: IncidentOption = None,
) -> None:
    """Add one meeting."""
    times = {"at": at, "in": delay, "lasts": lasts, "warn": warn}
    people = {"leader": leader, "roles": role, "channels": channel, "conference": conference}
    IncidentClient(incident).do("meetings", {"title": title, "agenda": agenda, **times, **people})


@meeting.command()
def move(number: Number, at: At = None, delay: In = None, incident: IncidentOption = None) -> None:
    """Move one meeting; the rest of its series keeps its times."""
    IncidentClient(incident).do(f"meetings/{number}/move", {"at": at, "in": delay})


@meeting.command()
def skip(number: Number, incident: IncidentOption = None) -> None:
    """Cancel one meeting; its series goes on."""
    IncidentClient(incident).do(f"meetings/{number}/cancel")


@status_call.command("add")
def add_status_call(
    title: str,
    every: Annotated[str, typer.Option(metavar="DURATION")],
    role: Annotated[list[str], typer.Option(help="May be repeated.")],
    channel: StatusChannel = PHONE_CALL,
    answer_within: str | None = None,
    incident: IncidentOption = None,
) -> None:
    """Add a recurring check."""
    body = {"title": title, "every": every, "roles": role, "channel": channel, "answer_within": answer_within}
    IncidentClient(incident).do("status-calls", body)


@status_call.command()
def interval(call: str, every: str, incident: IncidentOption = None) -> None:
    """Change how often a status call comes, or start a stopped one."""
    IncidentClient(incident).do(f"status-calls/{segment(call)}", {"every": every})


@status_call.command()
def stop(call: str, incident: IncidentOption = None) -> None:
    """Stop a status call."""
    IncidentClient(incident).do(f"status-calls/{segment(call)}/stop")


@status_call.command()
def record(
    person: Who, status: Literal["all_well", "need_help", "report"], text: str = "", incident: IncidentOption = None
) -> None:
    """Record a status that was given by radio."""
    api = IncidentClient(incident)
    api.do("statuses", {"person": api.person(person), "status": status, "text": text})


@radio.command("change")
def change_channel(
    old: str, new: Annotated[str | None, typer.Argument()] = None, incident: IncidentOption = None
) -> None:
    """Move everyone on a channel to another, or to its fallback."""
    IncidentClient(incident).do("radio", {"from": old, "to": new})


@radio.command()
def patch(patch: str, state: Literal["up", "failed", "down"], incident: IncidentOption = None) -> None:
    """Confirm a patch by api."""
    IncidentClient(incident).do(f"patches/{segment(patch)}", {"state": state})
