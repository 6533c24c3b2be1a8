"""The real schema and statements, on SQLite in memory. No thread commits, so a history runs the same way each time."""

import sqlite3
from collections import namedtuple
from contextlib import asynccontextmanager
from functools import cache
from weakref import WeakKeyDictionary

from sqlalchemy import StaticPool, create_engine
from sqlalchemy.dialects import sqlite

from dispatcher.store.sqlite import SqliteTransaction
from dispatcher.store.upgrade import upgrade

_DIALECT = sqlite.dialect(paramstyle="named")
_seen, _compiled = WeakKeyDictionary(), WeakKeyDictionary()


@cache
def _template():
    """The process's one connection, and the image of an empty database."""
    connection = create_engine("sqlite://", poolclass=StaticPool, isolation_level="AUTOCOMMIT").connect()
    upgrade(connection)
    return connection, connection.connection.driver_connection.serialize()


class _Transaction(SqliteTransaction):
    """A statement that is kept and used again goes straight to the driver, which is several times quicker."""

    def __init__(self, connection):
        super().__init__(connection)
        self.driver: sqlite3.Connection = connection.connection.driver_connection

    async def fetch(self, statement, values=None):
        if not (known := _prepared(statement)):
            return await super().fetch(statement, values)
        sql, defaults, row = known
        return list(map(row._make, self.driver.execute(sql, defaults | (values or {}))))

    async def execute(self, statement, values=None):
        if not (known := _prepared(statement)):
            return await super().execute(statement, values)
        return self.driver.execute(known[0], known[1] | (values or {})).rowcount


def _prepared(statement):
    if (known := _compiled.get(statement)) is None:
        if statement not in _seen:
            _seen[statement] = True
            return None
        compiled = statement.compile(dialect=_DIALECT)
        columns = statement.selected_columns.keys() if statement.is_select else ()
        known = _compiled[statement] = (str(compiled), compiled.params, namedtuple("Row", columns, rename=True))
    return known


class MemoryDatabase:
    """One at a time in a process: opening it empties the last."""

    name, created, clock_skew = "memory", True, 0.0

    def __init__(self):
        connection, empty = _template()
        self._tx = _Transaction(connection)
        self._tx.driver.rollback()
        self._tx.driver.deserialize(empty)

    @asynccontextmanager
    async def writing(self):
        self._tx.driver.execute("BEGIN")
        try:
            yield self._tx
            self._tx.driver.commit()
        finally:
            self._tx.driver.rollback()

    @asynccontextmanager
    async def reading(self):
        yield self._tx

    snapshot = reading

    def has_room(self):
        return True

    def on_change(self, callback):
        """There is no other node."""
