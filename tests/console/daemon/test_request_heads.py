"""The limits on a request's line and headers, in the real server."""

import asyncio
import socket

import pytest
import uvicorn
from starlette.requests import Request
from starlette.responses import Response

from console.daemon import request_heads
from console.daemon.request_heads import MAX_HEAD, LimitedHeads
from tests.peers.loopback import HOST


async def measure(scope, receive, send):
    await Response(f"<{len(await Request(scope, receive).body())}>")(scope, receive, send)


@pytest.fixture
async def exchange():
    server = uvicorn.Server(uvicorn.Config(measure, http=LimitedHeads, lifespan="off", ws="none", log_config=None))
    with socket.create_server((HOST, 0)) as listener:
        serving, address = asyncio.create_task(server.serve([listener])), listener.getsockname()

        async def send(request):
            reader, writer = await asyncio.open_connection(*address)
            writer.write(request)
            answer = await asyncio.wait_for(reader.read(), 10)
            writer.close()
            return answer

        yield send
        server.should_exit = True
        await serving


async def test_a_head_may_reach_the_limit_but_not_pass_it(exchange):
    start = b"GET / HTTP/1.1\r\nHost: x\r\nConnection: close\r\nX-Note: "
    assert b" 200 " in await exchange(start.ljust(MAX_HEAD - 4, b"a") + b"\r\n\r\n")
    assert b" 431 " in await exchange(start.ljust(MAX_HEAD, b"a"))
    assert b" 431 " in await exchange(b"GET /".ljust(MAX_HEAD, b"a"))


async def test_bodies_do_not_count_and_a_later_head_that_stalls_is_ended(exchange, monkeypatch):
    post = b"POST / HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: 200000\r\n\r\n" + b"a" * 200000
    assert b"<200000>" in await exchange(post)
    monkeypatch.setattr(request_heads, "HEAD_WITHIN", 0.2)
    assert b" 408 " in await exchange(b"GET / HTTP/1.1\r\nHost: x\r\n\r\nGET / HTTP/1.1\r\nHo")
    assert await exchange(b"") == b""


async def test_a_body_that_stalls_is_ended_once_the_time_that_it_earned_is_up(exchange, monkeypatch):
    monkeypatch.setattr(request_heads, "BODY_WITHIN", 0.05)
    post, clock = b"POST / HTTP/1.1\r\nHost: x\r\n", asyncio.get_running_loop().time
    assert b" 408 " in await exchange(post + b"Transfer-Encoding: chunked\r\n\r\n")
    began = clock()
    answer = await exchange(post + b"Content-Length: 9000\r\n\r\n" + b"a" * (request_heads.BODY_RATE // 4))
    assert b"The body must arrive" in answer
    assert clock() - began > 0.25
