"""`tocsin incident`: what is done by hand while an incident runs."""

from typing import Annotated, Any
from urllib.parse import urlencode

import typer

from config.refusals import Invalid
from console.cli.incidents.client import Client, segment
from console.cli.output.board import show_result
from console.cli.output.previews import show_change_preview
from console.cli.situation_options import Preview
from policies.exchange.notice import Answer
from policies.plan.situation import folded

app = typer.Typer()

Which = Annotated[str | None, typer.Option("--incident", "-i", help="Its ref or id; not needed if only one is active.")]
Who = Annotated[str, typer.Argument(help="An id, a call sign, or whole words of a name that mean one person.")]
Words = Annotated[str, typer.Option(help="Words to send with it.")]
ORDERS_HELP = "go, stand-by or inform."
OrderText = Annotated[str | None, typer.Option(help="A short order, in up to 160 characters.")]
GoTo = Annotated[str | None, typer.Option(metavar="PLACE", help="The key of a place, other words, or none.")]


class Hand:
    """The API, for one incident."""

    def __init__(self, incident: str | None) -> None:
        self.client = Client()
        self.path = self.client.path_of(incident)

    def do(self, action: str, body: dict[str, Any] | None = None) -> None:
        show_result(self.client.post(f"{self.path}/{action}", body))

    def set_role(self, body: dict[str, Any], preview: bool) -> None:
        if preview:
            show_change_preview(self.client.post(f"{self.path}/roles/preview", body))
        else:
            self.do("roles", body)

    def person(self, name: str) -> str:
        """Those in the incident are looked at first, then the roster."""
        for listing in (f"{self.path}/people", "/roster/people"):
            found = self.client.get(f"{listing}?{urlencode({'search': name[:100], 'limit': 1000})}")["people"]
            found = _best_named(found, name)
            if len(found) > 1:
                raise Invalid(
                    "person", f"{name!r} fits several", (f"{one['id']} ({one['name']})" for one in found[:20])
                )
            if found:
                return str(found[0]["id"])
        raise Invalid("person", f"Nobody has the name or id {name!r}")


def _best_named(people: list[dict[str, Any]], name: str) -> list[dict[str, Any]]:
    """The search is loose: it finds "bo" in "Harbour". An answer must never be entered for the wrong person."""
    wanted = folded(name)
    exact = [
        one for one in people if wanted in (folded(one[key]) for key in ("id", "name", "call_sign") if one.get(key))
    ]
    return exact or [
        one for one in people if wanted.strip() and set(wanted.split()) <= set(folded(one["name"]).split())
    ]


@app.command()
def answer(
    person: Who,
    answer: Answer,
    eta: Annotated[int | None, typer.Option(metavar="MINUTES")] = None,
    incident: Which = None,
) -> None:
    """Record an answer taken by phone or radio; `arrived` checks in."""
    hand = Hand(incident)
    hand.do("answers", {"person": hand.person(person), "answer": answer, "eta_minutes": eta})


@app.command()
def check_out(person: Who, incident: Which = None) -> None:
    """Record that someone has left."""
    hand = Hand(incident)
    hand.do("check-outs", {"person": hand.person(person)})


@app.command()
def relay(role: str, incident: Which = None) -> None:
    """Confirm that a relayed role has been told."""
    Hand(incident).do(f"relays/{segment(role)}")


@app.command()
def acknowledge(alarm: int, incident: Which = None) -> None:
    """Take on an alarm, by the number that `tocsin status` shows."""
    Hand(incident).do(f"alarms/{alarm}/acknowledge")


@app.command()
def call_again(role: str, incident: Which = None) -> None:
    """Restart a role's ladder for those who have not answered."""
    Hand(incident).do(f"roles/{segment(role)}/call-again")


@app.command()
def accept_eta(person: Who, incident: Which = None) -> None:
    """Count someone who is coming, although they will be late."""
    hand = Hand(incident)
    hand.do("accept-eta", {"person": hand.person(person)})


@app.command()
def add_role(
    role: str,
    need: int | None = None,
    order: Annotated[str | None, typer.Option(help=ORDERS_HELP)] = None,
    text: OrderText = None,
    go_to: GoTo = None,
    preview: Preview = False,
    incident: Which = None,
) -> None:
    """Call a further role, or set what is given for one that is called."""
    Hand(incident).set_role({"role": role, "need": need, "order": order, "text": text, "go_to": go_to}, preview)


@app.command()
def order(
    role: str,
    order: Annotated[str, typer.Argument(help=ORDERS_HELP)],
    text: OrderText = None,
    go_to: GoTo = None,
    need: int | None = None,
    preview: Preview = False,
    incident: Which = None,
) -> None:
    """Give a role an order. After a stronger one, its people have to answer again."""
    add_role(role, need, order, text, go_to, preview, incident)


@app.command()
def add_person(
    person: Who, role: str | None = None, phone: str | None = None, email: str | None = None, incident: Which = None
) -> None:
    """Call one more person. With --phone or --email they need not be on the roster."""
    hand = Hand(incident)
    who = {"name": person, "phone": phone, "email": email} if phone or email else {"person": hand.person(person)}
    hand.do("people", {"role": role, **who})


@app.command()
def release(role: str | None = None, person: str | None = None, text: Words = "", incident: Which = None) -> None:
    """Send one --role or one --person home."""
    hand = Hand(incident)
    hand.do("releases", {"role": role, "person": person and hand.person(person), "text": text})


@app.command()
def hand_over(
    role: str,
    to: Who,
    holder: Annotated[str | None, typer.Option("--from", help="Not needed if one person fills the role.")] = None,
    text: Words = "",
    incident: Which = None,
) -> None:
    """Give a post to someone else, and announce it."""
    hand = Hand(incident)
    hand.do("handovers", {"role": role, "to": hand.person(to), "from": holder and hand.person(holder), "text": text})


@app.command()
def take_over(
    relief: Who,
    holder: Annotated[str | None, typer.Option("--from", help="By default, the longest on duty.")] = None,
    incident: Which = None,
) -> None:
    """Record that a relief has taken over, and release the holder."""
    hand = Hand(incident)
    hand.do("take-overs", {"person": hand.person(relief), "from": holder and hand.person(holder)})


@app.command()
def reissue(
    lists: Annotated[
        list[str] | None, typer.Argument(metavar="[LIST]...", help="203 or 205a; without it, both.")
    ] = None,
    incident: Which = None,
) -> None:
    """Number the assignment and contact lists anew, and send them to everyone taking part."""
    Hand(incident).do("reissues", {"lists": [name.lower() for name in lists]} if lists else {})


@app.command()
def message(
    text: str,
    role: Annotated[list[str] | None, typer.Option(help="May be repeated; without it, every called role.")] = None,
    incident: Which = None,
) -> None:
    """Write to the people of some roles."""
    Hand(incident).do("messages", {"text": text, "roles": role})
