"""Noticing that the wall clock has been set back, and moving the stored moments with it, once for all nodes."""

import math

import structlog
from sqlalchemy import bindparam, or_, select

from dispatcher.engine.clock import SMALLEST_STEP, Clock
from dispatcher.engine.live_state import Shared
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.schema import incidents
from policies.operations.clock_steps import RECEIPTS_MATTER_FOR, follow_step_back
from policies.state.timestamps import moved_back

LONGEST_ON_THE_WAY = 600  # seconds, for a text whose time is to be recognised as the old clock's

_NOT_AT_REST = select(incidents.c.id).where(
    or_(incidents.c.wake_at.is_not(None), incidents.c.stood_down_at > bindparam("since"))
)

logger = structlog.get_logger()


class Reading:
    """The wall clock against elapsed time. A pause while they are read can never look like a step back."""

    def __init__(self, clock: Clock) -> None:
        self.elapsed_before = clock.elapsed()
        self.now = clock.now()
        self.elapsed_after = clock.elapsed()

    def behind(self, earlier: "Reading") -> float:
        """How far the wall clock has gone back since then."""
        return (self.elapsed_before - earlier.elapsed_after) - (self.now - earlier.now)


class StepWatch:
    """One node's memory of the clock, as of its last commit."""

    def __init__(self) -> None:
        self._last: Reading | None = None
        self._set_back = 0.0

    def suspects_step(self, reading: Reading) -> bool:
        return self._last is not None and reading.behind(self._last) >= SMALLEST_STEP

    def step_back(self, reading: Reading, shared: Shared) -> float:
        """What no node has yet allowed for, or 0. Of a step while none was running, only the least that it can be."""
        seen = reading.behind(self._last) - (shared.set_back - self._set_back) if self._last else -math.inf
        step = max(seen, shared.written_at - reading.now)
        return step if step >= SMALLEST_STEP else 0.0

    def committed(self, reading: Reading, shared: Shared, step: float) -> None:
        if step:
            logger.warning("clock_set_back", seconds=round(step, 1))
        self._last, self._set_back = reading, shared.set_back


async def move_stored_moments(work: UnitOfWork, step: float) -> None:
    """Every command waits for this, so the rules are left to the timers, where a fault stops only one incident."""
    state = work.state
    state.shared = moved_back(state.shared, step)
    state.shared.set_back += step
    state.shared.last_step = step
    for (incident_id,) in await work.tx.fetch(_NOT_AT_REST, {"since": work.now + step - RECEIPTS_MATTER_FOR}):
        follow_step_back(await work.incident(incident_id), work.moment, step)


def by_our_clock(work: UnitOfWork, stamp: float | None) -> float:
    """When a provider says that something happened. Its clock may not have been set back with ours."""
    if not stamp:
        return work.now
    step = work.state.shared.last_step
    is_by_old_clock = work.now + step - stamp < min(step / 2, LONGEST_ON_THE_WAY)
    return min(stamp - step if is_by_old_clock else stamp, work.now)
