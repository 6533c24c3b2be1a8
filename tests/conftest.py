import pytest

from tests.site.site import PLAN, ROSTER, Site


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path}/tocsin.db"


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
