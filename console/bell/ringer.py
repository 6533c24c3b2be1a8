"""Plays the playlist, one announcement at a time."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

import structlog

from console.bell.announcer import Announcer
from console.bell.cues import Cue
from console.bell.playlist import Playlist

log = structlog.get_logger(__name__)

CHECK_EVERY = 60  # seconds
GATHER_FOR = 0.7  # Tocsin publishes a call-out to each role by itself


class Ringer:
    def __init__(self, playlist: Playlist, announcer: Announcer, several_roles: bool) -> None:
        self._playlist = playlist
        self._announcer = announcer
        self._several_roles = several_roles

    async def run(self) -> None:
        await self._announcer.switch_off()  # the last run may have been killed with the relay on
        try:
            await self._play_for_ever()
        finally:
            await self._announcer.switch_off()

    async def _play_for_ever(self) -> None:
        while True:
            if not self._playlist.next():
                await self._do(self._keep_checking(), until=lambda: bool(self._playlist.next()))
            if self._several_roles and any(cue.is_alert for cue in self._playlist.next()):
                await asyncio.sleep(GATHER_FOR)
            if cues := self._playlist.next():
                await self._play(cues)

    async def _play(self, cues: list[Cue]) -> None:
        await self._do(self._announce(cues), until=lambda: self._playlist.interrupts(cues))

    async def _announce(self, cues: list[Cue]) -> None:
        try:
            played = await self._announcer.announce(cues)
        except Exception:  # it would fail again, and hold up everything behind it
            log.exception("An announcement failed")
            played = False
        self._announcer.troubles.report("missed", None if played else "The last announcement could not be played")
        self._playlist.finish(cues, "Played" if played else "Not played")

    async def _keep_checking(self) -> None:
        while True:
            await self._announcer.check()
            await asyncio.sleep(CHECK_EVERY)

    async def _do(self, work: Coroutine[Any, Any, None], until: Callable[[], bool]) -> None:
        """Breaks the work off if a change in the playlist makes `until` true."""
        task, changed = asyncio.create_task(work), self._playlist.changed
        task.add_done_callback(lambda _: changed.set())
        try:
            while not task.done() and not until():
                changed.clear()
                await changed.wait()
        finally:
            task.cancel()
            await asyncio.wait([task])
        if not task.cancelled():
            task.result()
