"""The ways in which an answer can be framed or lost. A request that may have arrived is never sent again."""

import asyncio
import gzip
import socket
import ssl
import struct
import subprocess
from contextlib import asynccontextmanager

import pytest

from adapters.http_pool import Broken, HttpPool, NotConnected, NotTrusted
from tests.peers.loopback import HOST, free_port, until

PLAIN = b"HTTP/1.1 201 Created\r\nContent-Length: 5\r\n\r\nhello"
ZIPPED = gzip.compress(b"hello")
CLOSE, RESET = object(), object()


@asynccontextmanager
async def serving(*scripts, tls=None, ca_file=None):
    """Each request is answered by the next script: bytes to write, an event to wait for, CLOSE or RESET."""
    unplayed, heard, connections = list(scripts), [], []

    async def serve(reader, writer):
        connections.append(writer)
        while unplayed and await reader.read(1):
            heard.append(await reader.readuntil(b"\r\n\r\n"))
            for step in unplayed.pop(0):
                if step is RESET:
                    at_once = struct.pack("ii", 1, 0)
                    writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, at_once)
                if step in (CLOSE, RESET):
                    return writer.close()
                await step.wait() if isinstance(step, asyncio.Event) else writer.write(step)
        return None

    async with await asyncio.start_server(serve, HOST, port := free_port(), ssl=tls):
        url = f"{'https' if tls else 'http'}://{HOST}:{port}/base"
        pool = HttpPool(url, {}, timeout=20, connecting=20, ca_file=ca_file)
        pool.heard, pool.connections = heard, connections
        yield pool
        await pool.close()
        for writer in connections:
            writer.close()


@pytest.mark.parametrize(
    ("script", "connections"),
    [
        ([PLAIN], 1),
        ([b"HTTP/1.1 100 Continue\r\n\r\n", PLAIN], 1),
        ([b"HTTP/1.1 201 Created\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhe\r\n3\r\nllo\r\n0\r\n\r\n"], 1),
        ([b"HTTP/1.1 201 Created\r\nContent-Encoding: gzip\r\nContent-Length: %d\r\n\r\n" % len(ZIPPED), ZIPPED], 1),
        ([PLAIN.replace(b"Created", b"Created\r\nConnection: close")], 2),
        ([b"HTTP/1.0 201 Created\r\n\r\nhello", CLOSE], 2),
    ],
)
async def test_an_answer_is_read_whole_and_its_connection_used_again_only_if_it_may_be(script, connections):
    async with serving(script, [PLAIN]) as pool:
        answers = [await pool.request("GET", "/") for _ in range(2)]
        assert [(one.status, one.body) for one in answers] == [(201, b"hello")] * 2
        assert len(pool.connections) == connections


@pytest.mark.parametrize("earlier", [0, 1])
@pytest.mark.parametrize(
    "script",
    [
        [CLOSE],
        [RESET],
        [PLAIN[:20], CLOSE],
        [PLAIN[:-1], CLOSE],
        [PLAIN[:-1], RESET],
        [b"220 mail\r\n\r\n"],
        [PLAIN.replace(b"Created", b"Created\r\nContent-Encoding: gzip"), CLOSE],
    ],
)
async def test_a_broken_answer_is_neither_trusted_nor_retried(script, earlier):
    async with serving(*[[PLAIN]] * earlier, script, [PLAIN]) as pool:
        for _ in range(earlier):
            await pool.request("GET", "/")
        with pytest.raises(Broken):
            await pool.request("GET", "/")
        assert (await pool.request("GET", "/")).body == b"hello"


async def test_the_late_answer_to_an_abandoned_request_is_never_taken_for_the_next():
    late = asyncio.Event()
    async with serving([late, PLAIN.replace(b"hello", b"stale")], [PLAIN]) as pool:
        abandoned = asyncio.create_task(pool.request("GET", "/"))
        await until(lambda: pool.heard)
        abandoned.cancel()
        await asyncio.wait([abandoned])
        late.set()
        assert (await pool.request("GET", "/")).body == b"hello"


async def test_a_path_cannot_add_a_header():
    async with serving([PLAIN]) as pool:
        await pool.request("GET", "/a b\r\nX-Added: 1?to=%2B1")
        assert b"ET /base/a%20b" in pool.heard[0]
        assert b"\nX-Added" not in pool.heard[0]
        assert b"?to=%2B1 HTTP/1.1\r\n" in pool.heard[0]


async def test_a_proxy_in_the_environment_is_not_used(monkeypatch):
    for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
        monkeypatch.setenv(name, f"http://{HOST}:{free_port()}")
    async with serving([PLAIN], [PLAIN]) as pool:
        for _ in range(2):
            await pool.request("GET", "/")
        assert len(pool.connections) == 1  # a second try, after the proxy failed, would keep no connection


@pytest.fixture
def self_signed(tmp_path):
    """As OpenSSL makes one by default: it is its own authority."""
    certificate, key = tmp_path / "server.pem", tmp_path / "server.key"
    words = f"req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=x -addext subjectAltName=IP:{HOST}"
    subprocess.run(["openssl", *words.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificate, key)
    return context, certificate


async def test_a_self_signed_server_is_trusted_only_if_its_certificate_is_given(self_signed):
    context, certificate = self_signed
    async with serving([PLAIN], tls=context, ca_file=certificate) as pool:
        assert (await pool.request("GET", "/")).body == b"hello"
    async with serving([PLAIN], tls=context) as pool:
        with pytest.raises(NotTrusted):
            await pool.request("GET", "/")
        assert pool.heard == []


async def test_a_closed_port_is_told_from_a_lost_answer():
    pool = HttpPool(f"http://{HOST}:{free_port()}", {}, timeout=20, connecting=20)
    with pytest.raises(NotConnected):
        await pool.request("GET", "/")
    await pool.close()


async def test_a_system_that_trusts_no_authority_still_has_plain_http(monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", "/dev/null")
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path))
    async with serving([PLAIN]) as pool:
        assert (await pool.request("GET", "/")).body == b"hello"
