"""What reaches the engine from a real broker, and when the broker is told so."""

import asyncio
from contextlib import asynccontextmanager, suppress

import pytest

from adapters.mqtt.line import Mqtt
from channels.gateways.reports import LARGEST_PACKET, TOPICS
from config.refusals import Unavailable
from tests.peers.broker import Broker, until_connected
from tests.peers.loopback import HOST, until

ANSWERS = "tocsin/in/answer"
BOTH_PROTOCOLS = pytest.mark.parametrize("protocol", ["5", "3.1.1"])


@pytest.fixture
async def broker(tmp_path):
    async with Broker(tmp_path) as broker:
        yield broker


class Inbox:
    def __init__(self, failure=None):
        self.failure = failure
        self.offered, self.taken = [], []

    async def take(self, topic, payload):
        self.offered.append(topic)
        if self.failure:
            raise self.failure
        self.taken.append(payload)

    async def through(self, last):
        await until(lambda: last in self.taken, repr(last))
        return self.taken


@asynccontextmanager
async def listening(settings, failure=None, node=""):
    inbox = Inbox(failure)
    async with Mqtt(settings, on_input=inbox.take, node=node) as mqtt:
        await until_connected(mqtt)
        yield inbox


async def test_each_node_hears_the_input_topics_and_no_other(broker):
    settings = broker.settings(prefix="port/a")
    async with listening(settings, node=":1") as one, listening(settings, node=":2") as other:
        for topic in ("in/other", "bell", *TOPICS):
            await broker.publish(f"port/a/{topic}", topic)
        for inbox in (one, other):
            await inbox.through(b"drill/in/unit")
            live = ["in/patch", "in/answer", "in/unit"]
            assert inbox.offered == [*live, *(f"drill/{topic}" for topic in live)]


@BOTH_PROTOCOLS
async def test_input_comes_again_until_it_is_committed_and_then_never(broker, protocol):
    settings = broker.settings(protocol=protocol)
    async with listening(settings, Unavailable("No database")) as inbox:
        await broker.publish(ANSWERS, "uncommitted")
        await until(lambda: inbox.offered)
    await broker.publish(ANSWERS, "while away")
    async with listening(settings) as inbox:
        assert await inbox.through(b"while away") == [b"uncommitted", b"while away"]
    async with listening(settings) as inbox:
        await broker.publish(ANSWERS, "last")
        assert await inbox.through(b"last") == [b"last"]


async def test_input_outlasts_the_database_and_the_broker_both_being_away(broker):
    async with listening(broker.settings(), Unavailable("No database")) as inbox:
        for payload in ("first", "second"):
            await broker.publish(ANSWERS, payload)
        tries = len(inbox.offered)
        await until(lambda: len(inbox.offered) > tries + 1)
        await broker.restart()
        inbox.failure = None
        assert await inbox.through(b"second") == [b"first", b"second"]


async def test_a_fault_in_one_input_does_not_hold_up_the_next(broker):
    async with listening(broker.settings(), RuntimeError()) as inbox:
        await broker.publish(ANSWERS, "poison")
        await until(lambda: inbox.offered)
        inbox.failure = None
        await broker.publish(ANSWERS, "last")
        assert await inbox.through(b"last") == [b"last"]


async def test_retained_input_is_ignored_whenever_it_was_published(broker):
    await broker.publish(ANSWERS, "before", retain=True)
    async with listening(broker.settings()) as inbox:
        await broker.publish(ANSWERS, "while connected", retain=True)
        await broker.publish(ANSWERS, "plain")
        assert await inbox.through(b"plain") == [b"plain"]
    await broker.publish(ANSWERS, "while away", retain=True)
    async with listening(broker.settings()) as inbox:
        await broker.publish(ANSWERS, "last")
        assert await inbox.through(b"last") == [b"last"]


async def test_huge_packets_stay_at_the_broker_and_do_not_stop_the_rest(broker):
    async with listening(broker.settings()) as inbox:
        for _ in range(25):  # more than Mosquitto's default window
            await broker.publish(ANSWERS, b"x" * LARGEST_PACKET)
        await broker.publish(ANSWERS, "last")
        assert await inbox.through(b"last") == [b"last"]


async def test_a_broker_that_refuses_version_5_is_spoken_to_in_3_1_1(broker):
    levels = []

    async def pipe(reader, writer):
        with suppress(ConnectionError):
            while data := await reader.read(4096):
                writer.write(data)
        writer.close()

    async def old_front(reader, writer):
        connect = await reader.read(4096)
        levels.append(connect.partition(b"MQTT")[2][0])
        if levels[-1] == 5:
            writer.write(b"\x20\x02\x00\x01")  # CONNACK: unacceptable protocol version
            writer.close()
            return
        from_broker, to_broker = await asyncio.open_connection(HOST, broker.port)
        to_broker.write(connect)
        await asyncio.gather(pipe(reader, to_broker), pipe(from_broker, writer))

    await broker.publish(ANSWERS, "before", retain=True)
    front = await asyncio.start_server(old_front, HOST, 0)
    async with front, listening(broker.settings(port=front.sockets[0].getsockname()[1])) as inbox:
        await broker.publish(ANSWERS, "last")
        assert await inbox.through(b"last") == [b"last"]
    assert levels == [5, 4]


async def test_state_is_restored_once_the_database_is_back(broker):
    failures = [Unavailable("No database")]
    restored = asyncio.Event()

    async def republish():
        if failures:
            raise failures.pop()
        restored.set()

    async with Mqtt(broker.settings(), republish):
        assert await until(restored.is_set)
