"""The daemon's end of one call in the SIP process."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from adapters.sip import wire


class Line:
    def __init__(self, name: str, tell: Callable[[wire.Frame], None]) -> None:
        self.name, self.tell = name, tell
        self.unread: deque[wire.OfCall] = deque()
        self.number = ""  # of the far end
        self.released = asyncio.Event()
        self._arrived = asyncio.Event()

    def put(self, news: wire.OfCall) -> None:
        self.unread.append(news)
        self._arrived.set()

    async def has_news(self, until: float) -> bool:
        """Waits for news, at most until a time on the event loop's clock."""
        if not self.unread:
            self._arrived.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout_at(until):
                    await self._arrived.wait()
        return bool(self.unread)

    async def next(self, until: float) -> wire.OfCall | None:
        return self.unread.popleft() if await self.has_news(until) else None

    def forget_keys(self) -> None:
        self.unread = deque(news for news in self.unread if not isinstance(news, wire.Key))

    def ask_to_hang_up(self) -> None:
        """Whoever is reading the line decides, after the keys that came first."""
        self.put(wire.HangUp(self.name))

    def hang_up(self) -> None:
        self.tell(wire.HangUp(self.name))


def after(seconds: float) -> float:
    return asyncio.get_running_loop().time() + seconds
