"""What every peer needs: a port, its program, a certificate, and a way to wait for it."""

import asyncio
import inspect
import os
import shutil
import socket
import ssl

import pytest
import trustme

HOST = "127.0.0.1"


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def require_program(name):
    """The program's path. Without it the test is skipped, or fails if TOCSIN_TEST_REQUIRE_ALL=1."""
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin")
    if path is None:
        give_up = pytest.fail if os.environ.get("TOCSIN_TEST_REQUIRE_ALL") == "1" else pytest.skip
        give_up(f"{name} is not installed")
    return path


async def until(look, what="the condition", seconds=15):
    """The first truthy result of `look`, a plain or async callable."""
    deadline = asyncio.get_running_loop().time() + seconds
    while True:
        seen = look()
        if seen := await seen if inspect.isawaitable(seen) else seen:
            return seen
        assert asyncio.get_running_loop().time() < deadline, f"still waiting for {what}"
        await asyncio.sleep(0.01)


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
