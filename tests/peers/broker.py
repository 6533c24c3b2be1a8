"""A real Mosquitto, and a subscriber that records what it hears."""

import asyncio
import getpass
import json
import signal
import socket
import subprocess
from contextlib import asynccontextmanager
from typing import NamedTuple

import aiomqtt

from adapters.mqtt.settings import MqttSettings
from tests.peers.loopback import HOST, Certificates, Server, free_port, require_program, until


class Broker(Server):
    """Runs while entered. It keeps nothing over a restart. With `tls`, the settings point to a second, TLS port."""

    def __init__(self, folder, *, tls=False, anonymous=True, more=()):
        self._program = require_program("mosquitto")
        self._process = None
        self.port = free_port()
        self._settings = {"host": HOST, "port": self.port}
        # Started by root, it would become another user, who cannot read the test's folder.
        lines = [f"user {getpass.getuser()}", f"allow_anonymous {str(anonymous).lower()}", "set_tcp_nodelay true"]
        if tls:
            certificates, port = Certificates(folder), free_port()
            self._settings |= {"port": port, "tls": True, "ca_file": certificates.ca_file}
            lines += [f"listener {port} {HOST}", *(f"{k} {certificates.server_file}" for k in ("certfile", "keyfile"))]
        self._conf = folder / "mosquitto.conf"
        self._conf.write_text("\n".join([*lines, *more, f"listener {self.port} {HOST}", ""]))

    def settings(self, **changes):
        return MqttSettings(**self._settings | changes)

    async def start(self):
        command = [self._program, "-c", self._conf]
        self._process = await asyncio.create_subprocess_exec(*command, stderr=subprocess.DEVNULL)
        await until(self._listens, "Mosquitto to listen")

    async def stop(self):
        if self._process and self._process.returncode is None:
            self._process.kill()
            await self._process.wait()

    async def restart(self):
        await self.stop()
        await self.start()

    async def publish(self, topic, payload, **options):
        """As a gateway would. Returns once the broker has it."""
        async with aiomqtt.Client(HOST, self.port) as client:
            await client.publish(topic, json.dumps(payload) if isinstance(payload, dict) else payload, 1, **options)

    def reload(self):
        """Read the access list again, keeping the connections."""
        self._process.send_signal(signal.SIGHUP)

    def freeze(self):
        """Keep its connections open but answer nothing, until it is stopped."""
        self._process.send_signal(signal.SIGSTOP)

    @asynccontextmanager
    async def listener(self, topics="#"):
        """It hears retained messages first. It does not outlive a restart."""
        async with aiomqtt.Client(HOST, self.port) as client:
            await client.subscribe(topics, qos=1)
            listener = Listener(client)
            recording = asyncio.create_task(listener.record())
            try:
                yield listener
            finally:
                recording.cancel()
                await asyncio.gather(recording, return_exceptions=True)

    def _listens(self):
        assert self._process.returncode is None, "Mosquitto exited"
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0


class Heard(NamedTuple):
    topic: str
    payload: dict | None  # None clears a retained topic
    qos: int
    retained: bool  # true only of what the broker held when the listener came


class Listener:
    def __init__(self, client):
        self.client = client
        self.heard = []

    async def record(self):
        async for message in self.client.messages:
            payload = json.loads(message.payload) if message.payload else None
            self.heard.append(Heard(message.topic.value, payload, message.qos, bool(message.retain)))

    def on(self, topic, **fields):
        return [h for h in self.heard if h.topic == topic and fields.items() <= (h.payload or {}).items()]

    async def hears(self, topic, **fields):
        return (await until(lambda: self.on(topic, **fields), f"{topic} {fields}"))[-1]


async def until_connected(mqtt):
    async def untroubled():
        return await mqtt.probe() is None

    await until(untroubled, "a connection to the broker")
