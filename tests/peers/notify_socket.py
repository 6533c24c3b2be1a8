"""The socket on which systemd hears from a service."""

import socket
import uuid
from contextlib import suppress
from tempfile import TemporaryDirectory

from tests.peers.loopback import until


class NotifySocket:
    def __init__(self, abstract=False):
        self._folder = TemporaryDirectory()  # pytest's are too long for a socket's name
        self.address = f"@tocsin-test-{uuid.uuid4().hex}" if abstract else f"{self._folder.name}/notify"
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.bind(self.address.replace("@", "\0") if abstract else self.address)
        self._socket.setblocking(False)
        self._heard = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._socket.close()
        self._folder.cleanup()

    def environment(self, watchdog_seconds):
        return {"NOTIFY_SOCKET": self.address, "WATCHDOG_USEC": str(watchdog_seconds * 1_000_000)}

    @property
    def heard(self):
        with suppress(BlockingIOError):
            while True:
                self._heard += self._socket.recv(4096).decode().splitlines()
        return self._heard

    async def hears(self, line):
        await until(lambda: line in self.heard, line, seconds=60)
