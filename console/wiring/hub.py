"""The one place that wires everything: from settings to a running engine with its providers."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from adapters.cap.following import feeds_of
from adapters.connection import Chore, Connection, connection_for
from adapters.settings import Settings
from channels.provider import Provider
from console.wiring.forecasts import Forecasts
from console.wiring.plan_worker import PlanWorker
from dispatcher.access.allowances import LinkPosts, OpenStreams
from dispatcher.commands.agency_feeds import list_feeds
from dispatcher.commands.comms_tests import keep_schedule
from dispatcher.commands.gateway_presence import keep_watch, lose_touch
from dispatcher.commands.retention import keep_retention
from dispatcher.commands.shortfall_watch import ShortfallWatch
from dispatcher.delivery.dispatcher import Dispatcher
from dispatcher.delivery.inbound import Inbound
from dispatcher.engine.clock import Clock
from dispatcher.engine.transactions import Engine
from dispatcher.store.opening import open_database

if TYPE_CHECKING:
    from adapters.oidc.client import OidcClient

ConnectionT = TypeVar("ConnectionT", bound=Connection[Any])


@dataclass
class Hub:
    settings: Settings
    engine: Engine
    dispatcher: Dispatcher = field(init=False)
    shortfall_watch: ShortfallWatch = field(init=False)
    connections: dict[str, Connection[Any]] = field(default_factory=dict)  # by the provider's name
    providers: list[Provider] = field(default_factory=list)  # those of one channel are in order of preference
    chores: list[Chore] = field(default_factory=list)  # run for as long as the hub does
    rehearsing: asyncio.Lock = field(default_factory=asyncio.Lock)
    plan_worker: PlanWorker = field(default_factory=PlanWorker)
    forecasts: Forecasts = field(default_factory=Forecasts)
    link_posts: LinkPosts = field(default_factory=LinkPosts)
    streams: OpenStreams = field(default_factory=OpenStreams)
    oidc: "OidcClient | None" = None
    closing: bool = False

    def connection(self, kind: type[ConnectionT]) -> ConnectionT:
        """For pages and routes that exist only while that provider is on."""
        return next(one for one in self.connections.values() if isinstance(one, kind))


@asynccontextmanager
async def running_hub(settings: Settings, clock: Clock) -> AsyncIterator[Hub]:
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(open_database(settings.database_url, as_daemon=True))
        hub = Hub(settings, Engine(database, clock, settings.channels))
        stack.push_async_callback(hub.plan_worker.close)
        hub.engine.state.ignoring_opt_outs = settings.ignoring_opt_outs
        hub.engine.state.mailboxes = settings.mailboxes
        hub.engine.state.answer_numbers = settings.answer_numbers
        hub.engine.state.max_lengths = settings.max_lengths
        hub.chores += (partial(keep_schedule, hub.engine), partial(keep_watch, hub.engine))
        if settings.oidc:
            from adapters.oidc.client import OidcClient  # it needs the extra

            hub.oidc = OidcClient(settings.oidc)
        hub.shortfall_watch = ShortfallWatch(hub.engine)
        hub.chores.append(hub.shortfall_watch.run)
        if settings.retention_days:
            hub.chores.append(partial(keep_retention, hub.engine, settings.retention_days))
        await hub.engine.run(lose_touch)  # what is stored of gateways is old news until a broker confirms it
        feeds = feeds_of(settings.cap)
        await hub.engine.run(partial(list_feeds, names={feed.key: feed.name for feed in feeds}))
        hub.chores += (partial(feed.follow, hub.engine) for feed in feeds)
        await _connect_providers(hub, stack)
        hub.dispatcher = Dispatcher(hub.engine, hub.providers, settings.public_url)
        await stack.enter_async_context(hub.dispatcher.running())
        chores = [asyncio.create_task(chore()) for chore in hub.chores]
        try:
            yield hub
        finally:
            for chore in chores:
                chore.cancel()
            await asyncio.gather(*chores, return_exceptions=True)


async def _connect_providers(hub: Hub, stack: AsyncExitStack) -> None:
    """A provider that the order of preference leaves out sends nothing, but is still listened to."""
    settings, senders = hub.settings, {}
    for adapter in settings.sections:
        connection = hub.connections[adapter.name] = connection_for(adapter, settings)
        connection.inbound = Inbound(hub.engine, adapter.name, settings.region, adapter.keywords)
        senders[adapter] = {sender.channel: sender for sender in await connection.open(stack)}
        hub.chores += connection.chores()
    hub.providers += [senders[one][channel] for channel, chosen in settings.senders.items() for one in chosen]
