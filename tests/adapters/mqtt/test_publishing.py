import asyncio

import aiomqtt
import pytest

from adapters.mqtt.line import Mqtt
from channels.provider import Outgoing
from config.sentences import sentence
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers.broker import Broker, Heard, until_connected
from tests.peers.loopback import HOST, until

ALERT = Outgoing("k47-1-1", "alerts/police", '{"text": "Útkall"}')
STATE = Outgoing("k47-2-1", "incidents/k47", '{"status": "active"}', retain=True)


@pytest.fixture
async def broker(tmp_path):
    async with Broker(tmp_path) as broker:
        yield broker


@pytest.mark.parametrize("tls", [False, True])
async def test_the_first_send_waits_for_the_connection(tmp_path, tls):
    async with Broker(tmp_path, tls=tls) as broker, broker.listener() as listener:
        async with Mqtt(broker.settings(prefix="harbour")) as mqtt:
            assert await mqtt.send(ALERT) == Accepted()
        assert await listener.hears("harbour/alerts/police") == Heard(
            "harbour/alerts/police", {"text": "Útkall"}, 1, False
        )
        await listener.hears("harbour/status", online=False)
        assert [heard.payload["online"] for heard in listener.on("harbour/status")] == [True, False]


async def test_only_state_is_retained_and_an_empty_text_clears_it(broker):
    async with Mqtt(broker.settings()) as mqtt:
        old = [Outgoing("m1-1-1", "incidents/m1", text, retain=True) for text in ("{}", "")]
        for outgoing in (ALERT, STATE, *old):
            await mqtt.send(outgoing)
        async with broker.listener() as latecomer:
            await mqtt.send(Outgoing("k47-3-1", "bell", "{}"))
            await latecomer.hears("tocsin/bell")
    assert {heard.topic for heard in latecomer.heard if heard.retained} == {"tocsin/status", "tocsin/incidents/k47"}


async def test_it_starts_without_a_broker_and_restores_state_after_each_connection(broker):
    async def republish():
        await mqtt.send(STATE)

    await broker.stop()
    async with Mqtt(broker.settings(), republish) as mqtt:
        for _ in range(2):
            outcome = await mqtt.send(ALERT)
            assert (type(outcome), outcome.provider_fault) == (Deferred, True)
            await broker.start()
            async with broker.listener() as listener:
                await listener.hears("tocsin/incidents/k47", status="active")
                await listener.hears("tocsin/status", online=True)
                assert not listener.on("tocsin/alerts/police")
            await broker.stop()
            await until(mqtt.probe, "the loss to be noticed")


async def test_a_failing_callback_does_not_cost_the_connection(broker):
    async def fail():
        raise RuntimeError("the database is away")

    async with Mqtt(broker.settings(), fail) as mqtt:
        assert [await mqtt.send(ALERT), await mqtt.send(ALERT)] == [Accepted()] * 2


async def test_the_will_reports_a_lost_connection(broker):
    async with broker.listener() as listener, Mqtt(broker.settings(client_id="hub")):
        await listener.hears("tocsin/status", online=True)
        async with aiomqtt.Client(HOST, broker.port, identifier="hub"):  # the broker drops the older connection
            assert (await listener.hears("tocsin/status", online=False)).qos == 1


async def test_another_process_going_offline_is_corrected(broker):
    async with broker.listener() as listener, Mqtt(broker.settings()) as staying:
        await until_connected(staying)
        async with Mqtt(broker.settings(), node="another") as leaving:
            await until_connected(leaving)
        await until(lambda: len(listener.heard) == 4)
        assert [heard.payload["online"] for heard in listener.heard] == [True, True, False, True]


async def test_a_frozen_broker_gives_unknown_and_does_not_hold_up_the_exit(broker):
    async with Mqtt(broker.settings(timeout_seconds=0.7)) as mqtt:
        await until_connected(mqtt)
        broker.freeze()
        assert await mqtt.send(ALERT) == Unknown(sentence("The MQTT broker did not acknowledge"))
    assert str(await mqtt.probe()) == "The connection to the MQTT broker was closed"


async def test_losing_the_broker_ends_a_send_in_flight(broker):
    async with Mqtt(broker.settings(timeout_seconds=60)) as mqtt:
        await until_connected(mqtt)
        broker.freeze()
        sending = asyncio.create_task(mqtt.send(ALERT))
        await broker.stop()
        assert type(await sending) is Unknown


@pytest.mark.parametrize("topic", ["alerts/#", "alerts/+", "alerts/\x00"])
async def test_a_bad_topic_is_refused(broker, topic):
    async with Mqtt(broker.settings()) as mqtt:
        assert type(await mqtt.send(Outgoing("k47-1-1", topic, "{}"))) is Refused
        assert await mqtt.send(ALERT) == Accepted()


async def test_a_refused_login_is_named(tmp_path):
    async with Broker(tmp_path, anonymous=False) as broker, Mqtt(broker.settings()) as mqtt:
        assert "Not authorized" in str((await mqtt.send(ALERT)).reason)


async def test_a_publication_that_the_access_list_refuses_is_a_failure(tmp_path):
    (tmp_path / "acl").write_text("topic readwrite tocsin/status\ntopic readwrite tocsin/incidents/#\n")
    async with Broker(tmp_path, more=[f"acl_file {tmp_path}/acl"]) as broker:
        async with Mqtt(broker.settings()) as mqtt:
            assert await mqtt.probe() is None
            refusal, other = await asyncio.gather(mqtt.send(ALERT), mqtt.send(STATE))
            assert (refusal, other) == (Deferred(await mqtt.probe(), provider_fault=True), Accepted())
            assert "access list" in str(refusal.reason)

            (tmp_path / "acl").write_text("topic readwrite tocsin/#\n")
            broker.reload()

            async def is_taken():
                return await mqtt.send(ALERT) == Accepted()

            await until(is_taken)
            assert await mqtt.probe() is None
        async with Mqtt(broker.settings(prefix="elsewhere")) as mqtt:
            assert await mqtt.probe() == refusal.reason  # before anything is sent
