import pytest

from tests.peers.pbx import Pbx
from tests.peers.telephones import Telephones


@pytest.fixture(scope="session")
def pbx(tmp_path_factory):
    with Pbx(tmp_path_factory.mktemp("pbx")) as pbx:
        yield pbx


@pytest.fixture
async def phones():
    async with Telephones() as phones:
        yield phones
