# mypy: allow-untyped-calls
# ruff: noqa: ASYNC110
"""The faults. Each is given the send during which it strikes, and returns once it is over."""

import asyncio
import math
import random
import signal
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from benchmarks.faults.carrier import Send, Spoiler
from benchmarks.faults.rig import CONCURRENCY, Rig
from policies.delivery.attempts import LEASE
from tests.peers.daemon import Daemon

RESUME_PATIENCE = 30  # seconds


@dataclass
class Blow:
    in_flight: int = 0  # the most sends that it can have left in doubt
    resumed_after: float | None = None  # seconds until the last stranded send was taken up; infinite if one never was
    ready_after: float | None = None  # seconds from a restart until /readyz answered
    lost_node: Daemon | None = None  # stays down until the call-out has been checked


Strike = Callable[[Rig, Send, random.Random], Awaitable[Blow]]


class Stranded:
    """The sends that a node has open at the carrier as it is struck."""

    def __init__(self, rig: Rig, node: Daemon) -> None:
        self._rig = rig
        self._phones = {send.phone for send in rig.carrier.in_flight if send.node_url == node.url}
        self._witness = next((other for other in rig.nodes if other is not node), node)
        self.struck_at = time.monotonic()

    async def taken_up_after(self, since: float) -> float | None:
        """Seconds until each has been looked up, sent again, or settled by a receipt or an answer."""
        deadline, taken_up = time.monotonic() + RESUME_PATIENCE, dict.fromkeys(self._phones, math.inf)
        while math.inf in taken_up.values() and time.monotonic() < deadline:
            await asyncio.sleep(0.2)
            settled = await self._rig.settled(self._witness)
            for phone, known in taken_up.items():
                asked = (at for at in self._rig.carrier.asked_about[phone] if at > self.struck_at)
                taken_up[phone] = min(known, time.monotonic() if phone in settled else math.inf, *asked)
        return max(taken_up.values()) - since if taken_up else None


async def kill_and_restart(rig: Rig, send: Send, _chance: random.Random) -> Blow:
    node = rig.node_at(send.node_url)
    stranded = Stranded(rig, node)
    await node.kill()
    started_at = time.monotonic()
    await node.start()
    ready_after = time.monotonic() - started_at
    since = started_at if len(rig.nodes) == 1 else stranded.struck_at
    return Blow(rig.layout.window, await stranded.taken_up_after(since), ready_after)


async def lose_node(rig: Rig, send: Send, _chance: random.Random) -> Blow:
    node = rig.node_at(send.node_url)
    stranded = Stranded(rig, node)
    await node.kill()
    return Blow(rig.layout.window, await stranded.taken_up_after(stranded.struck_at), lost_node=node)


async def freeze(rig: Rig, send: Send, chance: random.Random) -> Blow:
    """With another node, it stays frozen until that one has taken over, and so wakes holding stale sends."""
    node = rig.node_at(send.node_url)
    stranded = Stranded(rig, node)
    node.signal(signal.SIGSTOP)
    await asyncio.sleep(LEASE + chance.uniform(0.2, 1.5))
    resumed_after = await stranded.taken_up_after(stranded.struck_at) if len(rig.nodes) > 1 else None
    node.signal(signal.SIGCONT)
    return Blow(rig.layout.window, resumed_after)


async def crash_database(rig: Rig, _send: Send, chance: random.Random) -> Blow:
    """Some outages are shorter than a lease, and some longer."""
    assert rig.postgres is not None
    await asyncio.to_thread(rig.postgres.stop)
    await asyncio.sleep(chance.uniform(0, LEASE + 1))
    await asyncio.to_thread(rig.postgres.start)
    return Blow(rig.layout.window * len(rig.nodes))


async def restart_broker(rig: Rig, _send: Send, chance: random.Random) -> Blow:
    await rig.broker.shut_down()
    await asyncio.sleep(chance.uniform(0, 0.5))
    await rig.broker.start()
    return Blow()


async def spoil(status: int | str, share_taken: float, rig: Rig, _send: Send, chance: random.Random) -> Blow:
    """`share_taken` of the spoiled texts reach their phones all the same."""
    spoiler = Spoiler(status, chance.randint(1, CONCURRENCY // 2), lambda: chance.random() < share_taken)
    rig.carrier.spoilers.append(spoiler)
    count, deadline = spoiler.left, time.monotonic() + RESUME_PATIENCE
    while spoiler.left and time.monotonic() < deadline:
        await asyncio.sleep(0.05)
    rig.carrier.spoilers.remove(spoiler)
    assert spoiler.left < count, "the fault met no send"
    return Blow(count - spoiler.left if share_taken else 0)


STRIKES: dict[str, Strike] = {
    "kill": kill_and_restart,
    "node loss": lose_node,
    "freeze": freeze,
    "database crash": crash_database,
    "broker restart": restart_broker,
    "provider hangs": partial(spoil, "stall", 0.5),
    "provider 429": partial(spoil, 429, 0),
    "provider 500": partial(spoil, 500, 0.5),
    "provider drops": partial(spoil, "reset", 1),
}
