"""A provider that stands before the sandbox, which then plays the second choice."""

import asyncio
from functools import partial

from channels.provider import Provider
from console.wiring import hub
from dispatcher.delivery.recording import take_receipts
from policies.exchange.outcomes import Accepted, Receipt
from tests.site.carrier import STALL


class National(Provider):
    name, rate, concurrency = "national", 0, 5

    def __init__(self, channel="sms"):
        self.channel = channel
        self.fault = self.probe_trouble = None
        self.tried, self.took, self.hung_up, self.unreported = [], [], [], []
        self.probes = 0

    def install(self, monkeypatch, alone=False):
        connect = hub._connect_providers

        async def connect_both(site, stack):
            await connect(site, stack)
            site.providers[:] = [self, *(one for one in site.providers if not alone or one.channel != self.channel)]

        monkeypatch.setattr(hub, "_connect_providers", connect_both)
        return self

    async def probe(self):
        self.probes += 1
        return self.probe_trouble

    async def send(self, outgoing):
        if outgoing.hang_up:
            self.hung_up.append(outgoing.address)
            return Accepted()
        self.tried.append(outgoing.address)
        if self.fault == STALL:
            await asyncio.Future()
        if not self.fault:
            self.took.append(outgoing.address)
            self.unreported.append(outgoing)
        return self.fault or Accepted(outgoing.attempt)

    async def reports(self, site, status, *phones, **details):
        """Reports, one by one, what it took for these phones, or for all."""
        for outgoing in [one for one in self.unreported if not phones or one.address in [p.number for p in phones]]:
            self.unreported.remove(outgoing)
            await site.run(partial(take_receipts, receipts=[Receipt(outgoing.attempt, status, **details)]))
            await site.settle()
