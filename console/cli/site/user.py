"""`tocsin user`."""

import sys
import time
from typing import Annotated

import typer

from adapters.settings import load_settings
from config.refusals import Invalid
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import AsJson, Config, console, print_json, table
from console.cli.site.first_link import link
from console.views.times import when
from dispatcher.access import users
from dispatcher.access.passwords import LONGEST, SHORTEST, hash_password
from dispatcher.access.second_step import turn_off
from dispatcher.access.tokens import AccessRole
from dispatcher.access.user_changes import change_role
from dispatcher.store.database import Database

FromStdin = Annotated[bool, typer.Option("--password-stdin", help="Read the password from standard input.")]

Limit = Annotated[str | None, typer.Option(help='Limit an admin to its people and duty; "" lifts the limit.')]

app = typer.Typer()
app.command()(link)


@app.command(help=f"Add someone who may sign in to the console. A password has at least {SHORTEST} characters.")
def add(
    name: str,
    role: Annotated[AccessRole, typer.Option(case_sensitive=False)],
    organisation: Limit = None,
    from_stdin: FromStdin = False,
    config: Config = None,
) -> None:
    settings, typed = load_settings(config), _password(from_stdin)

    async def store(database: Database) -> users.User:
        hashed = await hash_password(typed)
        async with database.writing() as tx:
            return await users.add_user(tx, name, role, hashed, time.time(), local_user(), organisation=organisation)

    user = with_database(settings, store)
    print(f"Added {user.name} as {_role_of(user)}.")


@app.command("role")
def set_role(
    name: str,
    role: Annotated[AccessRole, typer.Argument(case_sensitive=False)],
    organisation: Limit = None,
    config: Config = None,
) -> None:
    """Change a user's role. It holds at once, also where they are signed in."""

    async def store(database: Database) -> users.User:
        async with database.writing() as tx:
            user = await users.user_named(tx, name)
            return await change_role(tx, user, role, organisation, time.time(), local_user())

    user = with_database(load_settings(config), store)
    print(f"{user.name} has the role {_role_of(user)}.")


@app.command("list")
def show(as_json: AsJson = False, config: Config = None) -> None:
    """Show who may sign in."""

    async def read(database: Database) -> list[users.User]:
        async with database.reading() as tx:
            return await users.list_users(tx)

    found = with_database(load_settings(config), read)
    if as_json:
        print_json(
            [
                {
                    "name": u.name,
                    "role": u.role,
                    "created_at": when(u.created_at).isoformat(),
                    "organisation": u.details.organisation,
                    "display": u.details.display,
                }
                for u in found
            ]
        )
    elif found:
        console().print(
            table(("Name", "Role", "Added"), ((u.name, _role_of(u), when(u.created_at).date()) for u in found))
        )
    else:
        print("There are no users. `tocsin user add` makes one.")


@app.command()
def password(name: str, from_stdin: FromStdin = False, config: Config = None) -> None:
    """Set a new password, and sign the user out everywhere."""
    settings, typed = load_settings(config), _password(from_stdin)

    async def store(database: Database) -> users.User:
        hashed = await hash_password(typed)
        async with database.writing() as tx:
            return await users.set_password(tx, name, hashed, time.time(), local_user())

    print(f"{with_database(settings, store).name} has a new password, and is signed out everywhere.")


@app.command("reset-totp")
def reset_totp(name: str, config: Config = None) -> None:
    """Turn off two-step sign-in for a user who has lost their phone."""

    async def store(database: Database) -> users.User:
        async with database.writing() as tx:
            user = await users.user_named(tx, name)
            await turn_off(tx, user, time.time(), local_user())
            return user

    print(f"Two-step sign-in is off for {with_database(load_settings(config), store).name}.")


@app.command()
def remove(name: str, config: Config = None) -> None:
    """Remove a user, and sign them out everywhere."""

    async def store(database: Database) -> users.User:
        async with database.writing() as tx:
            return await users.remove_user(tx, name, time.time(), local_user())

    print(f"{with_database(load_settings(config), store).name} is removed, and signed out everywhere.")


def _role_of(user: users.User) -> str:
    limit = user.details.organisation
    return "display" if user.details.display else f"{user.role} of {limit}" if limit else user.role


def _password(from_stdin: bool) -> str:
    if from_stdin:
        # A character has at most four bytes, so what is cut here is still too long.
        return sys.stdin.buffer.read(4 * LONGEST + 8).decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
    if not sys.stdin.isatty():
        raise Invalid("password", "There is no terminal to ask for the password on; use --password-stdin")
    asking = f"Password (at least {SHORTEST} characters)"
    return str(typer.prompt(asking, hide_input=True, confirmation_prompt=True, err=True))
