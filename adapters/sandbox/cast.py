"""The simulated responders and gateway: one short task for each message that reaches the sandbox, and else nothing."""

import asyncio
from collections import deque
from contextlib import suppress
from typing import TYPE_CHECKING

import structlog

from adapters.sandbox import KEPT, Traffic
from config.refusals import Refusal
from console.simulation.gateway import follow_radio_plan
from console.simulation.scene import play

if TYPE_CHECKING:
    from console.wiring.hub import Hub

logger = structlog.get_logger()


class Cast:
    def __init__(self, hub: "Hub") -> None:
        self.hub = hub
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
        """Switched on, they take up what came meanwhile."""
        if not on:
            self._on.clear()
            return
        self._on.set()
        while self._unread:
            self.notice(self._unread.popleft())

    def leave_alone(self, phone: str) -> None:
        self.by_hand.update(person.id for person in self.hub.engine.state.roster.on_phone(phone))

    def notice(self, item: Traffic) -> None:
        if not self.on:
            self._unread.append(item)
            return
        scene = asyncio.create_task(self._react(item))
        self._scenes.add(scene)
        scene.add_done_callback(self._scenes.discard)

    async def pause(self, seconds: float) -> None:
        """On the hub's clock, and then for as long as they are switched off."""
        clock = self.hub.engine.clock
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
                await (follow_radio_plan if item.channel == "mqtt" else play)(self, item)
        except Exception:
            logger.exception("simulation_failed", attempt=item.attempt)
