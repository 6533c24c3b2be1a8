"""An opt-out blocks only the provider that enforces it: here the sandbox."""

from datetime import UTC, datetime

import pytest

from adapters.settings import settings_model
from adapters.table import PROVIDERS
from channels.provider import Provider
from channels.replies.keywords import CUSTOMARY_KEYWORDS, NO_KEYWORDS
from channels.replies.reading import read_reply
from console.wiring import hub
from policies.exchange.outcomes import Accepted, Deferred, Refused


class Gateway(Provider):
    """Has no opt-out words, and comes after the sandbox."""

    name, channel, rate, concurrency = "gateway", "sms", 0, 5

    def __init__(self):
        self.fault, self.took = None, []

    async def send(self, outgoing):
        if not self.fault:
            self.took.append(outgoing.address)
        return self.fault or Accepted()


@pytest.fixture
def gateway(monkeypatch):
    provider, connect = Gateway(), hub._connect_providers

    async def connect_both(site, stack):
        await connect(site, stack)
        site.providers.append(provider)
        site.engine.state.ignoring_opt_outs = frozenset({provider.name})

    monkeypatch.setattr(hub, "_connect_providers", connect_both)
    return provider


async def test_texts_go_by_the_other_provider_until_start(gateway, site):
    (anna,) = site.phones("Anna")
    await anna.replies("STOP")
    await site.restart()
    await site.activate("watch")
    anna.gets_nothing()
    assert (gateway.took, await site.alarms()) == ([anna.number], [])

    await anna.replies("START")
    await site.api("stand-down", {})
    anna.gets_sms("STAND DOWN")
    assert gateway.took == [anna.number]


async def test_a_text_refused_for_an_opt_out_goes_by_the_other_at_once(gateway, site):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Refused("Opted out", opted_out=True))
    await site.activate("watch")
    assert (gateway.took, await site.alarms()) == ([anna.number], [])


async def test_they_are_reached_another_way_while_the_other_provider_fails(gateway, site):
    (anna,) = site.phones("Anna")
    await anna.replies("STOP")
    gateway.fault = Deferred("No link", provider_fault=True)
    await site.activate("watch")
    await site.clock.advance(2)
    assert [sent.channel for sent in site.unread() if sent.outgoing.address == anna.number] == ["voice"]
    site.skip_traffic()


async def test_an_opt_out_on_record_means_nothing_to_a_provider_without_such_words(open_site, monkeypatch, tmp_path):
    before = await open_site()
    (anna,) = before.phones("Anna")
    await anna.replies("STOP")
    await before.kill()
    monkeypatch.setattr("tests.site.site.Settings", settings_model((*PROVIDERS, "tests.adapters.toy")))
    site = await open_site(sandbox=None, toy={"secret": "s", "file": tmp_path / "sent"})
    assert "opted_out" not in str(await site.api("/readiness"))
    await site.activate("watch")
    assert anna.number in (tmp_path / "sent").read_text()


def test_every_such_word_still_puts_a_yes_in_doubt():
    for word in CUSTOMARY_KEYWORDS.opt_out:
        assert (
            read_reply(word.title(), sent_at=datetime(2026, 1, 1, tzinfo=UTC), keywords=NO_KEYWORDS).unclear_as
            == "misgiving"
        )
