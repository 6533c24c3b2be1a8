"""What holds on every database."""

import pytest
from sqlalchemy import delete, select, text, update
from sqlalchemy.exc import DBAPIError

from config.refusals import Conflict, Invalid
from dispatcher.store import schema
from dispatcher.store.opening import open_database

ENTRY = ("incident", 1, 0.0, "note", "someone", "As written", "", "salt", "digest", "hash")


@pytest.mark.parametrize("change", [update(schema.log).values(text="Rewritten"), delete(schema.log)])
async def test_the_log_is_append_only(database_url, change):
    async with open_database(database_url) as database:
        async with database.writing() as tx:
            await tx.put(schema.log, [ENTRY], replace=False)
        with pytest.raises(DBAPIError, match="append-only"):
            async with database.writing() as tx:
                await tx.execute(change)
        async with database.reading() as tx:
            assert await tx.fetch(select(schema.log)) == [ENTRY]


async def test_readers_see_only_what_is_committed(database_url):
    async with open_database(database_url) as database, database.writing() as writer:
        await writer.put(schema.log, [ENTRY], replace=False)
        async with database.reading() as reader:
            assert await reader.fetch(select(schema.log)) == []


async def test_only_the_first_opening_creates_it(database_url):
    for first in (True, False):
        async with open_database(database_url) as database:
            assert database.created is first


async def test_a_database_from_a_newer_version_is_refused_and_not_left_locked(database_url):
    async with open_database(database_url) as newer:
        async with newer.writing() as tx:
            await tx.execute(text("UPDATE alembic_version SET version_num = '9999'"))
        with pytest.raises(Conflict) as refusal:
            async with open_database(database_url):
                pass
        async with newer.writing() as tx:
            assert await tx.fetch(text("SELECT version_num FROM alembic_version")) == [("9999",)]
        assert "newer Tocsin" in str(refusal.value)


@pytest.mark.parametrize("rest", ["anna:s3cret/tocsin", "anna:a@s3cret@127.0.0.1/db", "anna:a@b/s3cret@127.0.0.1/db"])
async def test_a_malformed_address_is_refused_without_showing_its_password(rest):
    with pytest.raises(Invalid, match="must look like") as refusal:
        async with open_database(f"postgresql://{rest}"):
            pass
    assert "s3cret" not in str(refusal.value)
    assert refusal.value.__context__ is None
