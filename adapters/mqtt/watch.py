"""Passes on what gateways say of themselves, and how far the broker's stored copy of that can be trusted."""

from functools import partial
from typing import Protocol

import aiomqtt

from adapters.mqtt.intake import Intake
from channels.gateways.announcements import ANNOUNCEMENTS
from policies.state.gateway import Hearing


class Watcher(Protocol):
    async def announcement(self, name: str, payload: bytes, hearing: Hearing) -> None: ...

    async def roll_call(self) -> None: ...

    async def out_of_touch(self) -> None: ...


class Watch:
    """It goes through the intake, so that a connection's start, its messages and its end are stored in order."""

    def __init__(self, prefix: str, watcher: Watcher, intake: Intake) -> None:
        self._stem = f"{prefix}/{ANNOUNCEMENTS}"
        self._watcher = watcher
        self._intake = intake
        self._stored: Hearing = "stored"

    async def subscribe(self, client: aiomqtt.Client) -> None:
        # At QoS 0 nothing is queued while we are away, where it would grow old and crowd out answers.
        await client.subscribe(f"{self._stem}+", qos=0)

    def connected(self) -> None:
        self._stored = "stored"
        self._intake.add_step(self._watcher.roll_call)

    def doubt_the_store(self) -> None:
        self._stored = "doubtful"

    def hear(self, message: aiomqtt.Message) -> None:
        if message.topic.value.startswith(self._stem):
            name, hearing = message.topic.value.removeprefix(self._stem), self._stored if message.retain else "live"
            self._intake.add_step(partial(self._watcher.announcement, name, message.payload, hearing))

    def disconnected(self) -> None:
        self._intake.add_step(self._watcher.out_of_touch)
