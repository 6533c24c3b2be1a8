"""Publishing to an MQTT broker, over a connection that keeps itself up."""

import asyncio
import secrets
import socket
import ssl
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Self

import aiomqtt
import structlog

from channels.provider import Channel, Outgoing
from config.settings import MqttSettings
from policies.outcomes import Accepted, Deferred, Outcome, Refused, Unknown

log = structlog.get_logger(__name__)

ONLINE, OFFLINE = b'{"online": true}', b'{"online": false}'
KEEPALIVE = 15  # seconds, like the rest
FIRST_RETRY, LONGEST_RETRY = 0.1, 2.0
START_UP_WAIT = 2.0
FAREWELL_WAIT = 1.0


class Mqtt:
    name = "mqtt"
    channel: Channel = "mqtt"
    rate = 0.0
    concurrency = 10

    def __init__(self, settings: MqttSettings, on_connect: Callable[[], Awaitable[None]] | None = None) -> None:
        self._settings = settings
        self._on_connect = on_connect
        self._status_topic = f"{settings.prefix}/status"
        # Kept across reconnections, so that the broker drops our previous connection at once.
        self._client_id = settings.client_id or f"tocsin-{secrets.token_hex(6)}"
        self._tls = ssl.create_default_context(cafile=settings.ca_file) if settings.tls else None
        self._client: aiomqtt.Client | None = None
        self._trouble = "Still connecting to the MQTT broker"
        self._tried_once = asyncio.Event()
        self._in_flight: set[asyncio.Task[None]] = set()
        self._closing = False

    @property
    def connected(self) -> bool:
        return self._client is not None

    async def __aenter__(self) -> Self:
        self._task = asyncio.create_task(self._stay_connected())
        return self

    async def __aexit__(self, *_: object) -> None:
        self._closing = True
        while self._task.cancel():  # again if a frozen broker holds up the farewell
            await asyncio.wait([self._task], timeout=FAREWELL_WAIT)

    async def find(self, outgoing: Outgoing) -> Accepted | None:
        return None  # a broker cannot be asked; subscribers drop repeats by the payload's id

    async def send(self, outgoing: Outgoing) -> Outcome:
        if not self._tried_once.is_set():
            with suppress(TimeoutError):
                async with asyncio.timeout(START_UP_WAIT):
                    await self._tried_once.wait()
        if self._client is None:
            return Deferred(self._trouble, provider_fault=self._tried_once.is_set())
        topic, payload = f"{self._settings.prefix}/{outgoing.address}", outgoing.text.encode(errors="replace")
        if not topic.isprintable():  # a broker would hang up on us
            return Refused("The topic is not valid in MQTT")
        # A task of its own, so that losing the connection ends the wait for an acknowledgement.
        publishing = asyncio.create_task(self._client.publish(topic, payload, qos=1, retain=outgoing.retain))
        self._in_flight.add(publishing)
        try:
            await asyncio.wait([publishing])
        finally:
            self._in_flight.discard(publishing)
            publishing.cancel()
        if publishing.cancelled():
            return Unknown("The connection to the MQTT broker broke before it acknowledged")
        if isinstance(publishing.exception(), ValueError):
            return Refused("The topic is not valid in MQTT")
        return Unknown("The MQTT broker did not acknowledge") if publishing.exception() else Accepted()

    async def _stay_connected(self) -> None:
        delay = FIRST_RETRY
        while not self._closing:
            try:
                # A client that is used again resends what it reported as failed, after newer messages.
                async with self._new_client() as client:
                    delay = FIRST_RETRY
                    await self._use(client)
            except Exception as error:  # whatever it was, the bell must not stay silent for good
                trouble = f"No connection to the MQTT broker: {error}"
                if trouble != self._trouble and not self._closing:
                    log.warning(trouble)
                self._trouble = trouble
            self._tried_once.set()
            if not self._closing:
                await asyncio.sleep(delay)
                delay = min(delay * 2, LONGEST_RETRY)

    async def _use(self, client: aiomqtt.Client) -> None:
        client.pending_calls_threshold = 1000
        await client.publish(self._status_topic, ONLINE, qos=1, retain=True)
        await client.subscribe(self._status_topic, qos=1)
        self._client = client
        self._trouble = "The connection to the MQTT broker was closed"
        self._tried_once.set()
        log.info("Connected to the MQTT broker")
        announcing = asyncio.create_task(self._announce())
        try:
            async for message in client.messages:
                # The will of a process that died before we started can arrive after our own greeting.
                if message.payload == OFFLINE:
                    await client.publish(self._status_topic, ONLINE, qos=1, retain=True)
        finally:
            self._client = None
            for task in (announcing, *self._in_flight):
                task.cancel()
            with suppress(aiomqtt.MqttError):  # an orderly disconnection discards the will
                await client.publish(self._status_topic, OFFLINE, qos=1, retain=True, timeout=FAREWELL_WAIT)

    async def _announce(self) -> None:
        try:
            if self._on_connect:
                await self._on_connect()
        except Exception:
            log.exception("Could not republish retained state after connecting")

    def _new_client(self) -> aiomqtt.Client:
        settings = self._settings
        return aiomqtt.Client(
            settings.host,
            settings.port or (8883 if settings.tls else 1883),
            username=settings.username or None,
            password=settings.password.get_secret_value() if settings.password else None,
            identifier=self._client_id,
            will=aiomqtt.Will(self._status_topic, OFFLINE, qos=1, retain=True),
            keepalive=KEEPALIVE,
            timeout=settings.timeout_seconds,
            tls_context=self._tls,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
