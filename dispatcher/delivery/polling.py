"""Asking a provider for replies and receipts, because webhooks get lost and some sites have no public address."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Protocol

import structlog

from channels.provider import Channel, Incoming
from dispatcher.delivery.inbound import Inbound
from dispatcher.engine.attempt_ids import attempt_id
from dispatcher.engine.clock import sleep
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.outcomes import Receipt

OVERLAP = 120  # seconds: a text may be listed a while after its own time
QUIET_SLOWDOWN = 12  # with no incident, only opt-outs and stray texts can be waiting
RECEIPTS_AWAITED_FOR = 3600

logger = structlog.get_logger()


class ListsReceipts(Protocol):
    name: str
    channel: Channel

    async def receipts(self, pending: Mapping[str, str], since: float) -> list[Receipt]: ...


class ListsReplies(Protocol):
    name: str

    async def replies_since(self, unix_time: float, /) -> list[Incoming]: ...


class Poller:
    def __init__(
        self, inbound: Inbound, replies: ListsReplies, receipts: Sequence[ListsReceipts], every: float
    ) -> None:
        self._inbound = inbound
        self._engine = inbound.engine
        self._replies = replies
        self._receipts = receipts
        self._every = every

    async def run(self) -> None:
        clock, skipped = self._engine.clock, QUIET_SLOWDOWN
        while True:
            if self._engine.state.active() or skipped >= QUIET_SLOWDOWN:
                skipped = 0
                await self.poll()
            skipped += 1
            await sleep(clock, self._every)

    async def poll(self) -> None:
        rounds = [self._poll_replies(), *(self._poll_receipts(provider) for provider in self._receipts)]
        for failure in await asyncio.gather(*rounds, return_exceptions=True):
            if failure:
                logger.warning("poll_failed", provider=self._replies.name, error=str(failure))

    async def _poll_replies(self) -> None:
        name = self._replies.name

        async def window(work: UnitOfWork) -> tuple[float, float, float]:
            # Texts from before the site existed belong to no call-out of ours.
            since = work.state.shared.polled_at.setdefault(name, work.now + OVERLAP) - OVERLAP
            return min(since, work.now), work.now, work.state.shared.set_back

        async def advance(work: UnitOfWork) -> None:
            polled_at, step = work.state.shared.polled_at, work.state.shared.set_back - set_back
            polled_at[name] = max(polled_at[name], started_at - step)

        since, started_at, set_back = await self._engine.run(window)
        texts = await self._replies.replies_since(since)
        await asyncio.gather(*map(self._inbound.text, texts))
        await self._engine.run(advance)

    async def _poll_receipts(self, provider: ListsReceipts) -> None:
        now, pending, since = self._engine.clock.now(), {}, self._engine.clock.now()
        for incident in self._engine.state.incidents.values():
            for message in incident.outbox.unreceipted.values():
                ours = (message.provider, message.channel) == (provider.name, provider.channel)
                overdue = self._every <= now - (message.handed_over_at or 0) < RECEIPTS_AWAITED_FOR
                if ours and overdue and message.provider_id and message.kind != "hang_up":
                    pending[message.provider_id] = attempt_id(incident, message)
                    since = min(since, message.first_tried_at or now)
        if pending and (receipts := await provider.receipts(pending, since)):
            await self._inbound.receipt(*receipts)
