"""The system's clock, and polling, across steps."""

import asyncio

import pytest

from dispatcher.delivery.polling import OVERLAP, Poller
from dispatcher.engine import clock


@pytest.mark.parametrize("step", [-3600, 3600])
async def test_a_step_ends_a_long_wait(monkeypatch, step):
    monkeypatch.setattr(clock, "LOOK_FOR_STEPS_EVERY", 0.001)
    system = clock.SystemClock()
    waiting = asyncio.create_task(system.wait(asyncio.Event(), system.now() + 1800))
    await clock.sleep(system, 0.005)
    assert not waiting.done()
    system.skew += step
    await asyncio.wait_for(waiting, 30)


async def test_a_step_back_during_a_poll_leaves_no_gap(site):
    class Provider:
        name, asked_since = "provider", None

        async def replies_since(self, since):
            if self.asked_since is None:
                await site.clock.step(-3600)
            self.asked_since = since
            return []

    provider = Provider()
    poller = Poller(site.inbound, provider, [], 5)
    await poller.poll()
    stepped_to = site.clock.now()
    await site.clock.advance(5 * OVERLAP)
    await poller.poll()
    assert provider.asked_since == stepped_to
