"""Opens the socket on which the daemon listens."""

import os
import socket

from config.refusals import Invalid


def listening_socket(host: str, port: int) -> socket.socket:
    """Opened before anything is sent, so that a daemon which cannot take answers does not call anyone."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
        raise Invalid("listen", f"Cannot listen on {host}:{port}: {cause}") from None
