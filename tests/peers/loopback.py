"""What every peer needs: a port, its program, a certificate, and a way to wait for it."""

import asyncio
import inspect
import os
import shutil
import socket
import ssl
from pathlib import Path

import pytest
import trustme

HOST = "127.0.0.1"


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def require_program(name):
    """The program's path."""
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin")
    if path is None:
        not_installed(name)
    return path


def not_installed(name):
    """Skips the test, or fails it if TOCSIN_TEST_REQUIRE_ALL=1."""
    give_up = pytest.fail if os.environ.get("TOCSIN_TEST_REQUIRE_ALL") == "1" else pytest.skip
    give_up(f"{name} is not installed")


def memory_disk():
    """A folder in memory, where a commit does not wait for the disk. None if there is none with room."""
    folder = Path("/dev/shm")
    return folder if folder.is_dir() and shutil.disk_usage(folder).free > 2**30 else None


def run_in_own_loop(coroutine):
    """Unlike `asyncio.run`, leaves the test's event loop in place."""
    with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
        return runner.run(coroutine)


class Server:
    """A peer that runs while it is entered, and may be stopped and started in between."""

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        await self.stop()


async def until(look, what="the condition", seconds=15):
    """The first truthy result of `look`, a plain or async callable."""
    deadline = asyncio.get_running_loop().time() + seconds
    pause = 0.01
    while True:
        asked = look()
        if seen := await asked if inspect.isawaitable(asked) else asked:
            return seen
        assert asyncio.get_running_loop().time() < deadline, f"still waiting for {what}"
        await asyncio.sleep(pause)
        if inspect.isawaitable(asked):  # a request costs both ends time that what is awaited could use
            pause = min(pause * 1.3, 0.08)


class Certificates:
    """A throwaway authority, and a certificate from it for the loopback address."""

    def __init__(self, folder):
        authority = trustme.CA()
        self.ca_file, self.server_file = folder / "ca.pem", folder / "server.pem"
        authority.cert_pem.write_to_path(self.ca_file)
        authority.issue_cert(HOST).private_key_and_cert_chain_pem.write_to_path(self.server_file)

    def server_context(self):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.server_file)
        return context
