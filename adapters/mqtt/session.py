"""A session that outlives its connections, so that the broker holds each input until we acknowledge it."""

import hashlib
import socket
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from typing import Any

import aiomqtt
import structlog
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from adapters.mqtt.settings import MqttSettings
from channels.gateways.reports import LARGEST_PACKET

log = structlog.get_logger(__name__)

KEEPALIVE = 15  # seconds
KEPT_FOR = 7 * 86400
# The most there can be. Mosquitto 2.0.11 never frees the place of a packet that it drops as too large for us,
# so with its default of 20, twenty such packets would stop all input.
UNACKNOWLEDGED = 65535
UNSUPPORTED_VERSION = 0x84


class Session:
    def __init__(self, settings: MqttSettings, node: str, will: aiomqtt.Will) -> None:
        self._settings = settings
        self._will = will
        digest = hashlib.blake2s(f"{socket.gethostname()} {node}".encode(), digest_size=8).hexdigest()
        self._client_id = settings.client_id or f"tocsin-{digest}"  # 23 characters, which every broker takes
        self._tls = settings.tls_context()

    @asynccontextmanager
    async def connection(self, inputs: Sequence[str]) -> AsyncIterator[aiomqtt.Client]:
        """Makes a new client each time. A reused one would resend its failed messages after newer ones."""
        async with AsyncExitStack() as stack:
            modern = self._settings.protocol == "5"
            try:
                client = await stack.enter_async_context(self._new_client(modern))
            except aiomqtt.MqttCodeError as refusal:
                if not modern or refusal.rc != UNSUPPORTED_VERSION:
                    raise
                log.warning("The broker refuses MQTT 5. With 3.1.1, newly published retained input cannot be told")
                modern = False
                client = await stack.enter_async_context(self._new_client(modern))
            for topic in inputs:
                await _subscribe(client, topic, modern)
            yield client

    def _new_client(self, modern: bool) -> aiomqtt.Client:
        settings = self._settings
        client = aiomqtt.Client(
            settings.host,
            settings.broker_port,
            username=settings.username or None,
            password=settings.password.get_secret_value() if settings.password else None,
            identifier=self._client_id,
            will=self._will,
            keepalive=KEEPALIVE,
            timeout=settings.timeout_seconds,
            tls_context=self._tls,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
            **_persistence(modern),
        )
        client.pending_calls_threshold = 1000
        client._client.manual_ack_set(True)  # aiomqtt would acknowledge on receipt, and has no public way not to
        return client


def acknowledge(client: aiomqtt.Client, message: aiomqtt.Message) -> None:
    client._client.ack(message.mid, message.qos)


def _persistence(modern: bool) -> dict[str, Any]:
    if not modern:
        return {"protocol": aiomqtt.ProtocolVersion.V311, "clean_session": False}
    properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
    properties.SessionExpiryInterval = KEPT_FOR
    properties.MaximumPacketSize = LARGEST_PACKET
    properties.ReceiveMaximum = UNACKNOWLEDGED
    return {"protocol": aiomqtt.ProtocolVersion.V5, "clean_start": False, "properties": properties}


async def _subscribe(client: aiomqtt.Client, topic: str, modern: bool) -> None:
    if modern:  # otherwise a broker clears the retain flag of whatever is published after we have subscribed
        (granted,) = await client.subscribe(topic, options=SubscribeOptions(qos=1, retainAsPublished=True))
    else:
        (granted,) = await client.subscribe(topic, qos=1)
    if isinstance(granted, ReasonCode) and granted.is_failure:
        log.error("The MQTT broker refuses a subscription, so gateways are not heard", topic=topic, reason=str(granted))
