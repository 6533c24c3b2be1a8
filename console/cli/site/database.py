"""`tocsin backup`, `tocsin restore` and `tocsin copy-to`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from adapters.settings import load_settings
from config.refusals import Conflict, Invalid, NotFound
from config.settings import SQLITE
from console.cli.output.terminal import Config, counted, say
from dispatcher.store.backups import Copied, copy_site, open_backup, write_backup
from dispatcher.store.opening import open_database

POSTGRESQL = ("postgresql://", "postgres://", "postgresql+asyncpg://")

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, a SQLite file.")]


def backup(
    file: File,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    config: Config = None,
) -> None:
    """Write the whole site to a file, whether or not the daemon runs. The file holds phone numbers and secrets."""
    url = _existing(load_settings(config).database_url)

    async def run() -> None:
        async with open_database(url) as source:
            copied = await write_backup(source, file, overwrite=force)
        say(f"Backed up {source.name} to {file}: {counted(copied.rows, 'row')}.")

    asyncio.run(run())


def restore(file: File, config: Config = None) -> None:
    """Fill the configured database, which must be empty, from a backup. Stop every daemon first."""
    url = load_settings(config).database_url

    async def run() -> None:
        async with open_backup(file) as source, open_database(url, alone=True) as target:
            copied = await copy_site(source, target)
        say(f"Restored {file} to {target.name}: {counted(copied.rows, 'row')}.")
        _name_active_incidents(copied)

    asyncio.run(run())


def copy_to(
    url: Annotated[str, typer.Argument(metavar="URL", help="postgresql://user@host/db; the password in PGPASSWORD.")],
    config: Config = None,
) -> None:
    """Copy a SQLite site to an empty PostgreSQL database. Stop the daemon first."""
    source_url = _existing(load_settings(config).database_url)
    if not url.startswith(POSTGRESQL):
        raise Invalid("url", "The address must look like postgresql://user@host/db")
    if not source_url.startswith(SQLITE):
        raise Conflict("This site is on PostgreSQL already. To move it, use `tocsin backup` and `tocsin restore`")

    async def run() -> None:
        async with open_database(source_url, alone=True) as source, open_database(url) as target:
            copied = await copy_site(source, target)
        say(f"Copied {source.name} to {target.name}: {counted(copied.rows, 'row')}.")
        say("Set database_url to the new database before you start the daemon, and never start one on the old file.")
        _name_active_incidents(copied)

    asyncio.run(run())


def _existing(url: str) -> str:
    """Refuses a SQLite file that does not exist, since opening it would create it."""
    if url.startswith(SQLITE) and not Path(file := url.removeprefix(SQLITE)).exists():
        raise NotFound(f"There is no database at {file}; see --config")
    return url


def _name_active_incidents(copied: Copied) -> None:
    if not copied.active:
        say("No incident was active.")
        return
    say(f"{counted(len(copied.active), 'active incident')} will resume, and call people, when the daemon starts:")
    for overview in copied.active:
        mode, situation = "test" if overview.test else "drill" if overview.drill else "LIVE", overview.situation
        what = " ".join(filter(None, [overview.plan, situation.stage, situation.colour, situation.location]))
        say(f"  {overview.ref}  {mode}  {what}")
