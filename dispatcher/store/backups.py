"""Copying a whole site from one database to another, which is also how it is backed up and restored."""

import os
import shutil
import sqlite3
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import Table, func, literal, select, tuple_

from config.refusals import Conflict, Invalid, Unavailable
from config.settings import SQLITE
from dispatcher.store import schema
from dispatcher.store.database import Database, Transaction
from dispatcher.store.incidents import decode_overview
from dispatcher.store.opening import open_database
from policies.state.overview import Overview

BATCH = 2000  # rows

_ACTIVE = (
    select(schema.incidents.c.data)
    .where(schema.incidents.c.stood_down_at.is_(None))
    .order_by(schema.incidents.c.number)
)


@dataclass
class Copied:
    rows: int
    active: list[Overview]  # the incidents that a daemon on the copy would resume


async def copy_site(source: Database, target: Database) -> Copied:
    """Copies a snapshot of the source in one transaction of the target, so all of it arrives or none."""
    async with source.snapshot() as old, target.writing() as new:
        if not await _tables_in_use(old):
            raise Conflict(f"There is nothing to copy: {source.name} is empty")
        if in_use := await _tables_in_use(new):
            raise Conflict(f"{target.name} is not empty: it has rows in {', '.join(in_use)}. Use a new database")
        await new.execute(schema.site.delete())
        rows = 0
        for table in schema.metadata.sorted_tables:
            async for batch in _batches(old, table):
                await new.put(table, batch, replace=False)
            expected, arrived = await _count(old, table), await _count(new, table)
            if arrived != expected:
                raise Unavailable(f"Read {arrived:,} of the {expected:,} rows in {table.name}, so nothing was copied")
            rows += arrived
        return Copied(rows, [decode_overview(data) for (data,) in await new.fetch(_ACTIVE)])


async def write_backup(source: Database, file: Path, *, overwrite: bool = False) -> Copied:
    """Writes and checks a draft, then renames it, so that `file` is never a partial backup."""
    _check_destination(file, overwrite)
    with TemporaryDirectory(prefix=".tocsin-backup-", dir=file.parent) as folder:
        draft = Path(folder, file.name)
        async with open_database(f"{SQLITE}{draft}") as target:
            copied = await copy_site(source, target)
        _verify_and_seal(draft, shown_as=file)
        _check_destination(file, overwrite)  # again, since a large site takes a while
        _rename_durably(draft, file)
    return copied


@asynccontextmanager
async def open_backup(file: Path) -> AsyncIterator[Database]:
    """Opens a temporary copy of the backup, because opening a database may migrate it."""
    with TemporaryDirectory(prefix="tocsin-restore-") as folder:
        duplicate = Path(folder, "backup.db")
        shutil.copyfile(file, duplicate)
        if _journal(file).exists():  # the file of a daemon that crashed, whose latest commits are only there
            shutil.copyfile(_journal(file), _journal(duplicate))
        _verify_and_seal(duplicate, shown_as=file)
        async with open_database(f"{SQLITE}{duplicate}") as database:
            database.name = str(file)
            yield database


async def _batches(tx: Transaction, table: Table) -> AsyncIterator[list[tuple[Any, ...]]]:
    key = list(table.primary_key)
    query = first = select(table).order_by(*key).limit(BATCH)
    while rows := await tx.fetch(query):
        yield [tuple(row) for row in rows]
        last = (literal(rows[-1]._mapping[column], column.type) for column in key)
        query = first.where(tuple_(*key) > tuple_(*last))


async def _count(tx: Transaction, table: Table) -> int:
    ((count,),) = await tx.fetch(select(func.count()).select_from(table))
    return int(count)


async def _tables_in_use(tx: Transaction) -> list[str]:
    tables = [table for table in schema.metadata.sorted_tables if table is not schema.site]  # which always has its row
    return [table.name for table in tables if await tx.fetch(select(table).limit(1))]


def _check_destination(file: Path, overwrite: bool) -> None:
    if not file.parent.is_dir():
        raise Invalid("file", f"There is no folder {file.parent}")
    if file.exists() and not file.is_file():
        raise Invalid("file", f"{file} is a folder or a device. Name a file")
    if _journal(file).exists():
        raise Conflict(f"{file} is a database in use. Name another file")
    if os.path.lexists(file) and not overwrite:
        raise Conflict(f"{file} exists. Name another file, or replace it with --force")


def _verify_and_seal(file: Path, shown_as: Path) -> None:
    """Checks the database's integrity, and merges its journal into it so that it can be read from read-only media."""
    try:
        with closing(sqlite3.connect(file)) as connection:
            connection.execute("SELECT version_num FROM alembic_version, site").fetchall()
            (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
            connection.execute("PRAGMA journal_mode=DELETE").fetchall()
    except sqlite3.DatabaseError as error:
        verdict = str(error)
    if verdict != "ok":
        raise Invalid("file", f"{shown_as} is damaged, or is not a Tocsin backup: {' '.join(verdict.split())}")


def _journal(file: Path) -> Path:
    return Path(f"{file.resolve()}-wal")


def _rename_durably(draft: Path, file: Path) -> None:
    _sync(draft)
    draft.replace(file)
    _sync(file.parent)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
