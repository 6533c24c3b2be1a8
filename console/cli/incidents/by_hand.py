"""`tocsin incident`: what is done by hand while an incident runs."""

from typing import Annotated

import typer

from console.cli.incidents.client import segment
from console.cli.incidents.incident_client import IncidentClient, Who
from console.cli.incidents.incident_option import IncidentOption
from console.cli.situation_options import Preview
from policies.exchange.notice import Answer

app = typer.Typer()

Words = Annotated[str, typer.Option(help="Words to send with it.")]
ORDERS_HELP = "go, stand-by or inform."
OrderText = Annotated[str | None, typer.Option(help="A short order, in up to 160 characters.")]
GoTo = Annotated[str | None, typer.Option(metavar="PLACE", help="The key of a place, other words, or none.")]


@app.command()
def answer(
    person: Who,
    answer: Answer,
    eta: Annotated[int | None, typer.Option(metavar="MINUTES")] = None,
    incident: IncidentOption = None,
) -> None:
    """Record an answer taken by phone or radio; `arrived` checks in."""
    api = IncidentClient(incident)
    api.do("answers", {"person": api.person(person), "answer": answer, "eta_minutes": eta})


@app.command()
def check_out(person: Who, incident: IncidentOption = None) -> None:
    """Record that someone has left."""
    api = IncidentClient(incident)
    api.do("check-outs", {"person": api.person(person)})


@app.command()
def relay(role: str, incident: IncidentOption = None) -> None:
    """Confirm that a relayed role has been told."""
    IncidentClient(incident).do(f"relays/{segment(role)}")


@app.command()
def acknowledge(alarm: int, incident: IncidentOption = None) -> None:
    """Take on an alarm, by the number that `tocsin status` shows."""
    IncidentClient(incident).do(f"alarms/{alarm}/acknowledge")


@app.command()
def call_again(role: str, incident: IncidentOption = None) -> None:
    """Restart a role's ladder for those who have not answered."""
    IncidentClient(incident).do(f"roles/{segment(role)}/call-again")


@app.command()
def accept_eta(person: Who, incident: IncidentOption = None) -> None:
    """Count someone who is coming, although they will be late."""
    api = IncidentClient(incident)
    api.do("accept-eta", {"person": api.person(person)})


@app.command()
def add_role(
    role: str,
    need: int | None = None,
    order: Annotated[str | None, typer.Option(help=ORDERS_HELP)] = None,
    text: OrderText = None,
    go_to: GoTo = None,
    preview: Preview = False,
    incident: IncidentOption = None,
) -> None:
    """Call a further role, or set what is given for one that is called."""
    IncidentClient(incident).set_role(
        {"role": role, "need": need, "order": order, "text": text, "go_to": go_to}, preview
    )


@app.command()
def order(
    role: str,
    order: Annotated[str, typer.Argument(help=ORDERS_HELP)],
    text: OrderText = None,
    go_to: GoTo = None,
    need: int | None = None,
    preview: Preview = False,
    incident: IncidentOption = None,
) -> None:
    """Give a role an order. After a stronger one, its people have to answer again."""
    add_role(role, need, order, text, go_to, preview, incident)


@app.command()
def add_person(
    person: Who,
    role: str | None = None,
    phone: str | None = None,
    email: str | None = None,
    incident: IncidentOption = None,
) -> None:
    """Call one more person. With --phone or --email they need not be on the roster."""
    api = IncidentClient(incident)
    who = {"name": person, "phone": phone, "email": email} if phone or email else {"person": api.person(person)}
    api.do("people", {"role": role, **who})


@app.command()
def release(
    role: str | None = None, person: str | None = None, text: Words = "", incident: IncidentOption = None
) -> None:
    """Send one --role or one --person home."""
    api = IncidentClient(incident)
    api.do("releases", {"role": role, "person": person and api.person(person), "text": text})


@app.command()
def hand_over(
    role: str,
    to: Who,
    holder: Annotated[str | None, typer.Option("--from", help="Not needed if one person fills the role.")] = None,
    text: Words = "",
    incident: IncidentOption = None,
) -> None:
    """Give a post to someone else, and announce it."""
    api = IncidentClient(incident)
    api.do("handovers", {"role": role, "to": api.person(to), "from": holder and api.person(holder), "text": text})


@app.command()
def take_over(
    relief: Who,
    holder: Annotated[str | None, typer.Option("--from", help="By default, the longest on duty.")] = None,
    incident: IncidentOption = None,
) -> None:
    """Record that a relief has taken over, and release the holder."""
    api = IncidentClient(incident)
    api.do("take-overs", {"person": api.person(relief), "from": holder and api.person(holder)})


@app.command()
def reissue(
    lists: Annotated[
        list[str] | None, typer.Argument(metavar="[LIST]...", help="203 or 205a; without it, both.")
    ] = None,
    incident: IncidentOption = None,
) -> None:
    """Number the assignment and contact lists anew, and send them to everyone taking part."""
    IncidentClient(incident).do("reissues", {"lists": [name.lower() for name in lists]} if lists else {})


@app.command()
def message(
    text: str,
    role: Annotated[list[str] | None, typer.Option(help="May be repeated; without it, every called role.")] = None,
    incident: IncidentOption = None,
) -> None:
    """Write to the people of some roles."""
    IncidentClient(incident).do("messages", {"text": text, "roles": role})
