import gc
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from console.cli.main import COLLECT_AFTER
from tests.peers.loopback import memory_disk, run_in_own_loop
from tests.peers.postgres import Postgres
from tests.site.databases import migrated_postgresql, migrated_sqlite
from tests.site.site import PLAN, ROSTER, Site


def pytest_configure():
    gc.set_threshold(COLLECT_AFTER)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since tests of real processes spend much of their time waiting."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores + 1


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
def quick_folder():
    with TemporaryDirectory(prefix="tocsin-", dir=memory_disk()) as folder:
        yield Path(folder)


@pytest.fixture
def database_url(request, quick_folder):
    """A database with no tables, or with empty ones if the test opens a site."""
    server = request.getfixturevalue("postgres") if getattr(request, "param", None) == "postgresql" else None
    path = quick_folder / "tocsin.db"
    if "open_site" not in request.fixturenames:
        return server.empty_database() if server else f"sqlite:///{path}"
    return run_in_own_loop(migrated_postgresql(server) if server else migrated_sqlite(path))


@pytest.fixture
async def open_site(database_url):
    """Opens a site with a plan and a roster. Every provider is the sandbox, unless the settings say otherwise."""
    sites = []

    async def opened(plan=PLAN, roster=ROSTER, **settings):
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
