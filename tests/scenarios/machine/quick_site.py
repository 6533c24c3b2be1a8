"""A site that is cheap to open and restart: building the routes takes longer than all else, so it is done once."""

import httpx

from console.web.app import create_app
from tests.site.site import Site


class _CurrentHub:
    def __getattr__(self, name):
        return getattr(QuickSite.current.hub, name)


class QuickSite(Site):
    """Only one may be open at a time."""

    current = _browser = None

    @property
    def http(self):
        QuickSite.current = self
        if QuickSite._browser is None:
            transport = httpx.ASGITransport(create_app(_CurrentHub()))
            QuickSite._browser = httpx.AsyncClient(
                transport=transport, base_url=self.settings.public_url, trust_env=False
            )
        return QuickSite._browser
