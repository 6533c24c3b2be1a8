"""The limits on a request's head and on its body's time, in the real server."""

import asyncio
import socket

import pytest

from console.daemon.server import Server
from console.web import request_limits
from console.web.request_limits import BODY_RATE, MAX_HEAD
from tests.peers.loopback import HOST

GET = b"GET /healthz HTTP/1.1\r\nHost: x\r\nConnection: close\r\nX-Note: "


@pytest.fixture
async def exchange(site):
    server = Server(site.hub)
    with socket.create_server((HOST, 0)) as listener:
        serving, address = asyncio.create_task(server.serve([listener])), listener.getsockname()

        async def send(request):
            reader, writer = await asyncio.open_connection(*address)
            writer.write(request)
            answer = await asyncio.wait_for(reader.read(), 10)
            writer.close()
            return answer

        yield send
        server.stop()
        await serving


async def test_a_head_may_reach_the_limit_but_not_pass_it(exchange):
    assert b" 200 " in await exchange(GET.ljust(MAX_HEAD - 4, b"a") + b"\r\n\r\n")
    assert b" 431 " in await exchange(GET + b"a" * MAX_HEAD + b"\r\n\r\n")
    assert b" 400 " in await exchange(GET + b"a" * MAX_HEAD)
    assert b" 400 " in await exchange(b"GET /" + b"a" * MAX_HEAD)


async def test_a_body_that_stalls_is_ended_once_the_time_that_it_earned_is_up(exchange, monkeypatch):
    monkeypatch.setattr(request_limits, "BODY_WITHIN", 0.05)
    post, clock = b"POST /a/token HTTP/1.1\r\nHost: x\r\n", asyncio.get_running_loop().time
    assert b" 408 " in await exchange(post + b"Transfer-Encoding: chunked\r\n\r\n")
    began = clock()
    answer = await exchange(post + b"Content-Length: 9000\r\n\r\n" + b"a" * (BODY_RATE // 4))
    assert b"The body must arrive" in answer
    assert clock() - began > 0.25
