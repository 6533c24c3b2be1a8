"""Publishing on one connection, and reading the broker's verdict, which aiomqtt drops."""

import asyncio
from typing import Any

import aiomqtt
from paho.mqtt.enums import MQTTErrorCode
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from config.sentences import sentence
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused, Unknown

NOT_AUTHORIZED, BAD_TOPIC = 0x87, 0x90

_INVALID = Refused(sentence("The topic is not valid in MQTT"), recipient_fault=True)
_BROKEN = Unknown(sentence("The connection to the MQTT broker broke before it acknowledged"))


class Publisher:
    def __init__(self, client: aiomqtt.Client, timeout: float) -> None:
        self._paho = client._client  # aiomqtt has no public way to the reason code
        self._timeout = timeout
        self._waiting: dict[int, asyncio.Future[Outcome]] = {}
        self._tell_aiomqtt: Any = self._paho.on_publish
        self._paho.on_publish = self._acknowledged

    async def publish(self, topic: str, payload: bytes, *, retain: bool, valid_for: int | None = None) -> Outcome:
        """After `valid_for` seconds an MQTT 5 broker drops the copies that it holds for absent subscribers."""
        if not topic.isprintable():  # a broker would hang up on us
            return _INVALID
        properties = Properties(PacketTypes.PUBLISH)  # type: ignore[no-untyped-call]
        if valid_for:
            properties.MessageExpiryInterval = valid_for
        try:
            packet = self._paho.publish(topic, payload, qos=1, retain=retain, properties=properties)
        except ValueError:
            return _INVALID
        if packet.rc != MQTTErrorCode.MQTT_ERR_SUCCESS:
            return _BROKEN
        verdict = self._waiting[packet.mid] = asyncio.Future[Outcome]()
        try:
            return await asyncio.wait_for(verdict, self._timeout)
        except TimeoutError:
            return Unknown(sentence("The MQTT broker did not acknowledge"))
        finally:
            self._waiting.pop(packet.mid, None)

    def connection_lost(self) -> None:
        for packet_id in self._waiting:
            self._settle(packet_id, _BROKEN)

    def _acknowledged(self, paho: object, data: object, packet_id: int, code: ReasonCode, properties: object) -> None:
        self._settle(packet_id, _outcome(code))
        self._tell_aiomqtt(paho, data, packet_id, code, properties)

    def _settle(self, packet_id: int, outcome: Outcome) -> None:
        if (verdict := self._waiting.get(packet_id)) and not verdict.done():
            verdict.set_result(outcome)


def _outcome(code: ReasonCode) -> Outcome:
    """A refusal is tried again, so that an alert or retained state goes out once the broker has been put right."""
    if not code.is_failure:
        return Accepted()
    if code.value == BAD_TOPIC:
        return _INVALID
    if code.value == NOT_AUTHORIZED:
        return Deferred(sentence("The MQTT broker's access list does not let Tocsin publish"), provider_fault=True)
    return Deferred(sentence("The MQTT broker refuses to publish: {reason}", reason=str(code)), provider_fault=True)
