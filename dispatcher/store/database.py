"""What the rest of the store needs from a database."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from functools import cache
from typing import Any, Protocol

from sqlalchemy import Executable, Table

from config.refusals import Unavailable
from config.sentences import Words, sentence

LOCK_PATIENCE = 10.0  # seconds that a writer waits for another; a roster import takes a few

Values = Mapping[str, Any]


class Transaction(Protocol):
    async def fetch(self, statement: Executable, values: Values | None = None) -> Sequence[Any]: ...

    async def execute(self, statement: Executable, values: Values | None = None) -> int:
        """Returns the number of rows changed."""

    async def has(self, table: Table, key: str) -> bool:
        """Whether a row has this primary key. Like `put`, it goes straight to the driver."""

    async def put(self, table: Table, rows: Sequence[tuple[Any, ...]], *, replace: bool = True) -> None:
        """Write many whole rows, each in the table's column order."""


class Database(Protocol):
    name: str  # for people to read; never holds a password
    created: bool  # whether opening it made it
    clock_skew: float  # how far its clock is ahead of this machine's

    def writing(self) -> AbstractAsyncContextManager[Transaction]:
        """A transaction that excludes every other writer, and is durable once it ends.

        Raises `Unavailable` if the database cannot be reached or written.
        """

    def reading(self) -> AbstractAsyncContextManager[Transaction]:
        """Committed data, without waiting for writers."""

    def snapshot(self) -> AbstractAsyncContextManager[Transaction]:
        """As `reading`, but every statement sees the same moment."""

    async def wipe(self) -> bool:
        """Overwrites what deleted and replaced rows have left on disk, and returns whether it could."""

    def has_room(self) -> bool:
        """False if it is known to be nearly out of disk."""

    def on_change(self, callback: Callable[[], None]) -> None:
        """Call back when another daemon may have written."""

    async def close(self) -> None: ...


def unusable(name: str, cause: Words) -> Unavailable:
    if name:
        return Unavailable(sentence("Cannot use the database {name}: {cause}", name=name, cause=cause))
    return Unavailable(sentence("Cannot use the database: {cause}", cause=cause))


@cache
def has_statement(table: Table, placeholder: str) -> str:
    (key,) = table.primary_key
    return f'SELECT 1 FROM "{table.name}" WHERE "{key.name}" = {placeholder}'
