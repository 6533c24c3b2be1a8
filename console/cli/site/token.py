"""`tocsin token`."""

import time
from typing import Annotated

import typer

from adapters.settings import load_settings
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import AsJson, Config, console, print_json, table
from console.views.times import when
from dispatcher.access.tokens import AccessRole, Token, create_token, lifetime, list_tokens, revoke_token
from dispatcher.store.database import Database

_FIELDS = ("id", "name", "role", "created_at", "revoked_at", "expires_at", "organisation")

app = typer.Typer()


@app.command()
def create(
    name: str,
    role: Annotated[AccessRole, typer.Option(case_sensitive=False)],
    expires: Annotated[str | None, typer.Option(metavar="DURATION", help="Such as 90d. Never, if left out.")] = None,
    organisation: Annotated[str | None, typer.Option(help="Limit an admin to its people and duty.")] = None,
    config: Config = None,
) -> None:
    """Print a new token. It is shown only this once; the log shows NAME as the actor."""

    async def store(database: Database) -> str:
        async with database.writing() as tx:
            return await create_token(tx, name, role, time.time(), local_user(), lifetime(expires), organisation)

    print(with_database(load_settings(config), store))


@app.command("list")
def show(as_json: AsJson = False, config: Config = None) -> None:
    """Show every token's id, name and role."""
    rows = [
        (
            one.id,
            one.name,
            one.role,
            *map(_stamp, (one.created_at, one.revoked_at, one.details.expires_at)),
            one.details.organisation,
        )
        for one in with_database(load_settings(config), _read)
    ]
    if as_json:
        print_json([dict(zip(_FIELDS, row, strict=True)) for row in rows])
    elif rows:
        console().print(table(("Id", "Name", "Role", "Created", "Revoked", "Expires", "Limited to"), rows))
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


async def expiry_warnings(database: Database) -> list[str]:
    now = time.time()
    return [
        f"The token {one.name} ({one.id}) {'expired' if one.has_expired(now) else 'expires'} at "
        f"{_stamp(one.details.expires_at)}: give the program that uses it a new token, then revoke this one"
        for one in await _read(database)
        if one.needs_replacing(now)
    ]


async def _read(database: Database) -> list[Token]:
    async with database.reading() as tx:
        return await list_tokens(tx)


def _stamp(at: float | None) -> str | None:
    return None if at is None else when(at).isoformat(timespec="seconds")
