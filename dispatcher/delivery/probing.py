"""Probing a provider, also while it works, so that a dead route is known before a call-out needs it."""

import asyncio
import math
import secrets
from contextlib import suppress

import structlog

from channels.provider import Provider
from config.sentences import Words, sentence
from dispatcher.delivery import recording
from dispatcher.delivery.failover import Route
from dispatcher.engine.transactions import Engine

SOONEST, USUAL, WHEN_IDLE = 5.0, 60.0, 300.0  # seconds between probes
STEADY_AFTER = 3  # good probes in a row

logger = structlog.get_logger()


def crashed(provider: Provider, error: Exception) -> Words:
    logger.exception("provider_crashed", provider=provider.name, channel=provider.channel)
    return sentence("The {provider} adapter failed with {error}", provider=provider.name, error=type(error).__name__)


class Prober:
    def __init__(self, engine: Engine, provider: Provider, route: Route) -> None:
        self._engine = engine
        self._provider = provider
        self._route = route
        self._has_probe = type(provider).probe is not Provider.probe
        self._node = secrets.token_hex(4)
        self._wake = asyncio.Event()
        self._probed_at = self._due_at = -math.inf
        self._passed = self._failed = 0

    def reconsider(self) -> None:
        """Brings the next probe forward if an outage or an incident has begun."""
        if self._next_at() < self._due_at:
            self._wake.set()

    async def run(self) -> None:
        clock = self._engine.clock
        while True:
            self._wake.clear()
            self._due_at = self._next_at()
            if self._due_at > clock.elapsed():
                await clock.wait(self._wake, until_elapsed=self._due_at)
            else:
                await self._probe()
                self._probed_at = clock.elapsed()

    def _next_at(self) -> float:
        if outage := self._route.outage:
            # Less often as it lasts: a server may lock out a login that keeps failing.
            lasted = self._engine.clock.now() - outage.raised_at
            return self._probed_at + (SOONEST if lasted < 120 or 0 < self._passed < STEADY_AFTER else USUAL / 2)
        if not self._has_probe:
            return math.inf
        is_idle = self._route.is_alone and not self._engine.state.active()
        return self._probed_at + (SOONEST if self._failed else WHEN_IDLE if is_idle else USUAL)

    async def _probe(self) -> None:
        try:
            trouble = await self._provider.probe()
        except Exception as error:
            trouble = crashed(self._provider, error)
        self._passed, self._failed = (0, self._failed + 1) if trouble else (self._passed + 1, 0)
        # A lone provider's alarm wakes people and diverts nothing, so it waits for a second failed probe.
        if self._route.outage or self._failed > int(self._route.is_alone):
            is_steady = self._passed >= STEADY_AFTER
            with suppress(Exception):  # the engine has logged it, and the next probe reports again
                await self._engine.run(
                    lambda work: recording.record_probe(work, self._provider, self._node, trouble, is_steady)
                )
