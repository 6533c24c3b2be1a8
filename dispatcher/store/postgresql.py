"""PostgreSQL, which several daemons may share. It does the coordinating: a lock, notifications, and its clock."""

import asyncio
import secrets
import time
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager, suppress
from functools import cache
from typing import Any

import asyncpg
import structlog
from sqlalchemy import Executable, Table
from sqlalchemy.dialects import postgresql
from sqlalchemy.exc import DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine

from config.refusals import Unavailable
from config.sentences import sentence
from dispatcher.store.database import LOCK_PATIENCE, Transaction, Values, has_statement, unusable
from dispatcher.store.postgresql_servers import ANSWER_PATIENCE, Servers
from dispatcher.store.upgrade import upgrade

# An advisory lock and not a row's, which would make even a transaction that only reads wait for the disk.
SITE_LOCK = 0x70C51
DAEMONS_LOCK = 0x70C52  # shared by the running daemons
FROZEN_AFTER = 4  # seconds of silence from the node that holds the lock, while another waits
LISTENER_CHECKED_EVERY = 5.0

_CHANNEL = "tocsin"
_LOCK = f"SELECT extract(epoch FROM clock_timestamp())::float8 FROM (SELECT pg_advisory_xact_lock({SITE_LOCK})) AS held"
_EVICT = f"""
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND objid = {SITE_LOCK} AND granted AND datname = current_database()
      AND wait_event_type = 'Client' AND state_change < clock_timestamp() - interval '{FROZEN_AFTER} s'
"""
# Classes of SQLSTATE that mean a wrong statement or value rather than a database that cannot be used.
_OUR_FAULT = ("21", "22", "23", "42", "P0")

logger = structlog.get_logger()


class PostgresqlTransaction:
    def __init__(self, connection: AsyncConnection, driver: asyncpg.Connection) -> None:
        self.connection = connection
        self.driver = driver
        self.wrote = False

    async def fetch(self, statement: Executable, values: Values | None = None) -> Sequence[Any]:
        with _failing_as_unavailable():
            return (await self.connection.execute(statement, values)).all()

    async def execute(self, statement: Executable, values: Values | None = None) -> int:
        self.wrote = True
        with _failing_as_unavailable():
            return (await self.connection.execute(statement, values)).rowcount

    async def has(self, table: Table, key: str) -> bool:
        with _failing_as_unavailable():
            return bool(await self.driver.fetchval(has_statement(table, "$1"), key))

    async def put(self, table: Table, rows: Sequence[tuple[Any, ...]], *, replace: bool = True) -> None:
        if rows:
            self.wrote = True
            with _failing_as_unavailable():
                await self.driver.execute(_put_statement(table, replace), *zip(*rows, strict=True))


