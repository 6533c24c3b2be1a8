# mypy: allow-untyped-calls
"""The same fan-out by other means. None of them stores anything before it sends."""

import asyncio
import json
from base64 import b64encode
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote_plus

import aiohttp
import apprise

from benchmarks.speed.rig import ACCOUNT, CONCURRENCY, SECRET, TEXT, Sink, Timing, phone
from tests.peers.loopback import HOST, free_port, until

FanOut = Callable[[], Awaitable[Timing]]
Contender = AbstractAsyncContextManager[FanOut]


@asynccontextmanager
async def bare_loop(sink: Sink, people: int) -> AsyncIterator[FanOut]:
    """The floor: Tocsin's own requests, ready-made, on warm connections and the same event loop."""
    url = f"{sink.url}/2010-04-01/Accounts/{ACCOUNT}/Messages.json"
    login = b64encode(f"{ACCOUNT}:{SECRET}".encode()).decode()
    headers = {"Authorization": f"Basic {login}", "Content-Type": "application/x-www-form-urlencoded"}
    bodies = [f"To={quote_plus(phone(n))}&{sink.sample.partition('&')[2]}".encode() for n in range(people)]

    async def send(some: list[bytes]) -> None:
        async def keep_sending() -> None:
            for body in unsent:
                async with http.post(url, data=body) as answer:
                    await answer.read()

        unsent = iter(some)
        await asyncio.gather(*(keep_sending() for _ in range(CONCURRENCY)))

    async def fan_out() -> Timing:
        await sink.timed(send(bodies[:CONCURRENCY]), CONCURRENCY)
        return await sink.timed(send(bodies), people)

    async with aiohttp.ClientSession(headers=headers) as http:
        yield fan_out


@asynccontextmanager
async def alertmanager(sink: Sink, people: int, program: str) -> AsyncIterator[FanOut]:
    hooks = [{"url": f"{sink.url}/{number}", "send_resolved": False} for number in range(people)]
    route = {"receiver": "all", "group_by": ["alertname"], "group_wait": "0s", "group_interval": "1h"}
    address, numbers = f"{HOST}:{free_port()}", count()

    async def is_ready() -> bool:
        with suppress(aiohttp.ClientError):
            async with sink.http.get(f"http://{address}/-/ready") as answer:
                return answer.ok
        return False

    async def alert() -> None:
        alerts = [{"labels": {"alertname": f"call-{next(numbers)}"}, "annotations": {"summary": TEXT}}]
        async with sink.http.post(f"http://{address}/api/v2/alerts", json=alerts, raise_for_status=True):
            pass

    with TemporaryDirectory() as folder:
        config = Path(folder, "alertmanager.yml")
        config.write_text(json.dumps({"route": route, "receivers": [{"name": "all", "webhook_configs": hooks}]}))  # noqa: ASYNC240
        options = {
            "config.file": config,
            "storage.path": folder,
            "web.listen-address": address,
            "cluster.listen-address": "",
        }
        words = (f"--{name}={value}" for name, value in options.items())
        process = await asyncio.create_subprocess_exec(program, *words, stderr=asyncio.subprocess.DEVNULL)
        try:
            await until(is_ready, "Alertmanager", 60)
            yield lambda: sink.timed(alert(), people)
        finally:
            process.kill()
            await process.wait()


@asynccontextmanager
async def apprise_urls(sink: Sink, people: int) -> AsyncIterator[FanOut]:
    notifier = apprise.Apprise([f"json://{HOST}:{sink.port}/{number}" for number in range(people)])
    yield lambda: sink.timed(notifier.async_notify(body=TEXT), people)
