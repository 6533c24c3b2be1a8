import shutil

import pytest

from tests.peers.daemon import Daemon
from tests.peers.loopback import run_in_own_loop
from tests.peers.twilio import Twilio


@pytest.fixture(scope="session")
def furnished(tmp_path_factory):
    """Set up once and then copied, since every command takes a second to start."""

    async def furnish():
        async with Daemon(tmp_path_factory.mktemp("furnished")) as daemon:
            await daemon.furnish()
        return daemon

    return run_in_own_loop(furnish())


@pytest.fixture
async def daemon(furnished, tmp_path):
    """Has the port's plan and roster, and is not yet started."""
    async with Daemon(tmp_path / "daemon", token=furnished.token) as daemon:
        for file in furnished.folder.glob("tocsin.db*"):
            shutil.copy(file, daemon.folder)
        yield daemon


@pytest.fixture
async def twilio(daemon):
    async with Twilio(daemon.url) as twilio:
        daemon.settings["twilio"] = twilio.settings()
        yield twilio
