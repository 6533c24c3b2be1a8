"""Time, as something that tests and rehearsals can replace."""

import asyncio
import math
import time
from typing import Protocol


class Clock(Protocol):
    skew: float  # added to this machine's time, so that all nodes keep the database's

    def now(self) -> float:
        """Unix time."""

    async def wait(self, wake: asyncio.Event, until: float) -> None:
        """Return when the event is set or the time has come."""


class SystemClock:
    skew = 0.0

    def now(self) -> float:
        return time.time() + self.skew

    async def wait(self, wake: asyncio.Event, until: float) -> None:
        if until == math.inf:
            await wake.wait()
            return
        # The event loop's timers count whole milliseconds, and a shorter wait would spin.
        alarm = asyncio.get_running_loop().call_later(max(until - self.now(), 0.001), wake.set)
        try:
            await wake.wait()
        finally:
            alarm.cancel()
