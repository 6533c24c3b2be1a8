"""The sandbox, when it is on: the simulated network, and the cast of people and gear that answers on it."""

from collections.abc import Collection
from contextlib import AsyncExitStack, aclosing

from adapters.connection import Connection
from adapters.sandbox.cast import Cast
from adapters.sandbox.gateway import follow_radio_plan
from adapters.sandbox.network import Sandbox, SandboxLine, Traffic
from adapters.sandbox.scene import play
from adapters.sandbox.settings import SandboxSettings
from channels.provider import Channel, Provider
from config.channels import BROADCAST
from config.sentences import Words


class SandboxConnection(Connection[SandboxSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        self.sandbox = Sandbox(self.inbound, lambda item: self.cast.notice(item))
        self.cast: Cast = await stack.enter_async_context(aclosing(Cast(self.sandbox, _react)))
        self.cast.switch(self.section.responders)
        return [SandboxLine(self.sandbox, channel, self.section.speed(channel).rate) for channel in self.site.senders]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        return {}


async def _react(cast: Cast, item: Traffic) -> None:
    await (follow_radio_plan if item.channel == BROADCAST else play)(cast, item)
