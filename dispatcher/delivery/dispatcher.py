"""The lanes and the timekeeper, started and stopped together."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from channels.provider import Channel, Provider
from config.channels import CHANNELS
from dispatcher.delivery.claims import lane_name
from dispatcher.delivery.failover import Route
from dispatcher.delivery.lane import Lane
from dispatcher.delivery.no_provider import NoProvider
from dispatcher.engine.timekeeper import Timekeeper
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.incidents import published_and_ended_since
from policies.outgoing.broadcast import TOPICS_KEPT_FOR, publish_state

STALLED_AFTER = 5.0  # seconds


class Dispatcher:
    drain_patience = 20.0  # seconds that a stop waits for the sends in flight

    def __init__(self, engine: Engine, providers: Sequence[Provider], public_url: str) -> None:
        """Providers of one channel are given in order of preference."""
        missing = [NoProvider(channel) for channel in CHANNELS if all(one.channel != channel for one in providers)]
        self.engine = engine
        engine.state.senders = {
            channel: [one.name for one in providers if one.channel == channel] for channel in CHANNELS
        }
        routes: dict[Channel, list[Route]] = {channel: [] for channel in CHANNELS}
        self.lanes = [Lane(engine, one, public_url, routes[one.channel]) for one in (*providers, *missing)]
        self.timekeeper = Timekeeper(engine)
        self._tasks: list[asyncio.Task[None]] = []

    async def is_ready(self) -> bool:
        """Whether an activation now would be stored and sent. A provider that is down does not count against it."""
        engine = self.engine
        try:
            await asyncio.wait_for(engine.run(_try_writing) if engine.write_failed else engine.ping(), STALLED_AFTER)
        except Exception:  # the engine has logged it, unless it is stuck
            return False
        failing_since = min(self.timekeeper.failing_since, *(lane.failing_since for lane in self.lanes))
        is_running = bool(self._tasks) and not any(task.done() for task in self._tasks)
        return is_running and engine.clock.elapsed() - failing_since < STALLED_AFTER

    async def drain(self) -> None:
        """Start no more sends, and wait until those in flight are recorded."""
        for lane in self.lanes:
            lane.drain()
        if self.drain_patience:
            await asyncio.wait(self._tasks[: len(self.lanes)], timeout=self.drain_patience)
        self.drain_patience = 0

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        await self.engine.run(self._take_up_settings)
        self.engine.database.on_change(self.engine.catch_up_soon)
        self._tasks = [
            *(asyncio.create_task(lane.run()) for lane in self.lanes),
            asyncio.create_task(self.timekeeper.run()),
        ]
        try:
            yield
        finally:
            await self.drain()
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks)
            await self.engine.drain()

    async def _take_up_settings(self, work: UnitOfWork) -> None:
        """Forgets providers that have been taken out. Those with an outage may have been mended, so are tried soon."""
        shared, lanes = work.state.shared, {lane_name(lane.provider) for lane in self.lanes}
        shared.outages = {lane: outage for lane, outage in shared.outages.items() if lane in lanes}
        shared.records = {lane: record for lane, record in shared.records.items() if lane in lanes}
        for outage in shared.outages.values():
            outage.unreachable_until, outage.trials, outage.trial_at = {}, 0, 0.0


async def _try_writing(work: UnitOfWork) -> None:
    work.state.shared.writable_at = max(work.now, work.state.shared.writable_at + 1e-3)


async def republish(work: UnitOfWork) -> None:
    """Publishes each incident's state again, since a broker that restarted may have lost it or kept an old copy.

    That includes ended incidents that are not in memory, until a day after their topics were cleared.
    """
    for incident_id in await published_and_ended_since(work.tx, work.now - 2 * TOPICS_KEPT_FOR):
        work.edit(await work.incident(incident_id))  # an active incident may want one of its patches by now
    for incident in work.state.incidents.values():
        publish_state(incident, work.moment)
