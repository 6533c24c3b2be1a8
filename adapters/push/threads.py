"""Runs blocking calls where they can hold up neither the daemon's other work nor its exit."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


class AllStuck(Exception):
    """Every thread is still in a call that has passed its time limit."""


class Threads:
    """A pool's threads are joined at exit, and a server that trickles its answer can hold one for ever."""

    def __init__(self, most: int, seconds: float) -> None:
        self._free = threading.Semaphore(most)
        self._seconds = seconds

    async def run(self, call: Callable[[], T]) -> T:
        """Raises `TimeoutError` at the time limit, though the call may go on."""
        if not self._free.acquire(blocking=False):
            raise AllStuck
        result: Future[T] = Future()
        result.set_running_or_notify_cancel()
        threading.Thread(target=self._work, args=(call, result), name="push", daemon=True).start()
        return await asyncio.wait_for(asyncio.wrap_future(result), self._seconds)

    def _work(self, call: Callable[[], T], result: Future[T]) -> None:
        try:
            result.set_result(call())
        except Exception as error:
            result.set_exception(error)
        finally:
            self._free.release()
