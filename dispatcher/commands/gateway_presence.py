"""The commands for what gateways say of themselves, for retiring one, and for the waits in between."""

import math
from contextlib import suppress

import structlog

from channels.gateways.announcements import read_announcement
from config.refusals import Conflict, Invalid, NotFound, TooLarge
from config.sentences import sentence
from dispatcher.engine.clock import sleep
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import audit
from policies.attention import presence
from policies.state.gateway import Hearing

MOST_GATEWAYS = 100
PAUSE = 0.5  # seconds, so that a database that is away is not asked without a break

logger = structlog.get_logger()


async def receive_announcement(work: UnitOfWork, name: str, payload: bytes, hearing: Hearing) -> None:
    """An empty payload retires the gateway. Bad input is logged, never raised."""
    shared = work.state.shared
    if not payload:
        if name in shared.gateways:
            await _remove(work, name)
        return
    try:
        announced = read_announcement(name, payload)
        if name not in shared.gateways and len(shared.gateways) >= MOST_GATEWAYS:
            raise TooLarge(f"A site can have {MOST_GATEWAYS} gateways")
    except (Invalid, TooLarge) as fault:
        logger.warning("gateway_announcement_ignored", name=name[:80], reason=str(fault))
        return
    if name in shared.retired_gateways:
        if hearing != "live" or not announced.online:
            return
        shared.retired_gateways.remove(name)
    presence.hear(shared.gateways, name, announced, hearing, work.now)


async def retire(work: UnitOfWork, name: str) -> None:
    shared = work.state.shared
    if name not in shared.gateways:
        raise NotFound(sentence("There is no gateway {name}", name=repr(name[:80])))
    if shared.gateways[name].presence == "present":
        raise Conflict(sentence("The gateway {name} is present. Stop it first", name=name))
    shared.retired_gateways = [*shared.retired_gateways, name][-MOST_GATEWAYS:]
    await _remove(work, name)


async def call_roll(work: UnitOfWork) -> None:
    presence.call_roll(work.state.shared.gateways, work.now)


async def lose_touch(work: UnitOfWork) -> None:
    """A site that no longer has a broker has no gateways either."""
    if not work.moment.mqtt:
        work.state.shared.gateways.clear()
    presence.lose_touch(work.state.shared.gateways, work.now)


async def keep_watch(engine: Engine) -> None:
    with engine.watching() as changed:
        while True:
            changed.clear()
            due_at = min((one.due_at for one in engine.state.shared.gateways.values() if one.due_at), default=math.inf)
            if due_at > engine.clock.now():
                await engine.clock.wait(changed, due_at)
                continue
            with suppress(Exception):  # the engine has logged it
                await engine.run(_follow_clock)
            await sleep(engine.clock, PAUSE)


async def _follow_clock(work: UnitOfWork) -> None:
    presence.follow_clock(work.state.shared.gateways, work.now)


async def _remove(work: UnitOfWork, name: str) -> None:
    del work.state.shared.gateways[name]
    await audit(work.tx, work.now, work.actor, "gateway", sentence("Retired the gateway {name}", name=name))
