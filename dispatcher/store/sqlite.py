"""SQLite, in WAL mode and synced to disk at every commit.

Statements take microseconds and run on the event loop: in a thread, each row would wait its turn for the interpreter
lock. What can wait on the disk or on another process runs in a thread.
"""

import asyncio
import shutil
import sqlite3
import time
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, asynccontextmanager, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Executable, NullPool, Table, create_engine
from sqlalchemy.dialects import sqlite
from sqlalchemy.exc import DatabaseError, IntegrityError

from dispatcher.store.database import LOCK_PATIENCE, Transaction, Values, has_statement, unusable
from dispatcher.store.upgrade import upgrade

LEAST_FREE_BYTES = 20 * 1024 * 1024
_ROWS_BETWEEN_YIELDS = 2000
_CACHE_KIB = 8192  # a call-out to 10,000 fits, and so is not written out and read again in mid-transaction


class SqliteTransaction:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    async def fetch(self, statement: Executable, values: Values | None = None) -> Sequence[Any]:
        with _failing_as_unavailable():
            return self._connection.execute(statement, values).all()

    async def execute(self, statement: Executable, values: Values | None = None) -> int:
        with _failing_as_unavailable():
            return self._connection.execute(statement, values).rowcount

    async def has(self, table: Table, key: str) -> bool:
        with _failing_as_unavailable():
            return bool(_driver(self._connection).execute(has_statement(table, "?"), (key,)).fetchall())

    async def put(self, table: Table, rows: Sequence[tuple[Any, ...]], *, replace: bool = True) -> None:
        statement = _put_statement(table, replace)
        for start in range(0, len(rows), _ROWS_BETWEEN_YIELDS):
            if start:
                await asyncio.sleep(0)
            with _failing_as_unavailable():
                _driver(self._connection).executemany(statement, rows[start : start + _ROWS_BETWEEN_YIELDS])


class Sqlite:
    def __init__(self, path: Path) -> None:
        self.name = str(path)
        self.path = path
        self.clock_skew = 0.0
        self._turn = asyncio.Lock()
        self._disk = ThreadPoolExecutor(1, thread_name_prefix="sqlite")
        self._engine = create_engine(
            URL.create("sqlite", database=str(path)),
            poolclass=NullPool,
            isolation_level="AUTOCOMMIT",
            hide_parameters=True,
            connect_args={"check_same_thread": False, "timeout": LOCK_PATIENCE},
        )
        with _failing_as_unavailable(self.name), ExitStack() as on_failure:
            if not path.exists():
                path.touch(0o600)  # it holds phone numbers
            self._writer = on_failure.enter_context(
                self._connect("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON", f"cache_size=-{_CACHE_KIB}")
            )
            self._writer.exec_driver_sql("BEGIN IMMEDIATE")
            self.created = upgrade(self._writer)
            self._writer.exec_driver_sql("COMMIT")
            self._writer.exec_driver_sql("PRAGMA busy_timeout=0")
            self._reader = self._connect("query_only=ON")
            on_failure.pop_all()

    @asynccontextmanager
    async def writing(self) -> AsyncIterator[Transaction]:
        driver = _driver(self._writer)
        async with self._turn:
            with _failing_as_unavailable():
                await self._begin(driver)
            changes = driver.total_changes
            try:
                yield SqliteTransaction(self._writer)
                if driver.total_changes != changes:
                    with _failing_as_unavailable():
                        await self._commit(driver)
            finally:
                driver.rollback()

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[Transaction]:
        yield SqliteTransaction(self._reader)

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Transaction]:
        with self._connect("query_only=ON") as connection:
            connection.exec_driver_sql("BEGIN")
            yield SqliteTransaction(connection)

    async def wipe(self) -> bool:
        async with self._turn:
            return await asyncio.get_running_loop().run_in_executor(self._disk, self._wipe)

    def _wipe(self) -> bool:
        """`secure_delete` misses the copies that moving rows between pages leaves, and those in the WAL."""
        with suppress(DatabaseError), self._connect("secure_delete=ON", "synchronous=FULL") as connection:
            connection.exec_driver_sql("VACUUM")
            return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
        return False

    def has_room(self) -> bool:
        return shutil.disk_usage(self.path.parent).free >= LEAST_FREE_BYTES

    def on_change(self, callback: Callable[[], None]) -> None:
        """Does nothing, since a SQLite file has only one daemon."""

    async def close(self) -> None:
        async with self._turn:
            self._disk.shutdown()
            self._reader.close()
            self._writer.close()

    def _connect(self, *pragmas: str) -> Connection:
        connection = self._engine.connect()
        for pragma in pragmas:
            connection.exec_driver_sql(f"PRAGMA {pragma}").close()
        return connection

    async def _begin(self, driver: sqlite3.Connection) -> None:
        give_up_at = time.monotonic() + LOCK_PATIENCE
        while True:
            try:
                driver.execute("BEGIN IMMEDIATE")
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > give_up_at:
                    raise
            await asyncio.sleep(0.005)

    async def _commit(self, driver: sqlite3.Connection) -> None:
        commit = asyncio.get_running_loop().run_in_executor(self._disk, driver.commit)
        try:
            await asyncio.shield(commit)
        except asyncio.CancelledError:
            with suppress(sqlite3.Error):
                await commit  # the connection is the thread's until then
            raise


@cache
def _put_statement(table: Table, replace: bool) -> str:
    """Compiled once, and given to the driver with plain tuples."""
    insert = sqlite.insert(table)
    if replace:
        others = {column.name: insert.excluded[column.name] for column in table.columns if not column.primary_key}
        insert = insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=others)
    return str(insert.compile(dialect=sqlite.dialect()))


@contextmanager
def _failing_as_unavailable(name: str = "") -> Iterator[None]:
    try:
        yield
    except (IntegrityError, sqlite3.IntegrityError):
        raise
    except (DatabaseError, sqlite3.DatabaseError, OSError) as error:
        cause = getattr(error, "orig", None) or getattr(error, "strerror", None) or error
        raise unusable(name, str(cause)) from error


def _driver(connection: Connection) -> sqlite3.Connection:
    driver = connection.connection.driver_connection
    assert isinstance(driver, sqlite3.Connection)
    return driver
