"""Signs of life stop when dispatching does, and come back with it."""

import asyncio

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from structlog.testing import capture_logs

from adapters.heartbeat import Heartbeat
from adapters.systemd import Systemd
from console.daemon.supervision import CHECKS_PER_WATCHDOG, supervised
from tests.peers.loopback import HOST, until
from tests.peers.notify_socket import NotifySocket

EVERY = 61  # seconds; nothing else waits for this long


@pytest.fixture
async def monitor():
    async def answer(request):
        server.beats.append(request.path_qs)
        if server.status == "hang":
            await asyncio.Future()
        return web.Response(status=server.status, headers={"Location": "/sign-in"})

    server = RawTestServer(answer, host=HOST)
    server.beats, server.status = [], 200
    async with server:
        server.url = str(server.make_url("/ping/hunter2?node=1"))
        yield server


async def next_round(site, loops, seconds=EVERY):
    """The clock's own `advance` would wait for a stalled engine."""
    clock = site.clock
    clock.time += seconds
    for wake, due in clock._waiting.items():
        if due <= clock.time:
            wake.set()
    await until(lambda: list(clock._waiting.values()).count(clock.time + EVERY) == loops, "the checks")


async def test_watchdog_heartbeat_and_readyz_stop_with_dispatching_and_resume(open_site, monitor, monkeypatch):
    site = await open_site(heartbeat_url=monitor.url, heartbeat_seconds=EVERY)

    async def signs():
        statuses = [(await site.http.get(path)).status_code for path in ("/healthz", "/readyz")]
        return socket.heard.count("WATCHDOG=1"), len(monitor.beats), *statuses

    with NotifySocket() as socket:
        async with supervised(site.hub, Systemd(socket.environment(EVERY * CHECKS_PER_WATCHDOG))):
            await next_round(site, loops=2, seconds=0)
            assert await signs() == (1, 1, 200, 200)

            with monkeypatch.context() as patch:
                patch.setattr("dispatcher.delivery.dispatcher.STALLED_AFTER", 0.01)
                async with site.hub.engine.database.writing():
                    await next_round(site, loops=2)
                    assert await signs() == (1, 1, 200, 503)

            await next_round(site, loops=2)
            assert await signs() == (2, 2, 200, 200)

            # A low disk is a warning to the monitors, and no reason for systemd to kill the daemon.
            monkeypatch.setattr(site.hub.engine.database, "has_room", lambda: False)
            await next_round(site, loops=2)
            assert await signs() == (3, 2, 200, 503)
    assert set(monitor.beats) == {"/ping/hunter2?node=1"}


async def test_a_hanging_monitor_does_not_starve_the_watchdog(open_site, monitor):
    monitor.status = "hang"
    site = await open_site(heartbeat_url=monitor.url)
    with NotifySocket() as socket:
        async with supervised(site.hub, Systemd(socket.environment(EVERY * CHECKS_PER_WATCHDOG))):
            await until(lambda: monitor.beats and "WATCHDOG=1" in socket.heard)
            await next_round(site, loops=1)
            assert socket.heard.count("WATCHDOG=1") == 2


async def test_a_failing_monitor_is_logged_once_and_without_its_address(monitor):
    with capture_logs() as logs:
        async with Heartbeat(monitor.url) as heartbeat:
            for monitor.status in (500, 500, 302, 200, 200):
                await heartbeat.beat()
        async with Heartbeat(monitor.url, timeout=0.05) as heartbeat:
            monitor.status = "hang"
            await heartbeat.beat()
    assert [line.get("reason") for line in logs] == ["HTTP 500", "HTTP 302", None, "No answer within 0.05 seconds"]
    assert "hunter2" not in str(logs)
