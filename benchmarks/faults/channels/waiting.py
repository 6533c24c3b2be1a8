import asyncio
import inspect
import time
from collections.abc import Awaitable, Callable

PATIENCE = 90  # seconds, after which what has not arrived counts as lost; a text that failed is tried again after 60


async def comes_true(look: Callable[[], bool | Awaitable[bool]], seconds: float = PATIENCE) -> bool:
    deadline = time.monotonic() + seconds
    while not (await seen if inspect.isawaitable(seen := look()) else seen):
        if time.monotonic() > deadline:
            return False
        await asyncio.sleep(0.3 if inspect.isawaitable(seen) else 0.05)  # a request takes the daemon's time
    return True
