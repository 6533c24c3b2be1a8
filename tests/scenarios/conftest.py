import pytest
from structlog.testing import capture_logs

from tests.site.site import Site


@pytest.fixture(autouse=True)
def _no_surprises(open_site):
    """An SMS or a call that the scenario did not expect fails it."""
    yield
    for site in open_site.sites:
        assert not [(sent.outgoing.address, sent.text) for sent in site.unread()]


@pytest.fixture(autouse=True)
def _no_faults(monkeypatch):
    """The daemon survives a fault in a timer or a send, so a scenario could pass in spite of one."""
    with capture_logs() as events:
        monkeypatch.setattr(Site, "diagnostics", events)
        yield
