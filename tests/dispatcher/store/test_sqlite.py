"""What is particular to SQLite."""

import pytest
from sqlalchemy import NullPool, create_engine, inspect, text

from config.refusals import Unavailable
from dispatcher.store.opening import open_database
from dispatcher.store.schema import metadata


def columns(found, table):
    return [(one["name"], str(one["type"]), one["nullable"]) for one in found.get_columns(table)]


def layout(url):
    with create_engine(url, poolclass=NullPool).connect() as connection:
        found = inspect(connection)
        return {
            table: (columns(found, table), found.get_pk_constraint(table), found.get_indexes(table))
            for table in found.get_table_names()
            if table != "alembic_version"
        }


async def test_migrations_and_schema_agree_down_to_the_order_of_columns(tmp_path):
    migrated, declared = f"sqlite:///{tmp_path}/migrated.db", f"sqlite:///{tmp_path}/declared.db"
    metadata.create_all(create_engine(declared, poolclass=NullPool))
    async with open_database(migrated):
        assert layout(migrated) == layout(declared)


async def test_the_file_is_private_and_synced_at_every_commit(tmp_path):
    async with open_database(f"sqlite:///{tmp_path}/t.db") as database, database.writing() as tx:
        assert await tx.fetch(text("PRAGMA journal_mode")) == [("wal",)]
        assert await tx.fetch(text("PRAGMA synchronous")) == [(2,)]
    assert (tmp_path / "t.db").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("name", ["roster.csv", "missing/t.db"])
async def test_a_path_that_is_no_database_is_named_and_left_alone(tmp_path, name):
    (tmp_path / "roster.csv").write_text("name,role\n" * 100)
    with pytest.raises(Unavailable, match=name):
        async with open_database(f"sqlite:///{tmp_path}/{name}"):
            pass
    assert (tmp_path / "roster.csv").read_text() == "name,role\n" * 100
