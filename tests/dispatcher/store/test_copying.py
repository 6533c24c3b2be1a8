import pytest
from sqlalchemy import Boolean, Double, Text, select

from config.refusals import Conflict, Unavailable
from dispatcher.store import backups, schema
from dispatcher.store.backups import copy_site, open_backup, write_backup
from dispatcher.store.opening import open_database
from dispatcher.store.sqlite import SqliteTransaction

FILLED = [table for table in schema.metadata.sorted_tables if table is not schema.site]


def value(column, number):
    if column.primary_key:
        number //= 1 if column is list(column.table.primary_key)[-1] else 3  # batches end inside a shared first key
    if isinstance(column.type, Text):
        return f"{'aÞZ'[number % 3]} 'þ' {number}"
    return {Boolean: number % 2 == 0, Double: 1.8e9 + number / 7}.get(type(column.type), number)


async def fill(database, numbers=range(7)):
    async with database.writing() as tx:
        for table in FILLED:
            await tx.put(table, [tuple(value(one, n) for one in table.columns) for n in numbers], replace=False)


async def contents(database):
    async with database.snapshot() as tx:
        return {name: set(map(tuple, await tx.fetch(select(table)))) for name, table in schema.metadata.tables.items()}


@pytest.fixture
async def source(database_url, monkeypatch):
    monkeypatch.setattr(backups, "BATCH", 2)
    async with open_database(database_url) as database:
        await fill(database)
        yield database


async def test_every_table_is_backed_up_as_it_was_at_one_moment(source, tmp_path, monkeypatch):
    before, put, writes = await contents(source), SqliteTransaction.put, [range(9, 12)]

    async def put_while_the_source_changes(*given, **options):
        if writes:
            await fill(source, writes.pop())
        await put(*given, **options)

    monkeypatch.setattr(SqliteTransaction, "put", put_while_the_source_changes)
    copied = await write_backup(source, tmp_path / "backup.db")

    assert copied.rows == 7 * len(FILLED) + 1
    async with open_backup(tmp_path / "backup.db") as backup:
        assert await contents(backup) == before != await contents(source)


async def test_every_table_is_restored_and_only_into_an_empty_database(database_url, tmp_path):
    async with open_database(f"sqlite:///{tmp_path}/old.db") as old, open_database(database_url) as new:
        await fill(old)
        await copy_site(old, new)
        assert await contents(new) == (copied := await contents(old))

        await fill(old, range(9, 12))
        with pytest.raises(Conflict, match="is not empty"):
            await copy_site(old, new)
        assert await contents(new) == copied


async def test_a_backup_that_fails_leaves_the_old_one_and_nothing_else(source, tmp_path, monkeypatch):
    (folder := tmp_path / "backups").mkdir()
    (file := folder / "backup.db").write_text("yesterday's")

    async def lose_the_rows(*_, **__):
        pass

    monkeypatch.setattr(SqliteTransaction, "put", lose_the_rows)
    with pytest.raises(Unavailable, match="0 of the 7 rows"):
        await write_backup(source, file, overwrite=True)
    assert (list(folder.iterdir()), file.read_text()) == ([file], "yesterday's")
