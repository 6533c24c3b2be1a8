# mypy: allow-untyped-calls
"""The sink, and a real daemon that sends to it. Everything is on loopback."""

import asyncio
import os
import sys
import time
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import aiohttp

from benchmarks.speed.sink import Tally
from dispatcher.access.tokens import create_token
from dispatcher.store.opening import open_database
from dispatcher.store.plans import store_plan
from dispatcher.store.roster import replace_roster
from policies.plan.reading import read_plan
from rosters.person import Membership, Person
from tests.peers.daemon import Daemon
from tests.peers.loopback import HOST, free_port

ACCOUNT, SECRET, SENDER = "AC" + "0" * 32, "benchmark", "+46701740699"
CONCURRENCY = 50
SETTLED_AFTER = 8  # seconds, by when a new daemon has warmed up
TEXT = "Fire in the engine room"
PLAN = """
id: bench
title: Benchmark
stages: {{alert: ALERT, side: SIDE}}
roles: {{{roles}, other: Other}}
callouts: [{{when: {{stage: alert}}, roles: [{names}]}}, {{when: {{stage: side}}, roles: [other]}}]
escalations: {{default: [{{channels: [{channel}], wait: 1h}}]}}
"""


def phone(number: int) -> str:
    """No country has the code 999."""
    return f"+999{number:09}"


@dataclass
class Timing:
    """Seconds from the trigger."""

    first: float
    last: float


class Sink:
    def __init__(self, http: aiohttp.ClientSession) -> None:
        self.http, self.port, self.smtp_port = http, free_port(), free_port()
        self.url = f"http://{HOST}:{self.port}"
        self.sample = ""  # the body of one of Tocsin's requests

    async def collect(self, count: int) -> Tally:
        async with self.http.get(f"{self.url}/collect/{count}") as response:
            return Tally(**await response.json())

    async def hang_up(self) -> None:
        """Call-outs are rare, so a real one finds its connections closed."""
        async with self.http.get(f"{self.url}/hang-up"):
            await asyncio.sleep(1)

    async def timed(self, trigger: Awaitable[object], count: int) -> Timing:
        started = time.time()
        await trigger
        tally = await self.collect(count)
        if tally.sample.startswith("To="):
            self.sample = tally.sample
        return Timing(tally.first - started, tally.last - started)


@asynccontextmanager
async def running_sink() -> AsyncIterator[Sink]:
    async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=300)) as http:
        sink = Sink(http)
        words = ("-m", "benchmarks.speed.sink", str(sink.port), str(sink.smtp_port))
        process = await asyncio.create_subprocess_exec(sys.executable, *words, stdout=asyncio.subprocess.PIPE)
        try:
            assert process.stdout
            await process.stdout.readline()
            yield sink
        finally:
            process.kill()
            await process.wait()


class Tocsin:
    def __init__(self, sink: Sink, daemon: Daemon, people: int) -> None:
        self.sink, self.daemon, self.people = sink, daemon, people
        self.headers = {"Authorization": f"Bearer {daemon.token}"}
        self.incident: dict[str, Any] = {}

    def peak_megabytes(self) -> int:
        status = Path(f"/proc/{self.daemon.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024 // 10**6

    def processor_seconds(self) -> float:
        user, system = Path(f"/proc/{self.daemon.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    async def api(self, path: str, body: object = None) -> Any:
        method, url = "GET" if body is None else "POST", f"{self.daemon.url}/api/v1{path}"
        async with self.sink.http.request(
            method, url, json=body, headers=self.headers, raise_for_status=True
        ) as answer:
            return await answer.json()

    async def activate(self, stage: str = "alert", text: str = TEXT) -> None:
        self.incident = await self.api("/incidents", {"plan": "bench", "stage": stage, "drill": False, "text": text})

    async def fan_out(self) -> Timing:
        return await self.sink.timed(self.activate(), self.people)

    async def stand_down(self, people: int | None = None) -> None:
        await self.api(f"/incidents/{self.incident['id']}/stand-down", {})
        await self.sink.collect(self.people if people is None else people)
        await asyncio.sleep(0.3)  # for the last outcomes to be recorded


@asynccontextmanager
async def running_tocsin(
    sink: Sink,
    people: int,
    *,
    channel: str = "sms",
    roles: int = 20,
    rate: float = 0,
    url: str | None = None,
    **settings: object,
) -> AsyncIterator[Tocsin]:
    """The database is beside the checkout, since a temporary folder may be in memory, where syncing costs nothing."""
    twilio = {"account_sid": ACCOUNT, "auth_token": SECRET, "from_number": SENDER, "base_url": sink.url}
    settings |= {"twilio": twilio | {"segments_per_second": rate, "concurrency": CONCURRENCY}}
    settings |= {"smtp": {"host": HOST, "port": sink.smtp_port, "sender": "tocsin@example.org", "tls": "none"}}
    with TemporaryDirectory(prefix=".bench-", dir=Path.cwd()) as folder:
        async with Daemon(Path(folder), url, **settings) as daemon:
            daemon.token = await _furnish(daemon.database_url, people, channel, roles)
            await daemon.start()
            await asyncio.sleep(SETTLED_AFTER)
            yield Tocsin(sink, daemon, people)


async def _furnish(url: str, people: int, channel: str, roles: int) -> str:
    names = [f"role-{number}" for number in range(roles)]
    listed = ", ".join(f"{name}: {{label: {name}, need: all}}" for name in names)
    source = PLAN.format(roles=listed, names=", ".join(names), channel=channel)
    held = [(Membership(name),) for name in names]
    everyone = [Person(f"p{n}", f"Person {n}", held[n % roles], phone(n), f"p{n}@example.org") for n in range(people)]
    everyone.append(Person("other", "Other Person", (Membership("other"),), phone(people)))
    async with open_database(url) as database, database.writing() as tx:
        await store_plan(tx, read_plan(source), source, time.time(), "benchmark")
        await replace_roster(tx, everyone)
        return await create_token(tx, "benchmark", "admin", time.time(), "benchmark")
