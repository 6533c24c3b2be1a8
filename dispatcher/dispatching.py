"""The daemon's working parts, started and stopped together."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from channels.provider import Channel, Outgoing, Provider
from config.refusals import Unavailable
from dispatcher.engine import Engine
from dispatcher.lane import Lane
from dispatcher.timekeeper import Timekeeper
from dispatcher.work import Work
from policies.outcomes import Outcome, Refused
from policies.rules.broadcast import publish_state
from policies.rules.delivery import CHANNEL_NAMES


class NoProvider(Provider):
    """A channel that the site lacks fails visibly, and its people move on to their next."""

    name = "nothing"
    rate = 0.0
    concurrency = 50

    def __init__(self, channel: Channel) -> None:
        self.channel = channel

    async def send(self, outgoing: Outgoing) -> Outcome:
        return Refused(f"No {CHANNEL_NAMES[self.channel]} provider is set up", provider_fault=True)


class Dispatcher:
    drain_patience = 20.0  # seconds that a stop waits for the sends in flight

    def __init__(self, engine: Engine, providers: Sequence[Provider], public_url: str) -> None:
        channels: tuple[Channel, ...] = ("sms", "email", "voice", "mqtt")
        missing = [NoProvider(channel) for channel in channels if all(one.channel != channel for one in providers)]
        self.engine = engine
        self.lanes = [Lane(engine, provider, public_url) for provider in (*providers, *missing)]
        self.timekeeper = Timekeeper(engine)
        self._tasks: list[asyncio.Task[None]] = []

    async def is_ready(self) -> bool:
        """Whether an activation now would be stored and sent."""
        try:
            await self.engine.ping()
        except Unavailable:
            return False
        return bool(self._tasks) and not any(task.done() for task in self._tasks)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        await self.engine.ping()
        lanes = [asyncio.create_task(lane.run()) for lane in self.lanes]
        self._tasks = [*lanes, asyncio.create_task(self.timekeeper.run())]
        try:
            yield
        finally:
            for lane in self.lanes:
                lane.drain()
            if self.drain_patience:
                await asyncio.wait(lanes, timeout=self.drain_patience)
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks)
            await self.engine.drain()


async def republish(work: Work) -> None:
    """A broker that restarted may have lost its retained topics."""
    for incident in work.site.incidents.values():
        publish_state(incident, work.moment)
