"""`tocsin gateway list` and `tocsin gateway retire`."""

from typing import Annotated

import typer

from console.cli.incidents.client import Client, segment
from console.cli.output.gateways import gateway_line
from console.cli.output.terminal import AsJson, console, plain, print_json


def list_gateways(as_json: AsJson = False) -> None:
    """Show the gateways that have announced themselves to the daemon."""
    listing = Client().get("/gateways")
    if as_json:
        print_json(listing)
    else:
        console().print(plain("\n".join(map(gateway_line, listing["gateways"])) or "No gateway has announced itself."))


def retire(name: Annotated[str, typer.Argument(help="As `tocsin gateway list` shows it.")]) -> None:
    """Stop watching a gateway that is gone for good. Needs an admin's token."""
    Client().request("DELETE", f"/gateways/{segment(name)}")
    console().print(plain(f"Retired {name}."))
