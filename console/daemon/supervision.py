"""Tells systemd's watchdog and the heartbeat monitor that the daemon is alive, but only while it can dispatch."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import structlog

from adapters.heartbeat import Heartbeat
from adapters.systemd import Systemd
from console.wiring.hub import Hub

CHECKS_PER_WATCHDOG = 6  # so that one slow or failed check does not cause a restart

logger = structlog.get_logger()


async def is_ready(hub: Hub) -> bool:
    """Whether the daemon can dispatch. /readyz, the metrics, the watchdog and the heartbeat all ask this."""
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
    async for ready in _checks(hub, every):
        if ready:
            systemd.alive()
        else:
            systemd.stalled()


async def _beat(hub: Hub, url: str, every: float) -> None:
    async with Heartbeat(url) as heartbeat:
        async for ready in _checks(hub, every):
            if ready:
                await heartbeat.beat()


async def _checks(hub: Hub, every: float) -> AsyncIterator[bool]:
    clock = hub.engine.clock
    while True:
        yield await is_ready(hub)
        await clock.wait(asyncio.Event(), clock.now() + every)
