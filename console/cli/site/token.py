"""`tocsin token`."""

import time
from typing import Annotated

import typer

from adapters.settings import load_settings
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import AsJson, Config, console, print_json, table
from console.views.times import when
from dispatcher.access.tokens import AccessRole, Token, create_token, list_tokens, revoke_token
from dispatcher.store.database import Database

app = typer.Typer()


@app.command()
def create(name: str, role: Annotated[AccessRole, typer.Option(case_sensitive=False)], config: Config = None) -> None:
    """Print a new token. It is shown only this once; the log shows NAME as the actor."""

    async def store(database: Database) -> str:
        async with database.writing() as tx:
            return await create_token(tx, name, role, time.time(), local_user())

    print(with_database(load_settings(config), store))


@app.command("list")
def show(as_json: AsJson = False, config: Config = None) -> None:
    """Show every token's id, name and role."""

    async def read(database: Database) -> list[Token]:
        async with database.reading() as tx:
            return await list_tokens(tx)

    found = with_database(load_settings(config), read)
    rows = [(one.id, one.name, one.role, _stamp(one.created_at), _stamp(one.revoked_at)) for one in found]
    if as_json:
        print_json([dict(zip(Token.__struct_fields__, row, strict=True)) for row in rows])
    elif rows:
        console().print(table(("Id", "Name", "Role", "Created", "Revoked"), rows))
    else:
        print("There are no tokens. `tocsin token create` makes one.")


@app.command()
def revoke(id_or_name: str, config: Config = None) -> None:
    """Stop a token from working, at once."""

    async def store(database: Database) -> Token:
        async with database.writing() as tx:
            return await revoke_token(tx, id_or_name, time.time(), local_user())

    token = with_database(load_settings(config), store)
    print(f"The token {token.id} ({token.name}) is revoked.")


def _stamp(at: float | None) -> str | None:
    return None if at is None else when(at).isoformat(timespec="seconds")
