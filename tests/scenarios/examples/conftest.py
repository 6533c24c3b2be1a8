import pytest

from config.example_sites import example_plan, example_roster


@pytest.fixture
def open_example(open_site):
    async def opened(name):
        return await open_site(example_plan(name).decode(), example_roster(name).decode())

    return opened
