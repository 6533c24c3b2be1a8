"""A clock that moves only when it is told to."""

import asyncio
import math
from datetime import datetime

START = "2027-01-15T08:00:00+00:00"


class ManualClock:
    def __init__(self, settle):
        self.time = datetime.fromisoformat(START).timestamp()
        self.settle = settle
        self.stepped = 0.0  # the sum of all steps
        self._waiting = {}

    def now(self):
        return self.time

    def elapsed(self):
        return self.time - self.stepped

    async def wait(self, wake, until=math.inf, *, until_elapsed=math.inf):
        until = min(until, until_elapsed + self.stepped)
        if until <= self.time:
            await asyncio.sleep(0)
            return
        self._waiting[wake] = until
        try:
            await wake.wait()
        finally:
            self._waiting.pop(wake, None)

    async def advance(self, seconds=0, *, minutes=0, hours=0):
        """Pass the time, stopping at each moment that anything is waiting for."""
        end = self.time + seconds + 60 * minutes + 3600 * hours
        await self.settle()
        while self.time < end:
            self.time = max(self.time, min(end, min(self._waiting.values(), default=math.inf)))
            for wake, until in self._waiting.items():
                if until <= self.time:
                    wake.set()
            await self.settle()

    async def step(self, seconds):
        """Set the wall clock forward, or back if negative, while no time elapses. Every timed wait ends early."""
        await self.settle()
        before, self.time = self.time, self.time + seconds
        self.stepped += self.time - before
        for wake, until in self._waiting.items():
            if until < math.inf:
                wake.set()
        await self.settle()

    async def advance_to(self, moment):
        await self.advance(datetime.fromisoformat(moment).timestamp() - self.time)
