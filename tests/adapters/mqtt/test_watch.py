"""What a real broker tells of gateways, when it or Tocsin restarts."""

from contextlib import asynccontextmanager

from adapters.mqtt.line import Mqtt
from tests.peers.broker import Broker
from tests.peers.loopback import until


class Watcher(list):
    async def announcement(self, name, payload, hearing):
        self.append(f"{name} {hearing}")

    async def roll_call(self):
        self.append("roll call")

    async def out_of_touch(self):
        self.append("lost")

    async def has_heard(self, *expected):
        await until(lambda: len(self) >= len(expected), repr(expected))
        assert tuple(self) == expected
        self.clear()


@asynccontextmanager
async def watching(settings):
    async def ignore(topic, payload):
        return None

    async with Mqtt(settings, on_input=ignore, watcher=(watcher := Watcher())):
        yield watcher


async def test_what_a_broker_has_stored_is_doubted_only_after_it_crashed(tmp_path):
    saving = [
        "persistence true",
        f"persistence_location {tmp_path}/",
        "autosave_interval 1",
        "autosave_on_changes true",
    ]
    async with Broker(tmp_path, more=saving) as broker:
        await broker.publish("tocsin/gateways/hall", {"online": True}, retain=True)
        for protocol in ("5", "3.1.1"):
            async with watching(broker.settings(protocol=protocol)) as watcher:
                await watcher.has_heard("roll call", "hall stored")
                await broker.publish("tocsin/gateways/hall", {"online": True}, retain=True)
                await watcher.has_heard("hall live")
                await broker.restart()
                await watcher.has_heard("lost", "roll call", "hall doubtful")
