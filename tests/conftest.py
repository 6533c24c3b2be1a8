import gc
from pathlib import Path

import pytest

from config.settings import SQLITE
from console.cli.main import COLLECT_AFTER
from dispatcher.store.sqlite import Sqlite
from tests.peers.postgres import Postgres
from tests.site.site import PLAN, ROSTER, Site

_MIGRATED = bytearray()  # an empty SQLite database


def pytest_configure():
    gc.set_threshold(COLLECT_AFTER)


def pytest_generate_tests(metafunc):
    """Scenarios and the store's own tests run on both databases."""
    on_both = {"scenarios", "dispatcher", "released"} & set(metafunc.definition.path.parts)
    if on_both and "database_url" in metafunc.fixturenames and not metafunc.definition.get_closest_marker("demo"):
        metafunc.parametrize("database_url", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def database_url(request, tmp_path):
    if getattr(request, "param", "sqlite") == "postgresql":
        return request.getfixturevalue("postgres").empty_database()
    return f"sqlite:///{tmp_path}/tocsin.db"


async def migrate_by_copying(path):
    """Migrating takes longer than most scenarios, so it is done once."""
    if path.exists():
        return
    if not _MIGRATED:
        await Sqlite(path).close()
        _MIGRATED.extend(path.read_bytes())
    path.touch(0o600)
    path.write_bytes(_MIGRATED)


@pytest.fixture
async def open_site(database_url):
    """Opens a site with a plan and a roster. Every provider is the sandbox, unless the settings say otherwise."""
    sites = []

    async def opened(plan=PLAN, roster=ROSTER, **settings):
        if database_url.startswith(SQLITE):
            await migrate_by_copying(Path(database_url.removeprefix(SQLITE)))
        sites.append(Site(database_url, **settings))
        await sites[-1].start()
        await sites[-1].load(plan, roster)
        return sites[-1]

    opened.sites = sites
    yield opened
    for site in sites:
        await site.kill()


@pytest.fixture
async def site(open_site):
    return await open_site()
