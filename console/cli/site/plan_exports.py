"""`tocsin plan schema` and `tocsin plan cards`."""

import sys
import time
from typing import Annotated

import typer

from adapters.settings import load_settings
from console.cli.offline import with_database
from console.cli.output.terminal import Config, print_json
from dispatcher.store.database import Database
from dispatcher.store.plans import Plans, StoredPlan
from dispatcher.store.roster import load_roster
from policies.plan.editor_schema import editor_schema
from rosters.roster import Roster


def schema() -> None:
    """Print the JSON Schema that editors check a plan against."""
    print_json(editor_schema())


def cards(
    plan: Annotated[str, typer.Argument(help="The id or title of a loaded plan.")],
    people: Annotated[bool, typer.Option(help="Include the call lists.")] = True,
    config: Config = None,
) -> None:
    """Write a plan's action cards to standard output, as one HTML file to print. It needs no daemon."""
    from console.records.action_cards import cards_as_html

    async def read(database: Database) -> tuple[StoredPlan, Roster | None]:
        async with database.reading() as tx:
            return await Plans().named(tx, plan), await load_roster(tx) if people else None

    stored, roster = with_database(load_settings(config), read)
    sys.stdout.buffer.write(cards_as_html(stored, roster, time.time(), standalone=True).encode())
