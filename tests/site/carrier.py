"""Stands between the engine and the sandbox: it records what goes out, and spoils what a test asks it to."""

import asyncio
import json
from collections import defaultdict
from dataclasses import dataclass

from channels.provider import Outgoing
from policies.exchange.outcomes import Accepted

STALL = "stall"


@dataclass
class Sent:
    channel: str
    outgoing: Outgoing
    at: float
    id: str | None
    read: bool = False

    @property
    def text(self):
        return self.outgoing.text

    @property
    def payload(self):
        return json.loads(self.text) if self.text else None


class Carrier:
    def __init__(self, clock):
        self.sent = []
        self.hang_ups = []
        self.receipts = True  # whether the sandbox reports each delivery
        self.unstalled = asyncio.Event()
        self._clock = clock
        self._faults = defaultdict(list)

    def spoil(self, channel, address, *outcomes, taken=False):
        """Meet the next sends with these outcomes, or STALL. With `taken`, they reach the phone all the same."""
        self._faults[channel, address] += [(outcome, taken) for outcome in outcomes]

    def to(self, channel, address):
        return [sent for sent in self.sent if (sent.channel, sent.outgoing.address) == (channel, address)]

    def published(self, topic, **fields):
        return [s.payload for s in self.to("mqtt", topic) if fields.items() <= (s.payload or {}).items()]

    def wrap(self, deliver):
        async def spoilable(channel, outgoing):
            faults = self._faults[channel, outgoing.address]
            fault, taken = faults.pop(0) if faults else (None, True)
            outcome = await self._take(deliver, channel, outgoing, bool(fault)) if taken else None
            if fault == STALL:
                await self.unstalled.wait()
                return outcome or await self._take(deliver, channel, outgoing, False)
            return fault or outcome

        return spoilable

    async def _take(self, deliver, channel, outgoing, silently):
        sent = Sent(channel, outgoing, self._clock.now(), f"id-{len(self.sent)}")
        (self.hang_ups if outgoing.hang_up else self.sent).append(sent)
        if silently or not self.receipts:
            return Accepted(sent.id)
        outcome = await deliver(channel, outgoing)
        sent.id = outcome.provider_id
        return outcome
