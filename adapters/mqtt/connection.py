"""The broker, when it is on."""

from collections.abc import Collection
from contextlib import AsyncExitStack

from adapters.connection import Connection
from adapters.mqtt.line import Mqtt
from adapters.mqtt.probe import probe_broker
from adapters.mqtt.settings import MqttSettings
from channels.provider import Channel, Provider
from config.sentences import Words


class MqttConnection(Connection[MqttSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        inbound = self.inbound
        line = Mqtt(self.section, inbound.reconnected, inbound.report, node=self.site.listen, watcher=inbound)
        return [await stack.enter_async_context(line)]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        return {channel: await probe_broker(self.section) for channel in channels}
