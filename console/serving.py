"""Serving HTTP until the process is told to stop."""

import asyncio
import os
import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn

from config.refusals import Invalid
from console.hub import Hub
from console.web.app import create_app

REQUESTS_FINISH_WITHIN = 2  # seconds, after the signal
BACKLOG = 4096


class Server(uvicorn.Server):
    def __init__(self, hub: Hub) -> None:
        config = uvicorn.Config(
            create_app(hub),
            http="httptools",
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

    def stop(self) -> None:
        self.should_exit = self._hub.closing = True

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Uvicorn's own would end the process before the sends in flight are recorded."""
        yield


def listening_socket(host: str, port: int) -> socket.socket:
    """Opened before anything is sent, so that a daemon which cannot take answers does not call anyone."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
        raise Invalid("listen", f"Cannot listen on {host}:{port}: {cause}") from None


async def serve_until_signalled(hub: Hub, listener: socket.socket) -> None:
    server = Server(hub)
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, server.stop)
    await server.serve([listener])
