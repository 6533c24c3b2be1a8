# mypy: allow-untyped-calls
"""Answers pouring in, and the API while a large call-out goes out."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from statistics import median, quantiles
from typing import Any
from urllib.parse import urlencode

import aiohttp

from benchmarks.speed.rig import SECRET, SENDER, Sink, Tocsin, phone, running_tocsin
from benchmarks.speed.sink import MARK
from tests.peers.twilio import signature

REPLIES, REPLIES_A_SECOND = 5000, 1000
ASKED_EVERY = 0.02  # seconds


def p99(seconds: list[float]) -> str:
    return f"{1000 * quantiles(seconds, n=100, method='inclusive')[98]:.0f} ms"


async def at_a_pace(
    action: Callable[[int], Awaitable[object]], every: float, goes_on: Callable[[int], bool]
) -> list[float]:
    """How long after its due time each ended. A slow answer does not hold back the next request, nor hide its wait."""

    async def timed(number: int, due: float) -> float:
        await action(number)
        return time.monotonic() - due

    started, tasks = time.monotonic(), list[asyncio.Task[float]]()
    while goes_on(len(tasks)):
        due = started + every * len(tasks)
        await asyncio.sleep(max(due - time.monotonic(), 0))
        tasks.append(asyncio.create_task(timed(len(tasks), due)))
    return await asyncio.gather(*tasks)


def _replier(tocsin: Tocsin, http: aiohttp.ClientSession, count: int, senders: int) -> Callable[[int], Awaitable[None]]:
    """Signs `count` replies beforehand, and returns the function that posts one of them."""
    url = f"{tocsin.daemon.url}/webhooks/twilio/sms"
    forms = (
        {"From": phone(n % senders), "To": SENDER, "Body": f"yes {5 + n % 41} min", "MessageSid": f"SM{n}"}
        for n in range(count)
    )
    requests = [(urlencode(form), signature(url, form, SECRET)) for form in forms]

    async def reply(number: int) -> None:
        body, signed = requests[number]
        headers = {"X-Twilio-Signature": signed, "Content-Type": "application/x-www-form-urlencoded"}
        async with http.post(url, data=body, headers=headers, raise_for_status=True) as answer:
            await answer.read()

    return reply


async def replies(sink: Sink, people: int) -> None:
    async with (
        running_tocsin(sink, people) as tocsin,
        aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=200)) as http,
    ):
        await tocsin.fan_out()
        reply, board = _replier(tocsin, http, 2 * REPLIES, people), _Board(tocsin)
        watching = asyncio.create_task(board.watch())
        waits = await at_a_pace(reply, 1 / REPLIES_A_SECOND, lambda done: done < REPLIES)
        watching.cancel()
        started = time.monotonic()
        await asyncio.gather(*map(reply, range(REPLIES, 2 * REPLIES)))
        rate = REPLIES / (time.monotonic() - started)
        applied = sum(role["have"] for role in (await tocsin.api(f"/incidents/{tocsin.incident['id']}"))["roles"])
    assert applied == min(people, 2 * REPLIES), f"only {applied} were applied"
    print(f"{people:>7,} called, {REPLIES_A_SECOND:,} replies a second: stored in {p99(waits)} (p99),", end=" ")
    print(f"and a board is at most {board.longest_lag:.2f} s behind the store")
    print(f"{'':>8}flat out: {rate:,.0f} a second")


async def reply_cost(sink: Sink) -> None:
    """The same replies from the same people, to two daemons in turns. Too few answer to fill a role in either."""
    rounds, each = 15, 500
    async with (
        running_tocsin(sink, 100) as small,
        running_tocsin(sink, 10_000) as large,
        aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=80)) as http,
    ):
        repliers = {tocsin: _replier(tocsin, http, rounds * each, senders=80) for tocsin in (small, large)}
        costs: dict[Tocsin, list[float]] = {small: [], large: []}
        for tocsin in repliers:
            await tocsin.fan_out()
        for first in range(0, rounds * each, each):
            for tocsin, reply in repliers.items():
                used = tocsin.processor_seconds()
                await asyncio.gather(*map(reply, range(first, first + each)))
                costs[tocsin].append((tocsin.processor_seconds() - used) / each)
    for tocsin, measured in costs.items():
        print(f"{tocsin.people:>7,} called: {1000 * median(measured):.2f} ms of processor for each reply")


class _Board:
    """Does what the page does: fetches itself again at each event."""

    def __init__(self, tocsin: Tocsin) -> None:
        self.longest_lag = 0.0
        self._tocsin = tocsin

    async def watch(self) -> None:
        http, url, headers = self._tocsin.sink.http, self._tocsin.daemon.url, self._tocsin.headers
        async with http.get(f"{url}/api/v1/events", headers=headers) as events:
            asked_before = time.monotonic()
            async for line in events.content:
                if line.startswith(b"data"):
                    asked = time.monotonic()
                    page = f"{url}/incidents/{self._tocsin.incident['id']}"
                    async with http.get(page, headers=headers, raise_for_status=True) as answer:
                        await answer.read()
                    # At worst, a reply just missed the fetch before this one.
                    self.longest_lag, asked_before = max(self.longest_lag, time.monotonic() - asked_before), asked


async def during_a_fan_out(sink: Sink) -> None:
    async with running_tocsin(sink, 10_000) as tocsin:
        await tocsin.activate("side")
        await sink.collect(1)
        small = f"/incidents/{tocsin.incident['id']}"
        rounds = [await _ask_during_one(tocsin, small) for _ in range(5)]
    storing, sending = [wait for one in rounds for wait in one[0]], [wait for one in rounds for wait in one[1]]
    print(f"API while 10,000 are sent: median {1000 * median(sending):.0f} ms, p99 {p99(sending)}, of {len(sending)}")
    print(f"With the requests that came while the activation was being stored: p99 {p99(storing + sending)}")
    print(f"A second activation's first SMS, behind that backlog: {1000 * median(one[2] for one in rounds):.0f} ms")


async def _ask_during_one(tocsin: Tocsin, path: str) -> tuple[list[float], list[float], float]:
    """The waits until the activation is answered, those after it, and the time to a second activation's SMS."""

    async def ask_until(task: asyncio.Task[Any]) -> list[float]:
        return await at_a_pace(lambda _: tocsin.api(path), ASKED_EVERY, lambda _: not task.done())

    activating = asyncio.create_task(tocsin.activate())
    storing = asyncio.create_task(ask_until(activating))
    await activating
    second = asyncio.create_task(_second_activation(tocsin))
    sending = await ask_until(second)
    await tocsin.stand_down()
    return await storing, sending, second.result()


async def _second_activation(tocsin: Tocsin) -> float:
    large = tocsin.incident
    await asyncio.sleep(0.2)
    started = time.time()
    await tocsin.activate("side", MARK.decode())
    tocsin.incident = large
    return (await tocsin.sink.collect(tocsin.people + 1)).first_marked - started
