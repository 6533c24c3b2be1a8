"""Time, as something that tests and rehearsals can replace."""

import asyncio
import math
import time
from typing import Protocol

SMALLEST_STEP = 1.0  # seconds; less may be an error of measurement
LOOK_FOR_STEPS_EVERY = 1.0


class Clock(Protocol):
    skew: float  # added to this machine's time, so that all nodes keep the database's

    def now(self) -> float:
        """Unix time, which may be stepped either way."""

    def elapsed(self) -> float:
        """Seconds that no step changes. They mean nothing outside this process."""

    async def wait(self, wake: asyncio.Event, until: float = math.inf, *, until_elapsed: float = math.inf) -> None:
        """Return when the event is set or either time has come. A step may end it early, and never prolongs it."""


class SystemClock:
    skew = 0.0

    def now(self) -> float:
        return time.time() + self.skew

    def elapsed(self) -> float:
        return time.monotonic()

    async def wait(self, wake: asyncio.Event, until: float = math.inf, *, until_elapsed: float = math.inf) -> None:
        if until == until_elapsed == math.inf:
            await wake.wait()
            return
        origin = self.now() - self.elapsed()
        ends_at = min(until - origin, until_elapsed)
        loop = asyncio.get_running_loop()
        alarm: asyncio.TimerHandle

        def delay() -> float:
            # The event loop's timers count whole milliseconds, and a shorter wait would spin.
            return min(max(ends_at - self.elapsed(), 0.001), LOOK_FOR_STEPS_EVERY)

        def look() -> None:
            nonlocal alarm
            if self.elapsed() >= ends_at or abs(self.now() - self.elapsed() - origin) >= SMALLEST_STEP:
                wake.set()
            else:
                alarm = loop.call_later(delay(), look)

        alarm = loop.call_later(delay(), look)
        try:
            await wake.wait()
        finally:
            alarm.cancel()


async def sleep(clock: Clock, seconds: float) -> None:
    """Waits for so many seconds. A step of the wall clock may end the wait early."""
    await clock.wait(asyncio.Event(), until_elapsed=clock.elapsed() + seconds)
