"""Commands that work on the database itself, whether or not the daemon runs."""

import asyncio
import getpass
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeVar

from adapters.settings import Settings
from console.cli.output.terminal import note
from dispatcher.store.database import Database
from dispatcher.store.opening import open_database

T = TypeVar("T")


def with_database(settings: Settings, job: Callable[[Database], Awaitable[T]]) -> T:
    async def run() -> T:
        async with open_database(settings.database_url) as database:
            if database.created:
                note(f"Warning: created a new database, {database.name}. If you expected an old one, see --config.")
            else:
                note(f"Database: {database.name}")
            return await job(database)

    return asyncio.run(run())


def local_user() -> str:
    with suppress(KeyError, OSError):
        return f"{getpass.getuser()} (command line)"
    return "command line"
