# mypy: allow-untyped-calls
"""What years of history, and doing nothing, cost."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from functools import partial
from statistics import median

from benchmarks.speed.fan_out import whole_round, written
from benchmarks.speed.rig import SETTLED_AFTER, Sink, Tocsin, running_tocsin
from dispatcher.commands import activations
from dispatcher.engine.clock import SystemClock
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.opening import open_database
from policies.operations.stand_down import stand_down

PAST_INCIDENTS = 10_000
IDLE_FOR = 20  # seconds


async def history(sink: Sink) -> None:
    async with running_tocsin(sink, 1000) as tocsin:
        print(f"With no past incidents: {await _typical(tocsin)}")
        await tocsin.daemon.terminate()
        async with open_database(tocsin.daemon.database_url) as database:
            engine = Engine(database, SystemClock())
            for _ in range(PAST_INCIDENTS // 20):
                await asyncio.gather(*(engine.run(_past_incident) for _ in range(20)))
        await tocsin.daemon.start()
        await asyncio.sleep(SETTLED_AFTER)
        print(f"With {PAST_INCIDENTS:,} of one person each: {await _typical(tocsin)}")


async def idle(sink: Sink) -> None:
    async with running_tocsin(sink, 1000) as tocsin:
        used = tocsin.processor_seconds()
        await asyncio.sleep(IDLE_FOR)
        share = (tocsin.processor_seconds() - used) / IDLE_FOR
        print(f"Idle: {100 * share:.2f} % of a core, {tocsin.peak_megabytes()} MB")
        print(f"tocsin --help: {await _seconds(partial(tocsin.daemon.run, '--help')):.3f} s")


async def _past_incident(work: UnitOfWork) -> None:
    incident = await activations.activate(work, activations.Activation("bench", "side", drill=False))
    stand_down(incident, work.moment)


async def _typical(tocsin: Tocsin) -> str:
    await whole_round(tocsin)
    timings = [await whole_round(tocsin) for _ in range(5)]
    listing = await _seconds(partial(tocsin.api, "/incidents?limit=5"))
    return f"fan-out to 1,000 {written(timings)}, listing {1000 * listing:.1f} ms"


async def _seconds(action: Callable[[], Awaitable[object]]) -> float:
    taken = []
    for _ in range(9):
        started = time.monotonic()
        await action()
        taken.append(time.monotonic() - started)
    return median(taken)
