"""Telling systemd how the daemon is, by the protocol of sd_notify(3). Outside systemd it does nothing."""

import os
import socket
from collections.abc import Mapping

import structlog

logger = structlog.get_logger()


class Systemd:
    def __init__(self, environment: Mapping[str, str] = os.environ) -> None:
        address = environment.get("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address  # @ marks an abstract socket
        self._failing = False
        self.watchdog_seconds = _watchdog_seconds(environment) if address else None

    def ready(self) -> None:
        self._notify("READY=1\nSTATUS=Dispatching")

    def alive(self) -> None:
        self._notify("WATCHDOG=1\nSTATUS=Dispatching")

    def stalled(self) -> None:
        self._notify("STATUS=Not dispatching: stalled, or the database is unusable")

    def stopping(self) -> None:
        self._notify("STOPPING=1\nSTATUS=Finishing the sends in flight")

    def _notify(self, state: str) -> None:
        """Never blocks and never raises: a call-out matters more than its supervisor."""
        if not self._address:
            return
        try:
            with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
                line.setblocking(False)
                line.sendto(state.encode(), self._address)
        except OSError as error:
            if not self._failing:
                logger.warning("Cannot notify systemd", reason=error.strerror or str(error))
            self._failing = True
        else:
            self._failing = False


def _watchdog_seconds(environment: Mapping[str, str]) -> float | None:
    microseconds, process = environment.get("WATCHDOG_USEC", ""), str(os.getpid())
    if not microseconds.isdecimal() or environment.get("WATCHDOG_PID", process) != process:
        return None
    return int(microseconds) / 1e6 or None
