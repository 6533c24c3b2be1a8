"""A relay, switched by two commands that are given nothing from any message."""

import asyncio
from collections.abc import AsyncIterator, Collection, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass

from console.bell.programs import run_program
from console.bell.troubles import Troubles
from console.bell.tunes import Tune

COMMAND_SECONDS = 5
TRIES_TO_SWITCH_OFF = 3


@dataclass
class Relay:
    on: Sequence[str]
    off: Sequence[str]
    tunes: Collection[Tune]
    most_seconds: float
    troubles: Troubles

    def is_for(self, tune: Tune, drill: bool) -> bool:
        """A siren cannot say that it is a drill, so drills must be asked for."""
        return tune in self.tunes and (not drill or Tune.DRILL in self.tunes)

    @asynccontextmanager
    async def switched_on(self) -> AsyncIterator[None]:
        """The sound does not wait for it. It goes off however the block ends."""
        over = asyncio.Event()
        pulse = asyncio.create_task(self._pulse(over))
        try:
            yield
        finally:
            over.set()
            try:
                await asyncio.shield(pulse)
            except asyncio.CancelledError:
                await pulse
                raise

    async def switch_off(self) -> None:
        for _ in range(TRIES_TO_SWITCH_OFF):
            if not (failure := await run_program(self.off, COMMAND_SECONDS)):
                break
        self.troubles.report("relay off", failure and f"The relay may be stuck on: {failure}")

    async def _pulse(self, over: asyncio.Event) -> None:
        try:
            failure = await run_program(self.on, COMMAND_SECONDS)
            self.troubles.report("relay on", failure and f"The relay did not switch on: {failure}")
            await asyncio.wait_for(over.wait(), self.most_seconds)
        except TimeoutError:
            pass
        finally:
            await self.switch_off()