class Postgresql:
    def __init__(self, url: str) -> None:
        self._servers = Servers(url)
        self.name = self._servers.name
        self.created = False
        self.clock_skew = 0.0
        self._origin = time.time() - time.monotonic()  # their clock less our monotonic one, which nobody can step
        self._node = secrets.token_hex(8)
        self._turn = asyncio.Lock()
        self._listener: asyncio.Task[None] | None = None
        self._pool = create_async_engine(
            "postgresql+asyncpg://",
            async_creator=self._servers.connect,
            isolation_level="AUTOCOMMIT",
            hide_parameters=True,
            pool_reset_on_return=None,
            pool_use_lifo=True,
            pool_timeout=ANSWER_PATIENCE,
        )

    async def open(self) -> None:
        async with self._turn, self._locked() as tx:
            with _failing_as_unavailable(self.name):
                self.created = await tx.connection.run_sync(upgrade)

    @asynccontextmanager
    async def writing(self) -> AsyncIterator[Transaction]:
        async with self._turn, self._locked() as tx:
            yield tx

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[Transaction]:
        async with self._connected() as tx:
            yield tx

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Transaction]:
        async with self._connected() as tx:
            with _failing_as_unavailable():
                await tx.driver.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield tx

    @asynccontextmanager
    async def excluding_daemons(self) -> AsyncIterator[bool]:
        """Yields whether no daemon is connected."""
        async with self._connected() as tx:
            with _failing_as_unavailable(self.name):
                await tx.driver.execute("BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0")
                is_alone = await tx.driver.fetchval(f"SELECT pg_try_advisory_xact_lock({DAEMONS_LOCK})")
            yield is_alone

    async def wipe(self) -> bool:
        return False  # its files are the server's

    def has_room(self) -> bool:
        return True  # only a failed write tells

    def on_change(self, callback: Callable[[], None]) -> None:
        self._listener = asyncio.create_task(self._listen(callback))

    async def close(self) -> None:
        if self._listener:
            self._listener.cancel()
            await asyncio.wait([self._listener])
        await self._pool.dispose()

    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[PostgresqlTransaction]:
        with _failing_as_unavailable(self.name):
            while (tx := await self._check_out()).driver.is_closed():  # the server has restarted since
                await _discard(tx)
        try:
            yield tx
        except (Unavailable, asyncio.CancelledError):
            tx.driver.terminate()  # a frozen server would never finish what was begun on it
            raise
        finally:
            await asyncio.shield(_give_back(tx))

    async def _check_out(self) -> PostgresqlTransaction:
        connection = await self._pool.connect()
        return PostgresqlTransaction(connection, (await connection.get_raw_connection()).driver_connection)

    @asynccontextmanager
    async def _locked(self) -> AsyncIterator[PostgresqlTransaction]:
        async with self._connected() as tx:
            with _failing_as_unavailable():
                await self._lock(tx.driver)
            yield tx
            with _failing_as_unavailable():
                await tx.driver.execute(f"NOTIFY {_CHANNEL}, '{self._node}'; COMMIT" if tx.wrote else "COMMIT")

    async def _lock(self, driver: asyncpg.Connection) -> None:
        give_up_at = time.monotonic() + LOCK_PATIENCE
        while True:
            await driver.execute("BEGIN ISOLATION LEVEL READ COMMITTED")
            try:
                asked_at, their_time, answered_at = time.monotonic(), await driver.fetchval(_LOCK), time.monotonic()
                break
            except asyncpg.LockNotAvailableError:
                if time.monotonic() > give_up_at:
                    raise
                await driver.execute("ROLLBACK")
                if await driver.fetchval(_EVICT):
                    logger.warning("Another node went silent while it held the lock, so its transaction was ended")
        # Their clock was read at some point between our two readings: change the origin only as far as that demands.
        self._origin = min(max(self._origin, their_time - answered_at), their_time - asked_at)
        self.clock_skew = self._origin + time.monotonic() - time.time()

    async def _listen(self, callback: Callable[[], None]) -> None:
        def heard(_connection: object, _pid: int, _channel: str, node: object) -> None:
            if node != self._node:
                callback()

        while True:
            with suppress(Unavailable), _failing_as_unavailable():
                driver, lost = await self._servers.connect(), asyncio.Event()
                try:
                    driver.add_termination_listener(lambda _, lost=lost: lost.set())
                    await driver.execute(f"SELECT pg_advisory_lock_shared({DAEMONS_LOCK})")
                    await driver.add_listener(_CHANNEL, heard)
                    callback()  # for what happened while nobody listened
                    while True:
                        with suppress(TimeoutError):
                            await asyncio.wait_for(lost.wait(), LISTENER_CHECKED_EVERY)
                        await driver.execute("SELECT 1")
                finally:
                    driver.terminate()
            await asyncio.sleep(0.5)


async def _give_back(tx: PostgresqlTransaction) -> None:
    if not tx.driver.is_closed() and tx.driver.is_in_transaction():
        try:
            with _failing_as_unavailable():
                await tx.driver.execute("ROLLBACK")
        except Unavailable:
            tx.driver.terminate()
    await (_discard(tx) if tx.driver.is_closed() else tx.connection.close())


async def _discard(tx: PostgresqlTransaction) -> None:
    await tx.connection.invalidate()
    await tx.connection.close()


@cache
def _put_statement(table: Table, replace: bool) -> str:
    """One statement with an array for each column, which is several times quicker than one for each row."""
    dialect = postgresql.dialect()  # type: ignore[no-untyped-call]
    names = ", ".join(f'"{column.name}"' for column in table.columns)
    arrays = ", ".join(f"${place}::{column.type.compile(dialect)}[]" for place, column in enumerate(table.columns, 1))
    keys = ", ".join(f'"{column.name}"' for column in table.primary_key)
    others = ", ".join(f'"{one.name}" = excluded."{one.name}"' for one in table.columns if not one.primary_key)
    insert = f'INSERT INTO "{table.name}" ({names}) SELECT * FROM unnest({arrays})'
    return f"{insert} ON CONFLICT ({keys}) DO UPDATE SET {others}" if replace else insert


@contextmanager
def _failing_as_unavailable(name: str = "") -> Iterator[None]:
    try:
        yield
    except (
        DBAPIError,
        PoolTimeout,
        asyncpg.PostgresError,
        asyncpg.InterfaceError,
        asyncpg.InternalClientError,
        OSError,
    ) as error:
        cause = getattr(error, "orig", None) or error
        state = getattr(cause, "sqlstate", None) or ""
        if state.startswith(_OUR_FAULT) and state != asyncpg.InsufficientPrivilegeError.sqlstate:
            raise
        is_silent = isinstance(cause, TimeoutError | PoolTimeout)
        raise unusable(name, sentence("it does not answer") if is_silent else str(cause.__cause__ or cause)) from error
