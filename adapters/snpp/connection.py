"""The paging terminal, when it is on. Each page has a connection of its own, so nothing stays open."""

from contextlib import AsyncExitStack

from adapters.connection import Connection
from adapters.snpp.pages import Pages
from adapters.snpp.settings import SnppSettings
from channels.provider import Provider


class SnppConnection(Connection[SnppSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        return [Pages(self.section)]
