"""Publishing and listening, over a connection that keeps itself up."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Self

import aiomqtt
import structlog

from adapters.mqtt.intake import Intake, OnInput, outlast_outage
from adapters.mqtt.publisher import Publisher
from adapters.mqtt.session import Session, acknowledge
from adapters.mqtt.settings import MqttSettings
from adapters.mqtt.watch import Watch, Watcher
from channels.gateways.reports import TOPICS
from channels.provider import Channel, Outgoing
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Unknown

log = structlog.get_logger(__name__)

ONLINE, OFFLINE = b'{"online": true}', b'{"online": false}'
FIRST_RETRY, LONGEST_RETRY = 0.1, 2.0  # seconds, like the rest
START_UP_WAIT = 2.0
FAREWELL_WAIT = 1.0
REFUSAL_STANDS_FOR = 60.0  # longer than the wait between two tries


class Mqtt:
    name = "mqtt"
    channel: Channel = "mqtt"
    rate = 0.0
    concurrency = 10

    def __init__(
        self,
        settings: MqttSettings,
        on_connect: Callable[[], Awaitable[None]] | None = None,
        on_input: OnInput | None = None,
        node: str = "",
        watcher: Watcher | None = None,
    ) -> None:
        """`node` tells this daemon from others on its host, and is the same after a restart."""
        self._settings = settings
        self._on_connect = on_connect
        self._status_topic = f"{settings.prefix}/status"
        self._session = Session(settings, node, aiomqtt.Will(self._status_topic, OFFLINE, qos=1, retain=True))
        self._intake = Intake(settings.prefix, on_input) if on_input else None
        self._watch = Watch(settings.prefix, watcher, self._intake) if watcher is not None and self._intake else None
        self._inputs = [f"{settings.prefix}/{topic}" for topic in TOPICS if on_input]
        self._client: aiomqtt.Client | None = None
        self._trouble = sentence("Still connecting to the MQTT broker")
        self._tried_once = asyncio.Event()
        self._publisher: Publisher | None = None
        self._greeting_refused = False
        self._refusals: dict[str, tuple[float, Words]] = {}  # by topic: when and why
        self._closing = False

    async def __aenter__(self) -> Self:
        self._tasks = [asyncio.create_task(self._intake.run())] if self._intake else []
        self._tasks.append(asyncio.create_task(self._stay_connected()))
        return self

    async def __aexit__(self, *_: object) -> None:
        self._closing = True
        for task in self._tasks:
            while task.cancel():  # cancel again if a frozen broker holds up the offline message
                await asyncio.wait([task], timeout=FAREWELL_WAIT)

    async def find(self, outgoing: Outgoing) -> Accepted | None:
        return None  # a broker cannot be asked; subscribers drop repeats by the payload's id

    async def probe(self) -> Words | None:
        """No harmless publication tries a refused topic, so a refusal stands for as long as it is being retried."""
        if (publisher := await self._connected()) is None:
            return self._trouble
        if self._greeting_refused and isinstance(outcome := await self._greet(publisher), Deferred):
            return outcome.reason
        recent = time.monotonic() - REFUSAL_STANDS_FOR
        self._refusals = {topic: refusal for topic, refusal in self._refusals.items() if refusal[0] > recent}
        return next((reason for _, reason in self._refusals.values()), None)

    async def send(self, outgoing: Outgoing) -> Outcome:
        if (publisher := await self._connected()) is None:
            return Deferred(self._trouble, provider_fault=self._tried_once.is_set())
        topic, payload = f"{self._settings.prefix}/{outgoing.address}", outgoing.text.encode(errors="replace")
        valid_for = None if outgoing.retain else outgoing.valid_for
        outcome = await publisher.publish(topic, payload, retain=outgoing.retain, valid_for=valid_for)
        if isinstance(outcome, Deferred):
            self._refusals[topic] = time.monotonic(), outcome.reason
        elif isinstance(outcome, Accepted):
            self._refusals.pop(topic, None)
        return outcome

    async def _connected(self) -> Publisher | None:
        if not self._tried_once.is_set():
            with suppress(TimeoutError):
                async with asyncio.timeout(START_UP_WAIT):
                    await self._tried_once.wait()
        return self._publisher

    async def _greet(self, publisher: Publisher) -> Outcome:
        outcome = await publisher.publish(self._status_topic, ONLINE, retain=True)
        self._greeting_refused = isinstance(outcome, Deferred)
        return outcome

    async def _stay_connected(self) -> None:
        delay = FIRST_RETRY
        while not self._closing:
            try:
                async with self._session.connection(self._inputs) as client:
                    delay = FIRST_RETRY
                    await self._use(client)
            except Exception as error:  # whatever it was, keep reconnecting
                trouble = sentence("No connection to the MQTT broker: {reason}", reason=str(error))
                if trouble != self._trouble and not self._closing:
                    log.warning(str(trouble))
                self._trouble = trouble
            self._tried_once.set()
            if not self._closing:
                await asyncio.sleep(delay)
                delay = min(delay * 2, LONGEST_RETRY)

    async def _use(self, client: aiomqtt.Client) -> None:
        publisher = Publisher(client, self._settings.timeout_seconds)
        # The greeting comes last: it replaces the stored status, and gateways answer it.
        await client.subscribe(self._status_topic, qos=0)  # so that none is queued while we are away
        if self._watch:
            await self._watch.subscribe(client)
        if isinstance(greeting := await self._greet(publisher), Unknown):
            raise aiomqtt.MqttError(str(greeting.reason))
        if self._watch:
            self._watch.connected()
        self._client, self._publisher, self._refusals = client, publisher, {}
        self._trouble = sentence("The connection to the MQTT broker was closed")
        self._tried_once.set()
        log.info("Connected to the MQTT broker")
        announcing = asyncio.create_task(self._announce())
        try:
            async for message in client.messages:
                await self._hear(client, message)
        finally:
            self._client = self._publisher = None
            announcing.cancel()
            if self._watch and not self._closing:  # another node may go on listening
                self._watch.disconnected()
            publisher.connection_lost()
            with suppress(aiomqtt.MqttError):  # an orderly disconnection discards the will
                await client.publish(self._status_topic, OFFLINE, qos=1, retain=True, timeout=FAREWELL_WAIT)

    async def _hear(self, client: aiomqtt.Client, message: aiomqtt.Message) -> None:
        if self._intake and message.topic.value in self._inputs:
            self._intake.add(message, partial(self._acknowledge, client, message))
            return
        acknowledge(client, message)  # the session may still hold subscriptions under an earlier prefix
        if message.topic.value == self._status_topic:
            await self._hear_status(client, message)
        elif self._watch:
            self._watch.hear(message)

    async def _hear_status(self, client: aiomqtt.Client, message: aiomqtt.Message) -> None:
        if message.retain and message.payload == ONLINE and self._watch:
            # The broker never sent our will, so it may have crashed, and never have sent the gateways' either.
            self._watch.doubt_the_store()
        elif not message.retain and message.payload == OFFLINE:
            # The will of a process that died before we started can arrive after our own greeting.
            await client.publish(self._status_topic, ONLINE, qos=1, retain=True)

    def _acknowledge(self, client: aiomqtt.Client, message: aiomqtt.Message) -> None:
        if client is self._client:  # otherwise the broker sends it again, and it is known by its id
            acknowledge(client, message)

    async def _announce(self) -> None:
        try:
            if self._on_connect:
                await outlast_outage(self._on_connect)
        except Exception:
            log.exception("Could not republish retained state after connecting")
