"""Opening the database that a URL names."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from config.refusals import Invalid
from dispatcher.store.database import Database
from dispatcher.store.sqlite import Sqlite


@asynccontextmanager
async def open_database(url: str) -> AsyncIterator[Database]:
    """Creates or migrates it as needed."""
    if not url.startswith("sqlite:///"):
        raise Invalid("database_url", "database_url must start with sqlite:///")
    database = Sqlite(Path(url.removeprefix("sqlite:///")))
    try:
        yield database
    finally:
        await database.close()
