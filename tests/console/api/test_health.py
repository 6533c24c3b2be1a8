"""Up is not the same as ready."""

from config.refusals import Unavailable
from tests.console.api.asking import ALERT, assert_nothing_happened


async def statuses(site):
    return [(await site.http.get(path)).status_code for path in ("/healthz", "/readyz")]


async def test_without_its_database_the_daemon_is_up_and_not_ready(site, monkeypatch):
    def full_disk():
        raise Unavailable("The disk is full")

    assert await statuses(site) == [200, 200]
    with monkeypatch.context() as patch:
        patch.setattr(site.hub.engine.database, "writing", full_disk)
        assert await statuses(site) == [200, 503]
        assert (await site.api("/incidents", ALERT, status=503))["detail"] == "The disk is full"
    assert await statuses(site) == [200, 200]
    await assert_nothing_happened(site)


async def test_a_daemon_that_is_stopping_is_not_ready(site):
    site.hub.closing = True
    assert await statuses(site) == [200, 503]
