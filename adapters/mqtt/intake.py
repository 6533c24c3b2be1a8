"""Input from gateways, taken in order and acknowledged only once it is stored."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

import aiomqtt
import structlog

from config.refusals import Unavailable

log = structlog.get_logger(__name__)

OnInput = Callable[[str, bytes], Awaitable[None]]  # the topic below the prefix, and the payload

FIRST_RETRY, LONGEST_RETRY = 0.1, 2.0  # seconds


class Intake:
    """The queue outlives a connection, because a broker that restarts may forget what it has handed us."""

    def __init__(self, prefix: str, on_input: OnInput) -> None:
        self._prefix = prefix
        self._on_input = on_input
        self._waiting: asyncio.Queue[tuple[aiomqtt.Message, Callable[[], None]]] = asyncio.Queue()

    def add(self, message: aiomqtt.Message, acknowledge: Callable[[], None]) -> None:
        self._waiting.put_nowait((message, acknowledge))

    async def run(self) -> None:
        while True:
            message, acknowledge = await self._waiting.get()
            try:
                await self._take(message)
            except Exception:  # it would fail again, and hold up everything behind it
                log.exception("gateway_input_failed", topic=message.topic.value)
            acknowledge()

    async def _take(self, message: aiomqtt.Message) -> None:
        topic = message.topic.value.removeprefix(f"{self._prefix}/")
        if message.retain:
            log.warning("gateway_input_ignored", topic=topic, reason="It is retained")
        else:
            await outlast_outage(partial(self._on_input, topic, message.payload))


async def outlast_outage(attempt: Callable[[], Awaitable[None]]) -> None:
    """Repeats the attempt until the database is available."""
    delay = FIRST_RETRY
    while True:
        try:
            return await attempt()
        except Unavailable:
            await asyncio.sleep(delay)
            delay = min(delay * 2, LONGEST_RETRY)
