"""Push, when it is on. Nothing comes in: people answer on their own page."""

from contextlib import AsyncExitStack

from adapters.connection import Connection
from adapters.push.sender import Push
from adapters.push.settings import PushSettings
from channels.provider import Provider


class PushConnection(Connection[PushSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        return [Push(self.section)]
