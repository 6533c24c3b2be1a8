import asyncio
import re
from pathlib import Path

import asyncpg
import pytest
from sqlalchemy.dialects import postgresql
from sqlalchemy.schema import CreateIndex, CreateTable

from dispatcher.store.opening import open_database
from dispatcher.store.schema import metadata
from tests.peers.daemon import PLAN
from tests.peers.loopback import HOST, free_port

ELSEWHERE = {"TOCSIN_DATABASE_URL": "sqlite:///new.db"}


@pytest.fixture
def backup(tocsin):
    assert tocsin("plan", "load", PLAN).code == 0
    assert tocsin("backup", "backup.db").code == 0
    return Path("backup.db")


def test_a_backup_is_one_private_file_that_replaces_nothing_unasked(tocsin, refused, backup):
    assert sorted(file.name for file in Path().iterdir()) == ["backup.db", "tocsin.db"]
    assert backup.stat().st_mode & 0o777 == 0o600

    backup.write_text("mine")
    assert "--force" in refused("backup", backup)
    assert backup.read_text() == "mine"
    assert tocsin("backup", backup, "--force").code == 0
    assert backup.read_bytes().startswith(b"SQLite format 3")

    assert "a database in use" in refused("backup", "tocsin.db", "--force")
    assert "is a folder" in refused("backup", ".", "--force")
    assert "no folder missing" in refused("backup", "missing/backup.db")


def test_a_missing_or_empty_database_never_passes_for_a_backup(tocsin, refused):
    assert "There is no database at" in refused("backup", "backup.db")
    assert list(Path().iterdir()) == []
    tocsin("token", "list")
    assert "is empty" in refused("backup", "backup.db")
    assert not Path("backup.db").exists()


def test_restoring_needs_an_empty_database_and_leaves_the_backup_alone(tocsin, refused, backup):
    before = backup.read_bytes()
    assert re.search(r"is not empty: it has rows in .*\bplans\b", refused("restore", backup))
    assert "No incident was active" in tocsin("restore", backup, **ELSEWHERE).out
    assert (backup.read_bytes(), list(Path().glob("backup.db*"))) == (before, [backup])


def test_a_damaged_backup_is_refused_before_a_database_is_made(refused, backup):
    whole = backup.read_bytes()
    for content in (b"", b"name,role\n" * 100, whole[: len(whole) // 2], whole[:-8192] + bytes(8192)):
        backup.write_bytes(content)
        assert "backup.db is damaged, or is not a Tocsin backup" in refused("restore", backup, **ELSEWHERE)
    assert "missing.db: No such file" in refused("restore", "missing.db", **ELSEWHERE)
    assert not Path("new.db").exists()


@pytest.mark.usefixtures("backup")
def test_a_wrong_address_gives_one_line_without_the_password(refused, postgres):
    here = f"{HOST}:{postgres.port}"
    causes = {
        f"postgresql://tocsin:s3cret@{HOST}:{free_port()}/db": "Connect call failed",
        f"postgresql://tocsin:s3cret@{here}/missing": 'database "missing" does not exist',
        f"postgresql://nobody@{here}/postgres?password=s3cret": 'role "nobody" does not exist',
        f"postgresql://tocsin:s3cret@{here}/postgres?sslmode=always": "sslmode",
        f"mysql://tocsin:s3cret@{here}/db": "must look like postgresql://",
    }
    for url, cause in causes.items():
        (line,) = refused("copy-to", url).splitlines()
        assert cause in line
        assert "s3cret" not in line


def test_a_wrong_password_gives_one_line_without_it(refused, postgres):
    async def ask(query):
        admin = await asyncpg.connect(postgres.url)
        answer = await admin.fetchval(query)
        await admin.close()
        return answer

    rules = Path(asyncio.run(ask("SHOW hba_file")))
    rules.write_text(f"host all guarded {HOST}/32 scram-sha-256\n{rules.read_text()}")
    asyncio.run(ask("SELECT pg_reload_conf()"))
    asyncio.run(ask("CREATE ROLE guarded LOGIN PASSWORD 'right'"))

    url = f"postgresql://guarded:s3cret@{HOST}:{postgres.port}/postgres"
    (line,) = refused("backup", "backup.db", TOCSIN_DATABASE_URL=url).splitlines()
    assert "password authentication failed" in line
    assert "s3cret" not in line


async def test_migrations_and_schema_agree_on_postgresql_down_to_the_order_of_columns(postgres):
    async def layout():
        columns = await driver.fetch(
            "SELECT table_name, column_name, data_type, is_nullable, column_default FROM information_schema.columns "
            "WHERE table_schema = 'public' AND table_name != 'alembic_version' ORDER BY table_name, ordinal_position"
        )
        indexes = await driver.fetch(
            "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename != 'alembic_version' ORDER BY 1"
        )
        return [tuple(row) for row in (*columns, *indexes)]

    driver = await asyncpg.connect(postgres.empty_database())
    for table in metadata.sorted_tables:
        for statement in (CreateTable(table), *map(CreateIndex, table.indexes)):
            await driver.execute(str(statement.compile(dialect=postgresql.dialect())))
    declared = await layout()
    async with open_database(postgres.empty_database()):
        assert await layout() == declared
    assert {row[0] for row in declared} >= set(metadata.tables)
    await driver.close()
