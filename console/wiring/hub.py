"""The one place that wires everything: from settings to a running engine with its providers."""

import asyncio
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import AsyncExitStack, aclosing, asynccontextmanager
from dataclasses import dataclass, field
from functools import partial

from adapters.kannel import Kannel
from adapters.mqtt import Mqtt
from adapters.sandbox import Sandbox
from adapters.smtp import Smtp
from adapters.twilio import TwilioAccount, TwilioSms, TwilioVoice
from channels.provider import Provider
from config.settings import Settings
from console.simulation.cast import Cast
from dispatcher.commands.comms_tests import keep_schedule
from dispatcher.commands.gateway_reports import receive_report
from dispatcher.commands.retention import keep_retention
from dispatcher.delivery.claims import take_receipts
from dispatcher.delivery.dispatcher import Dispatcher, republish
from dispatcher.delivery.polling import Poller
from dispatcher.engine.clock import Clock
from dispatcher.engine.transactions import Engine
from dispatcher.store.connect import open_database
from policies.exchange.outcomes import Receipt

Chore = Callable[[], Coroutine[None, None, None]]


@dataclass
class Hub:
    settings: Settings
    engine: Engine
    dispatcher: Dispatcher = field(init=False)
    providers: list[Provider] = field(default_factory=list)
    chores: list[Chore] = field(default_factory=list)  # run for as long as the hub does
    twilio: TwilioAccount | None = None
    sandbox: Sandbox | None = None
    cast: Cast | None = None  # the people behind the sandbox's phones
    rehearsing: asyncio.Lock = field(default_factory=asyncio.Lock)
    closing: bool = False

    async def take_receipt(self, receipt: Receipt) -> None:
        await self.engine.run(partial(take_receipts, receipts=[receipt]))

    async def take_report(self, topic: str, payload: bytes) -> None:
        await self.engine.run(partial(receive_report, topic=topic, payload=payload))


@asynccontextmanager
async def running_hub(settings: Settings, clock: Clock) -> AsyncIterator[Hub]:
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(open_database(settings.database_url, as_daemon=True))
        hub = Hub(settings, Engine(database, clock, settings.channels))
        hub.chores.append(partial(keep_schedule, hub.engine))
        if settings.retention_days:
            hub.chores.append(partial(keep_retention, hub.engine, settings.retention_days))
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
    settings, engine, enter = hub.settings, hub.engine, stack.enter_async_context
    sms_providers: dict[str, Provider] = {}
    if settings.kannel:
        has_fallback = len(settings.sms_providers) > 1
        sms_providers["kannel"] = await enter(Kannel(settings.kannel, settings.public_url, has_fallback=has_fallback))
    if settings.twilio:
        hub.twilio = await enter(TwilioAccount(settings.twilio, settings.public_url))
        sms, voice = await enter(TwilioSms(hub.twilio)), await enter(TwilioVoice(hub.twilio))
        sms_providers["twilio"] = sms
        hub.providers.append(voice)
        if every := settings.twilio.poll_seconds:
            hub.chores.append(Poller(engine, sms, [sms, voice], every, settings.region).run)
    hub.providers[:0] = [sms_providers[name] for name in settings.sms_providers]
    if settings.smtp:
        hub.providers.append(await enter(Smtp(settings.smtp)))
    if settings.mqtt:
        mqtt = Mqtt(settings.mqtt, partial(engine.run, republish), hub.take_report, node=settings.listen)
        hub.providers.append(await enter(mqtt))
    if settings.sandbox:
        hub.cast = await enter(aclosing(Cast(hub)))
        hub.cast.switch(settings.sandbox.responders)
        hub.sandbox = Sandbox(settings.sandbox, engine.clock.now, hub.take_receipt, hub.cast.notice)
        hub.providers += [line for line in hub.sandbox.lines if not (line.channel == "mqtt" and settings.mqtt)]
