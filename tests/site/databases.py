"""Databases as the migrations leave them. Migrating takes longer than most scenarios, so it is done once."""

from contextlib import suppress

import asyncpg

from dispatcher.store.opening import open_database

_sqlite_file = bytearray()

# Copies the rows that the migrations wrote. Any later change to the schema empties `spare.unaltered`.
_KEEP_FIRST_ROWS = """
CREATE SCHEMA spare;
CREATE TABLE spare.site AS TABLE site;
CREATE TABLE spare.unaltered AS SELECT true;
CREATE FUNCTION spare.note_change() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN DELETE FROM spare.unaltered; END';
CREATE EVENT TRIGGER note_change ON ddl_command_start EXECUTE FUNCTION spare.note_change();
"""
# As a replica, the session is not stopped by the triggers that guard the log.
_RESTORE_FIRST_ROWS = """
SET session_replication_role = replica;
DO $$ BEGIN
    PERFORM pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'tocsin';
    ASSERT EXISTS (TABLE spare.unaltered);
    EXECUTE (
        SELECT 'TRUNCATE ' || string_agg(oid::regclass::text, ', ') FROM pg_class
        WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname <> 'alembic_version'
          AND pg_relation_size(oid) > 0
    );
    INSERT INTO site TABLE spare.site;
END $$;
"""


async def migrated_sqlite(path):
    url = f"sqlite:///{path}"
    if _sqlite_file:
        path.touch(0o600)
        path.write_bytes(_sqlite_file)
    else:
        async with open_database(url):
            pass
        _sqlite_file.extend(path.read_bytes())
    return url


async def migrated_postgresql(server):
    """Empties the tables, or migrates afresh if the last test altered or dropped them."""
    with suppress(asyncpg.AssertError, asyncpg.UndefinedTableError):
        await _execute(server.url, _RESTORE_FIRST_ROWS)
        return server.url
    async with open_database(server.empty_database()):
        await _execute(server.url, _KEEP_FIRST_ROWS)
    return server.url


async def _execute(url, script):
    connection = await asyncpg.connect(url)
    try:
        await connection.execute(script)
    finally:
        await connection.close()
