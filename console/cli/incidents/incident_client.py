"""The API for one incident, with people given by name."""

from typing import Annotated, Any
from urllib.parse import urlencode

import typer

from config.refusals import Invalid
from console.cli.incidents.client import Client
from console.cli.output.board import show_result
from console.cli.output.previews import show_change_preview
from policies.plan.free_text import folded

Who = Annotated[str, typer.Argument(help="An id, a call sign, or whole words of a name that mean one person.")]


class IncidentClient:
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
        """Returns the id of the person with this name, looking first in the incident and then in the roster."""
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
    """Keeps exact or whole-word matches. The API's search finds "bo" in "Harbour", which could be the wrong person."""
    wanted = folded(name)
    exact = [
        one for one in people if wanted in (folded(one[key]) for key in ("id", "name", "call_sign") if one.get(key))
    ]
    return exact or [
        one for one in people if wanted.strip() and set(wanted.split()) <= set(folded(one["name"]).split())
    ]
