"""`tocsin roster`."""

from pathlib import Path
from typing import Annotated

import typer

from config.settings import load_settings
from console.cli.offline import with_database
from console.cli.terminal import AsJson, Config, console, counted, print_json, read_file, table
from dispatcher.store.database import Database
from dispatcher.store.plans import Plans, role_labels
from dispatcher.store.roster import load_roster, replace_roster
from rosters.person import Person
from rosters.sheets.reading import MAX_BYTES, read_roster

app = typer.Typer()


@app.command("import")
def import_(
    file: Path,
    region: Annotated[str | None, typer.Option(help="Country of numbers without a country code, such as IS.")] = None,
    config: Config = None,
) -> None:
    """Replace the roster, all or nothing."""
    settings, source = load_settings(config), read_file(file, MAX_BYTES)

    async def replace(database: Database) -> int:
        async with database.writing() as tx:
            people = read_roster(source, role_labels(await Plans().latest(tx)), region=region or settings.region)
            await replace_roster(tx, people)
        return len(people)

    print(f"Imported {counted(with_database(settings, replace), 'person', 'people')}")


@app.command("list")
def list_(as_json: AsJson = False, config: Config = None) -> None:
    """Show everyone, with their roles and tiers."""

    async def everyone(database: Database) -> list[Person]:
        async with database.reading() as tx:
            return list((await load_roster(tx)).people.values())

    people = with_database(load_settings(config), everyone)
    if as_json:
        print_json(
            [
                {
                    "id": one.id,
                    "name": one.name,
                    "phone": one.phone,
                    "email": one.email,
                    "roles": [{"role": held.role, "tier": held.tier} for held in one.roles],
                }
                for one in people
            ]
        )
    else:
        rows = (
            (one.name, ", ".join(f"{held.role} ({held.tier})" for held in one.roles), one.phone, one.email)
            for one in people
        )
        console().print(table(("Name", "Roles (tier)", "Phone", "Email"), rows))
