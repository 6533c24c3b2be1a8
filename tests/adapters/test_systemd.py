import os

import pytest
from structlog.testing import capture_logs

from adapters.systemd import Systemd
from tests.peers.notify_socket import NotifySocket


@pytest.mark.parametrize("abstract", [False, True])
def test_each_state_reaches_the_socket(abstract):
    with NotifySocket(abstract) as socket:
        systemd = Systemd(socket.environment(30))
        for tell in (systemd.ready, systemd.alive, systemd.stalled, systemd.stopping):
            tell()
        assert [line for line in socket.heard if "STATUS" not in line] == ["READY=1", "WATCHDOG=1", "STOPPING=1"]


@pytest.mark.parametrize(
    ("microseconds", "pid_offset", "seconds"), [("30000000", 0, 30), ("1", 1, None), ("0", 0, None), ("x", 0, None)]
)
def test_the_watchdog_is_ours_only_if_it_names_this_process(microseconds, pid_offset, seconds):
    given = {"NOTIFY_SOCKET": "@unused", "WATCHDOG_USEC": microseconds, "WATCHDOG_PID": str(os.getpid() + pid_offset)}
    assert Systemd(given).watchdog_seconds == seconds


def test_a_socket_that_nobody_reads_costs_one_warning_and_no_wait():
    with NotifySocket() as socket, capture_logs() as logs:
        systemd = Systemd(socket.environment(30))
        for _ in range(3000):
            systemd.alive()
    assert [line["event"] for line in logs] == ["Cannot notify systemd"]
