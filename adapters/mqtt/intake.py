"""Input from gateways, taken in order and acknowledged only once it is stored."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

import aiomqtt
import structlog

from config.refusals import Unavailable

log = structlog.get_logger(__name__)

OnInput = Callable[[str, bytes], Awaitable[None]]  # the topic below the prefix, and the payload
Step = Callable[[], Awaitable[None]]

FIRST_RETRY, LONGEST_RETRY = 0.1, 2.0  # seconds


class Intake:
    """The queue outlives a connection, because a broker that restarts may forget what it has handed us."""

    def __init__(self, prefix: str, on_input: OnInput) -> None:
        self._prefix = prefix
        self._on_input = on_input
        self._waiting: asyncio.Queue[tuple[Step, Callable[[], None]]] = asyncio.Queue()

    def add(self, message: aiomqtt.Message, acknowledge: Callable[[], None]) -> None:
        self._waiting.put_nowait((partial(self._take, message), acknowledge))

    def add_step(self, step: Step) -> None:
        """For what the broker awaits no acknowledgement of."""
        self._waiting.put_nowait((step, lambda: None))

    async def run(self) -> None:
        while True:
            step, acknowledge = await self._waiting.get()
            try:
                await outlast_outage(step)
            except Exception:  # it would fail again, and hold up everything behind it
                log.exception("gateway_input_failed")
            acknowledge()

    async def _take(self, message: aiomqtt.Message) -> None:
        topic = message.topic.value.removeprefix(f"{self._prefix}/")
        if message.retain:
            log.warning("gateway_input_ignored", topic=topic, reason="It is retained")
        else:
            await self._on_input(topic, message.payload)


async def outlast_outage(attempt: Step) -> None:
    """Repeats the attempt until the database is available."""
    delay = FIRST_RETRY
    while True:
        try:
            return await attempt()
        except Unavailable:
            await asyncio.sleep(delay)
            delay = min(delay * 2, LONGEST_RETRY)
