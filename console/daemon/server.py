"""Serving HTTP until the process is told to stop."""

import asyncio
import gc
import os
import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import structlog
import uvicorn

from adapters.systemd import Systemd
from console.daemon.app import create_app
from console.daemon.supervision import supervised
from console.daemon.warm_up import warm_up
from console.web.request_limits import MAX_HEAD
from console.wiring.hub import Hub

REQUESTS_FINISH_WITHIN = 2  # seconds, after the sends are drained
HURRIED_EXIT_WITHIN = 1  # seconds, after a second signal
BACKLOG = 4096

logger = structlog.get_logger()


class Server(uvicorn.Server):
    def __init__(self, hub: Hub) -> None:
        self._app = create_app(hub)
        config = uvicorn.Config(
            self._app,
            http="h11",  # httptools is faster, but uvicorn lets it read a head of any size
            h11_max_incomplete_event_size=MAX_HEAD,
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,  # a responder's link is a credential
            server_header=False,
            backlog=BACKLOG,
            timeout_keep_alive=75,  # longer than a proxy's, which would otherwise reuse a connection as it closes
            timeout_graceful_shutdown=REQUESTS_FINISH_WITHIN,
        )
        super().__init__(config)
        self._hub = hub
        self._signalled = asyncio.Event()
        self._draining: asyncio.Task[None] | None = None

    def stop(self) -> None:
        if not self._signalled.is_set():
            logger.info("stopping")
            self._hub.closing = True
            self._signalled.set()
            self._draining = asyncio.create_task(self._drain())
            return
        logger.warning("Stopping at once: sends in flight may be repeated at the next start")
        self._hub.dispatcher.drain_patience = 0
        self.should_exit = self.force_exit = True
        if self._draining:
            self._draining.cancel()
        # Closing a connection can hang too. The database is the only truth, so leaving without doing so is safe.
        asyncio.get_running_loop().call_later(HURRIED_EXIT_WITHIN, os._exit, 0)

    async def _drain(self) -> None:
        """HTTP stays open meanwhile: the sends in flight bring receipts, replies and key presses."""
        try:
            await self._hub.dispatcher.drain()
        except Exception:
            logger.exception("drain_failed")
        finally:
            self.should_exit = True

    async def main_loop(self) -> None:
        """Uvicorn runs this once it takes requests."""
        ticking = asyncio.create_task(super().main_loop())
        warming = asyncio.create_task(warm_up(self._app, self._hub.engine))
        async with supervised(self._hub, Systemd()):
            await self._signalled.wait()
        warming.cancel()
        await ticking

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Turns off uvicorn's signal handlers, which would end the process before the sends in flight are recorded."""
        yield


async def serve_until_signalled(hub: Hub, listener: socket.socket) -> None:
    server = Server(hub)
    gc.freeze()  # modules and classes live for ever, so the collector need not look at them again
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, server.stop)
    await server.serve([listener])
