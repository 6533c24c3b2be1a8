"""The radio, when it is on. The node that reaches it sends, and any other stands by."""

import secrets
from collections.abc import Collection
from contextlib import AsyncExitStack, suppress
from functools import partial

from adapters.connection import Chore, Connection
from adapters.tetra.arrivals import Arrivals
from adapters.tetra.listener import Listener
from adapters.tetra.radio import Radio
from adapters.tetra.reports import Reports
from adapters.tetra.sender import Tetra
from adapters.tetra.settings import TetraSettings
from channels.provider import Channel, Provider
from config.sentences import Words
from dispatcher.delivery import devices
from dispatcher.engine.clock import SystemClock, sleep
from dispatcher.store.opening import open_database

RETRY_EVERY = 1.0  # seconds


class TetraConnection(Connection[TetraSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        self._engine, self._node = self.inbound.engine, secrets.token_hex(4)
        self._reports, arrivals = Reports(), Arrivals()
        self._listener = Listener(self.section, self.inbound, self._reports, arrivals)
        self._radio = Radio(self.section, self._engine.clock, self._listener.hear)
        self._sender = Tetra(self.section, self._radio, self._reports, arrivals, self._engine.state)
        stack.push_async_callback(self._close)
        return [self._sender]

    def chores(self) -> list[Chore]:
        return [self._keep_radio, self._listener.keep_storing, partial(self._listener.keep_replying, self._radio)]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        """A running daemon's own check is used, since opening its port could take replies away from it."""
        async with open_database(self.site.database_url) as database:
            holder = await devices.stored_holder(database, Tetra.name)
        if holder:
            return dict.fromkeys(channels, holder.trouble)
        radio = Radio(self.section, SystemClock(), lambda _: None)
        try:
            return dict.fromkeys(channels, await radio.check())
        finally:
            await radio.close()

    async def _keep_radio(self) -> None:
        """The first try does not wait for a holder, which may be this node before a crash."""
        radio, clock, may_try = self._radio, self._engine.clock, True
        while True:
            radio.lost.clear()
            if may_try:
                await radio.check()
            await self._share()
            if radio.is_connected:
                await clock.wait(radio.lost, until_elapsed=clock.elapsed() + devices.RENEW_EVERY)
            else:
                await sleep(clock, RETRY_EVERY)
            if not radio.is_connected:
                await self._share()
            may_try = radio.is_connected or not self._sender.stands_by

    async def _share(self) -> None:
        """Without the database nobody is known to have the radio, so it is kept in reach for what it hears."""
        is_elsewhere = False
        with suppress(Exception):  # the engine has logged it
            trouble = str(self._radio.trouble) if self._radio.trouble else None
            note = partial(
                devices.note, name=Tetra.name, node=self._node, is_held=self._radio.is_connected, trouble=trouble
            )
            is_elsewhere = await self._engine.run(note)
        if is_elsewhere:
            self._reports.forget()
        if is_elsewhere != self._sender.stands_by:
            self._sender.stands_by = is_elsewhere
            self._engine.wake_watchers()

    async def _close(self) -> None:
        await self._radio.close()
        await self._listener.finish()
        await self._share()
