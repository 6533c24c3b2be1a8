"""The bell's own process against Mosquitto, with TLS, a client certificate and a password."""

import asyncio

import aiomqtt
import trustme

from adapters.mqtt.line import Mqtt
from channels.provider import Outgoing
from tests.peers.bell import running_bell
from tests.peers.broker import Broker
from tests.peers.loopback import HOST, Certificates, free_port, require_program

PRESENCE = "tocsin/gateways/hall"


def cue(number, kind="ring", **more):
    return {"id": f"a-{number}", "kind": kind, "text": "Briefing now", "expires_at": "2999-01-01T00:00:00Z"} | more


async def guarded_broker(folder):
    """The bell's listener wants all three. The other, which the test uses, is open."""
    server, clients, port = Certificates(folder), trustme.CA(), free_port()
    clients.cert_pem.write_to_path(folder / "clients.pem")
    clients.issue_cert("bell").private_key_and_cert_chain_pem.write_to_path(folder / "bell.pem")
    adding = (require_program("mosquitto_passwd"), "-b", "-c", folder / "passwords", "bell", "s3cret")
    await (await asyncio.create_subprocess_exec(*adding)).wait()
    lines = [f"password_file {folder}/passwords", f"listener {port} {HOST}", "require_certificate true"]
    lines += [f"cafile {folder}/clients.pem", f"certfile {server.server_file}", f"keyfile {server.server_file}"]
    broker = Broker(folder, more=lines)
    secure = broker.settings(port=port, tls=True)
    broker.settings = lambda: secure
    return broker, ("--ca-file", server.ca_file, "--cert-file", folder / "bell.pem", "--user", "bell")


async def test_the_broker_is_told_when_a_message_expires(tmp_path):
    async with Broker(tmp_path) as broker, Mqtt(broker.settings()) as mqtt:
        subscriber = aiomqtt.Client(HOST, broker.port, protocol=aiomqtt.ProtocolVersion.V5)
        async with subscriber as client:
            await client.subscribe("tocsin/bell")
            await mqtt.send(Outgoing("a", "bell", "{}", valid_for=60))
            assert 50 < (await anext(client.messages)).properties.MessageExpiryInterval <= 60


async def test_a_bell_rings_speaks_and_rings_through_a_kill_and_a_restart_of_the_broker(tmp_path):
    broker, options = await guarded_broker(tmp_path)
    async with broker:
        async with broker.listener(PRESENCE) as air:
            async with running_bell(broker, tmp_path, *options, TOCSIN_BELL_PASSWORD="s3cret") as bell:
                await air.hears(PRESENCE, online=True, kinds=["bell"], drills=False, trouble=None)
                await broker.publish("tocsin/bell", b"\xff{")
                await broker.publish("tocsin/drill/bell", cue(1))
                await broker.publish("tocsin/bell", cue(2, drill=True))
                await broker.publish("tocsin/bell", cue(3, expires_at="2020-01-01T00:00:00Z"))
                await broker.publish("tocsin/bell", cue(4))
                first, speech, last = await bell.plays("ring")
                assert (first.is_speech, speech.is_speech, last) == (False, True, first)
                await broker.publish("tocsin/bell/cancelled", cue(5, "cancelled"))
                await bell.plays("cancelled")
            await air.hears(PRESENCE, online=False)

        await broker.publish("tocsin/bell", cue(4))
        await broker.publish("tocsin/bell", cue(6, "warning"))
        async with running_bell(broker, tmp_path, *options, TOCSIN_BELL_PASSWORD="s3cret") as bell:
            assert (await bell.plays("warning"))[0].pitches != first.pitches
            assert bell.played().count("ring") == 1

            await broker.restart()
            async with broker.listener(PRESENCE) as air:
                await air.hears(PRESENCE, online=True)
                bell.process.terminate()
                assert await bell.process.wait() == 0
                await air.hears(PRESENCE, online=False)
