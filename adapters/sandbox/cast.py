"""Runs the simulated responders and gateway, with one short task for each message that reaches the sandbox."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress

import structlog

from adapters.sandbox.network import KEPT, Sandbox, Traffic
from config.channels import PHONE_CALL, Channel
from config.refusals import Refusal

logger = structlog.get_logger()


class Cast:
    def __init__(self, sandbox: Sandbox, react: Callable[["Cast", Traffic], Awaitable[None]]) -> None:
        self.sandbox = sandbox
        self.engine = sandbox.inbound.engine
        self._reaction = react
        self.by_hand: set[str] = set()  # the ids of people whom a user plays
        self.replying: set[tuple[str, int, str, str]] = set()  # incident, person, channel and order
        self._on = asyncio.Event()
        self._unread: deque[Traffic] = deque(maxlen=KEPT)
        self._scenes: set[asyncio.Task[None]] = set()

    @property
    def on(self) -> bool:
        return self._on.is_set()

    @property
    def idle(self) -> bool:
        return not self._scenes

    def switch(self, on: bool) -> None:
        """When switched on, the cast reacts to the messages that came while it was off."""
        if not on:
            self._on.clear()
            return
        self._on.set()
        while self._unread:
            self.notice(self._unread.popleft())

    def leave_alone(self, address: str, channel: Channel = PHONE_CALL) -> None:
        people = self.engine.state.roster.people.values()
        self.by_hand.update(person.id for person in people if address in person.addresses(channel))

    def notice(self, item: Traffic) -> None:
        if not self.on:
            self._unread.append(item)
            return
        scene = asyncio.create_task(self._react(item))
        self._scenes.add(scene)
        scene.add_done_callback(self._scenes.discard)

    async def pause(self, seconds: float) -> None:
        """Waits on the engine's clock, and then for as long as the cast is switched off."""
        clock = self.engine.clock
        await clock.wait(asyncio.Event(), clock.now() + seconds)
        await self._on.wait()

    async def aclose(self) -> None:
        self.switch(False)
        for scene in self._scenes:
            scene.cancel()
        await asyncio.gather(*self._scenes, return_exceptions=True)

    async def _react(self, item: Traffic) -> None:
        try:
            with suppress(Refusal):  # the call or the incident ended meanwhile
                await self._reaction(self, item)
        except Exception:
            logger.exception("simulation_failed", attempt=item.attempt)
