"""For a provider whose calls run in this process, and so end with it and can be ended only by it."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from channels.provider import HoldsCalls, Paced
from dispatcher.engine.attempt_ids import attempt_id, attempt_named
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork

LOOK_AT_MOST_EVERY = 0.2  # seconds


async def calls_in_flight(engine: Engine, provider: Paced) -> dict[str, str]:
    """Returns the attempts that it accepted and never reported the end of, by their provider ids."""

    async def look(work: UnitOfWork) -> dict[str, str]:
        return {
            message.provider_id: attempt_id(incident, message)
            for incident in work.state.incidents.values()
            for message in incident.outbox.unreceipted.values()
            if message.provider_id and (message.provider, message.channel) == (provider.name, provider.channel)
        }

    return await engine.run(look)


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
