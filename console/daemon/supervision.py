"""Tells systemd's watchdog and the heartbeat monitor that the daemon is alive, but only while it can dispatch."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

import structlog

from adapters.heartbeat import Heartbeat
from adapters.systemd import Systemd
from console.wiring.hub import Hub

CHECKS_PER_WATCHDOG = 6  # so that one slow or failed check does not cause a restart

logger = structlog.get_logger()


async def is_ready(hub: Hub) -> bool:
    """For /readyz, the metrics and the heartbeat, which also warn of a disk that is nearly full."""
    return await is_dispatching(hub) and hub.engine.database.has_room()


async def is_dispatching(hub: Hub) -> bool:
    """For the watchdog, which kills the daemon, and so must not heed a mere warning."""
    try:
        return not hub.closing and await hub.dispatcher.is_ready() and not hub.closing
    except Exception:  # it must not end the loops below, which would then never resume
        logger.exception("readiness_check_failed")
        return False


@asynccontextmanager
async def supervised(hub: Hub, systemd: Systemd) -> AsyncIterator[None]:
    """The watchdog and the heartbeat each have a task, so that a monitor which hangs cannot delay the watchdog."""
    tasks = []
    systemd.ready()
    if systemd.watchdog_seconds:
        tasks.append(asyncio.create_task(_feed_watchdog(hub, systemd, systemd.watchdog_seconds / CHECKS_PER_WATCHDOG)))
    if url := hub.settings.heartbeat_url:
        tasks.append(asyncio.create_task(_beat(hub, url.get_secret_value(), hub.settings.heartbeat_seconds)))
    try:
        yield
    finally:
        systemd.stopping()
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def _feed_watchdog(hub: Hub, systemd: Systemd, every: float) -> None:
    async for dispatching in _checks(hub, is_dispatching, every):
        if dispatching:
            systemd.alive()
        else:
            systemd.stalled()


async def _beat(hub: Hub, url: str, every: float) -> None:
    async with Heartbeat(url) as heartbeat:
        async for ready in _checks(hub, is_ready, every):
            if ready:
                await heartbeat.beat()


async def _checks(hub: Hub, check: Callable[[Hub], Awaitable[bool]], every: float) -> AsyncIterator[bool]:
    clock = hub.engine.clock
    while True:
        yield await check(hub)
        await clock.wait(asyncio.Event(), clock.now() + every)
