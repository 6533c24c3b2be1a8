# mypy: ignore-errors
"""`python -m benchmarks.speed.clients`: HTTP clients, each through its documented interface, posting to the sink.

It needs the `bench-clients` extra.
"""

import asyncio
import io
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import timedelta
from statistics import median

import aiohttp
import aiosonic
import pycurl
import pyqwest
import uvloop
from aiosonic.pools import PoolConfig
from pyreqwest.client import ClientBuilder

from benchmarks.speed.rig import CONCURRENCY, running_sink

Post = Callable[[], Awaitable[bytes]]

REQUESTS, ROUNDS, SECONDS = 2000, 7, 20
HEADERS = {"Authorization": "Basic " + "x" * 88, "Content-Type": "application/x-www-form-urlencoded"}
BODY = b"To=%2B999000000001&Body=" + b"x" * 300


@asynccontextmanager
async def with_aiohttp(url: str) -> AsyncIterator[Post]:
    async def post() -> bytes:
        async with session.post(url, data=BODY) as answer:
            return await answer.read()

    timeout, cookies = aiohttp.ClientTimeout(total=SECONDS), aiohttp.DummyCookieJar()
    async with aiohttp.ClientSession(headers=HEADERS, timeout=timeout, cookie_jar=cookies) as session:
        yield post


@asynccontextmanager
async def with_aiosonic(url: str) -> AsyncIterator[Post]:
    async def post() -> bytes:
        return await (await client.post(url, data=BODY, headers=HEADERS)).content()

    async with aiosonic.HTTPClient(aiosonic.TCPConnector({":default": PoolConfig(size=CONCURRENCY)})) as client:
        yield post


@asynccontextmanager
async def with_pycurl(url: str) -> AsyncIterator[Post]:
    async def post() -> bytes:
        curl, body = idle.pop(), io.BytesIO()
        curl.setopt(pycurl.POSTFIELDS, BODY)
        curl.setopt(pycurl.WRITEDATA, body)
        idle.append(await multi.perform(curl))
        return body.getvalue()

    idle = [pycurl.Curl() for _ in range(CONCURRENCY)]
    for handle in idle:
        handle.setopt(pycurl.URL, url)
        handle.setopt(pycurl.PROXY, "")
        handle.setopt(pycurl.TIMEOUT, SECONDS)
        handle.setopt(pycurl.HTTPHEADER, [f"{name}: {value}" for name, value in HEADERS.items()])
    async with pycurl.AsyncCurlMulti() as multi:
        yield post


@asynccontextmanager
async def with_pyqwest(url: str) -> AsyncIterator[Post]:
    async def post() -> bytes:
        return (await client.post(url, HEADERS, BODY)).content

    async with pyqwest.HTTPTransport(timeout=SECONDS, pool_max_idle_per_host=CONCURRENCY, enable_otel=False) as lines:
        client = pyqwest.Client(lines)
        yield post


@asynccontextmanager
async def with_pyreqwest(url: str) -> AsyncIterator[Post]:
    async def post() -> bytes:
        answer = await client.post(url).body_bytes(BODY).build().send()
        return (await answer.bytes()).to_bytes()

    async with (
        ClientBuilder().default_headers(HEADERS).timeout(timedelta(seconds=SECONDS)).no_proxy().build() as client
    ):
        yield post


CLIENTS = (with_aiohttp, with_aiosonic, with_pycurl, with_pyqwest, with_pyreqwest)


async def microseconds_each(post: Post) -> tuple[float, ...]:
    """Returns the time that passed, the event loop's processor time, and that of all threads."""

    async def keep_posting() -> None:
        for _ in unsent:
            assert b"queued" in await post()

    unsent, clocks = iter(range(REQUESTS)), (time.monotonic, time.thread_time, time.process_time)
    started = [clock() for clock in clocks]
    await asyncio.gather(*(keep_posting() for _ in range(CONCURRENCY)))
    return tuple((clock() - start) / REQUESTS * 1e6 for clock, start in zip(clocks, started, strict=True))


async def compare() -> None:
    async with running_sink() as sink, AsyncExitStack() as stack:
        posts = {one.__name__: await stack.enter_async_context(one(f"{sink.url}/Messages.json")) for one in CLIENTS}
        rounds = defaultdict(list)
        for _ in range(ROUNDS):
            for name, post in posts.items():
                rounds[name.removeprefix("with_")].append(await microseconds_each(post))
    print(f"{'Microseconds each':<18}{'passed':>12}{'event loop':>12}{'all threads':>12}")
    for name, measured in rounds.items():
        print(f"{name:<18}" + "".join(f"{median(column):>12.0f}" for column in zip(*measured, strict=True)))


if __name__ == "__main__":
    uvloop.run(compare())
