# mypy: allow-untyped-calls
"""From the trigger to the first and the last message."""

import asyncio
import shutil
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import AsyncExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.speed import rivals
from benchmarks.speed.rig import Sink, Timing, Tocsin, running_tocsin
from tests.peers.broker import Broker
from tests.peers.daemon import Daemon
from tests.peers.loopback import until
from tests.peers.postgres import Postgres

RUNS = {1000: 11, 10_000: 7, 100_000: 3}
MQTT_ROLES = 200


def written(timings: list[Timing]) -> str:
    return f"{median(one.first for one in timings):.3f} / {median(one.last for one in timings):.3f} s"


async def whole_round(tocsin: Tocsin) -> Timing:
    await tocsin.sink.hang_up()
    timing = await tocsin.fan_out()
    await tocsin.stand_down()
    return timing


async def side_by_side(sink: Sink, people: int) -> None:
    """The contenders take turns, so that a busy moment on the machine is shared among them."""
    async with AsyncExitStack() as stack:
        tocsin = await stack.enter_async_context(running_tocsin(sink, people))
        await whole_round(tocsin)  # which gives the bare loop a request to copy
        memory = tocsin.peak_megabytes()
        others = {name: await stack.enter_async_context(rival) for name, rival in _rivals(sink, people)}
        timings: defaultdict[str, list[Timing]] = defaultdict(list)
        for _ in range(RUNS[people]):
            timings["Tocsin"].append(await whole_round(tocsin))
            for name, fan_out in others.items():
                await sink.hang_up()
                timings[name].append(await fan_out())
                if name == "Alertmanager":
                    await asyncio.sleep(1)
                    timings["  at once again"].append(await fan_out())
        for name, measured in timings.items():
            print(f"{people:>7,}  {name:<16}{written(measured)}")
        ratio = median(one.last for one in timings["Tocsin"]) / median(one.last for one in timings["Bare loop"])
        print(f"{'':>9}Tocsin takes {ratio:.2f} times the floor")
        print(f"{'':>9}Peak memory: {memory} MB after one call-out, {tocsin.peak_megabytes()} MB after all")


def _rivals(sink: Sink, people: int) -> Iterator[tuple[str, rivals.Contender]]:
    yield "Bare loop", rivals.bare_loop(sink, people)
    if not (program := shutil.which("prometheus-alertmanager")):
        print("Alertmanager is left out: install Debian's prometheus-alertmanager")
    elif people <= 10_000:
        yield "Alertmanager", rivals.alertmanager(sink, people, program)
    if people <= 1000:
        yield "Apprise", rivals.apprise_urls(sink, people)


async def email(sink: Sink) -> None:
    async with running_tocsin(sink, 1000, channel="email") as tocsin:
        print(f"Email to 1,000, on 5 connections: {written([await whole_round(tocsin) for _ in range(3)])}")


async def mqtt(sink: Sink) -> None:
    with TemporaryDirectory() as folder:
        async with (
            Broker(Path(folder)) as broker,
            running_tocsin(sink, MQTT_ROLES, roles=MQTT_ROLES, mqtt=broker.settings()) as tocsin,
            broker.listener("tocsin/alerts/#") as listener,
        ):
            lasts = []
            for _ in range(3):
                listener.heard.clear()
                started = time.time()
                await tocsin.fan_out()
                await until(lambda: len(listener.heard) >= MQTT_ROLES)
                lasts.append(time.time() - started)
                await tocsin.stand_down()
    print(f"MQTT alerts for {MQTT_ROLES} roles, beside their SMS, until a subscriber has all: {median(lasts):.3f} s")


async def postgresql(sink: Sink) -> None:
    with Postgres(durable=True) as server:
        for people in (1000, 10_000):
            async with running_tocsin(sink, people, url=server.empty_database()) as tocsin:
                print(f"{people:>7,}  PostgreSQL, one node   {written([await whole_round(tocsin) for _ in range(3)])}")
                first = tocsin.daemon
                shared = {key: value for key, value in first.settings.items() if key not in ("listen", "database_url")}
                async with Daemon(first.folder / "second", first.database_url, **shared) as second:
                    await second.start()
                    timings = [await whole_round(tocsin) for _ in range(3)]
                    print(f"{people:>7,}  PostgreSQL, two nodes  {written(timings)}")
