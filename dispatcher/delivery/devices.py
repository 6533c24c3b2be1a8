"""Which node has a device that only one can open, such as a radio. The others leave its messages to that node."""

import time

from dispatcher.engine.live_state import DeviceHolder, LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Database

RENEW_EVERY = 5.0  # seconds
LAPSES_AFTER = 3 * RENEW_EVERY


async def note(work: UnitOfWork, name: str, node: str, is_held: bool, trouble: str | None) -> bool:
    """Records whether this node has the device. True if it has not, and another has."""
    devices = work.state.shared.devices
    if is_held:
        devices[name] = DeviceHolder(node, work.now, trouble)
    elif name in devices and devices[name].node == node:
        del devices[name]
    return not is_held and _holder(work.state, name, work.now) is not None


async def stored_holder(database: Database, name: str) -> DeviceHolder | None:
    """For a command that runs beside the daemon."""
    state = LiveState(frozenset())
    async with database.reading() as tx:
        await state.refresh(tx, now := time.time() + database.clock_skew)
    return _holder(state, name, now)


def _holder(state: LiveState, name: str, now: float) -> DeviceHolder | None:
    holder = state.shared.devices.get(name)
    return holder if holder and abs(now - holder.seen_at) < LAPSES_AFTER else None
