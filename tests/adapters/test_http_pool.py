"""The pool leans on aiohttp's lower layers, so every way in which an answer can be framed or lost is tried here."""

import asyncio
import gzip
from contextlib import asynccontextmanager

import pytest

from adapters.http_pool import Broken, HttpPool, NotConnected
from tests.peers.loopback import HOST, free_port, until

PLAIN = b"HTTP/1.1 201 Created\r\nContent-Length: 5\r\n\r\nhello"
ZIPPED = gzip.compress(b"hello")
CLOSE = object()


@asynccontextmanager
async def serving(*scripts):
    """Each request is answered by the next script: bytes to write, an event to wait for, or CLOSE."""
    unplayed, heard, connections = list(scripts), [], []

    async def serve(reader, writer):
        connections.append(writer)
        while unplayed and await reader.read(1):
            heard.append(await reader.readuntil(b"\r\n\r\n"))
            for step in unplayed.pop(0):
                if step is CLOSE:
                    return writer.close()
                await step.wait() if isinstance(step, asyncio.Event) else writer.write(step)
        return None

    async with await asyncio.start_server(serve, HOST, port := free_port()):
        pool = HttpPool(f"http://{HOST}:{port}/base", {}, True, timeout=20, connecting=20)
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


@pytest.mark.parametrize("script", [[CLOSE], [PLAIN[:20], CLOSE], [PLAIN[:-1], CLOSE], [b"220 mail\r\n\r\n"]])
async def test_a_broken_answer_is_neither_trusted_nor_retried(script):
    async with serving(script, [PLAIN]) as pool:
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
        assert b"?to=%2B1 HTTP/1.1\r\nHost: " in pool.heard[0]


async def test_a_closed_port_is_told_from_a_lost_answer():
    pool = HttpPool(f"http://{HOST}:{free_port()}", {}, True, timeout=20, connecting=20)
    with pytest.raises(NotConnected):
        await pool.request("GET", "/")
    await pool.close()
