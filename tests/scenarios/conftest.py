import pytest


@pytest.fixture(autouse=True)
def _no_surprises(open_site):
    """An SMS or a call that the scenario did not expect fails it."""
    yield
    for site in open_site.sites:
        assert not [(sent.outgoing.address, sent.text) for sent in site.unread()]
