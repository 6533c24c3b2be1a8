"""For a provider whose calls run in this process, and so end with it and can be ended only by it."""

import asyncio
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from channels.provider import HoldsCalls, Paced
from dispatcher.delivery.lane import RENEW_EVERY
from dispatcher.delivery.recording import take_receipts
from dispatcher.engine.attempt_ids import attempt_id, attempt_named
from dispatcher.engine.clock import sleep
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery.attempts import LEASE
from policies.exchange.outcomes import Receipt
from policies.state.incident import Incident
from policies.state.message import Message

LOOK_AT_MOST_EVERY = 0.2  # seconds


async def keep_leases(engine: Engine, provider: HoldsCalls, cut_off: Receipt) -> None:
    """A call keeps the lease that it was sent under. One whose lease ends has lost its node, and gets `cut_off`."""
    clock, judges_from = engine.clock, -math.inf
    with engine.watching() as changed:
        while True:
            began_at = clock.elapsed()
            try:
                has_calls = await engine.run(partial(_renew, provider=provider))
                if clock.elapsed() - began_at > LEASE / 2:  # the database stalled, perhaps for the other nodes too
                    judges_from = clock.elapsed() + LEASE
                if has_calls and clock.elapsed() >= judges_from:
                    await engine.run(partial(_end_abandoned, provider=provider, cut_off=cut_off))
            except Exception:  # the engine has logged it
                # The other nodes may have been kept from the database too, and need time to renew theirs.
                has_calls, judges_from = True, clock.elapsed() + LEASE
            while not (has_calls or any(_in_flight(engine.state, provider))):
                changed.clear()
                await changed.wait()
            await sleep(clock, RENEW_EVERY)


def _in_flight(state: LiveState, provider: Paced) -> Iterator[tuple[Incident, Message]]:
    for incident in state.incidents.values():
        for message in incident.outbox.unreceipted.values():
            if (message.provider, message.channel) == (provider.name, provider.channel):
                yield incident, message


async def _renew(work: UnitOfWork, provider: HoldsCalls) -> bool:
    """Returns whether any node has calls in flight."""
    calls = list(_in_flight(work.state, provider))
    for incident, message in calls:
        if message.provider_id in provider.unreported:
            message.due_at = work.now + LEASE
            incident.outbox.save(message)
    return bool(calls)


async def _end_abandoned(work: UnitOfWork, provider: HoldsCalls, cut_off: Receipt) -> None:
    receipts = [
        replace(cut_off, attempt=attempt_id(incident, message), provider_id=message.provider_id)
        for incident, message in _in_flight(work.state, provider)
        if message.due_at <= work.now and message.provider_id not in provider.unreported
    ]
    await take_receipts(work, receipts)


async def follow_hang_ups(engine: Engine, provider: HoldsCalls) -> None:
    """A hang-up may wait for a free line, or be claimed by another provider or node. This sees it all the same."""
    with engine.watching() as changed:
        while True:
            await changed.wait()
            changed.clear()
            if attempts := provider.live_attempts:
                with suppress(Exception):  # the engine has logged it, and the next change brings another look
                    for call in await engine.run(partial(_to_hang_up, attempts=attempts)):
                        provider.hang_up(call)
                await asyncio.sleep(LOOK_AT_MOST_EVERY)


async def _to_hang_up(work: UnitOfWork, attempts: Mapping[str, str]) -> list[str]:
    calls = []
    for call, attempt in attempts.items():
        if named := await attempt_named(work, attempt):
            incident, message, _ = named
            if any(one.kind == "hang_up" and call in one.subjects for one in incident.outbox.on_line(message.line)):
                calls.append(call)
    return calls
