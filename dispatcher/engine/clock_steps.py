"""Noticing that the wall clock has been set back, and moving the stored moments with it, once for all nodes."""

import math

import structlog
from sqlalchemy import bindparam, or_, select

from dispatcher.engine.clock import SMALLEST_STEP, Clock
from dispatcher.engine.live_state import SharedState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.schema import incidents
from policies.operations.clock_steps import RECEIPTS_MATTER_FOR, follow_step_back
from policies.state.timestamps import moved_back

LONGEST_ON_THE_WAY = 600  # seconds: the oldest that a provider's stamp can be and still count as the old clock's

_NOT_AT_REST = select(incidents.c.id).where(
    or_(incidents.c.wake_at.is_not(None), incidents.c.stood_down_at > bindparam("since"))
)

logger = structlog.get_logger()


class ClockReading:
    """The wall clock, read between two readings of elapsed time, so that a pause cannot look like a step back."""

    def __init__(self, clock: Clock) -> None:
        self.elapsed_before = clock.elapsed()
        self.now = clock.now()
        self.elapsed_after = clock.elapsed()

    def behind(self, earlier: "ClockReading") -> float:
        """How far the wall clock has gone back since then."""
        return (self.elapsed_before - earlier.elapsed_after) - (self.now - earlier.now)


class StepWatch:
    """Detects steps back, by comparing the clock with this node's reading at its last commit."""

    def __init__(self) -> None:
        self._last: ClockReading | None = None
        self._set_back = 0.0

    def suspects_step(self, reading: ClockReading) -> bool:
        return self._last is not None and reading.behind(self._last) >= SMALLEST_STEP

    def step_back(self, reading: ClockReading, shared: SharedState) -> float:
        """Returns the size of a step back that no node has handled, or 0. If none was running, it is a lower bound."""
        seen = reading.behind(self._last) - (shared.set_back - self._set_back) if self._last else -math.inf
        step = max(seen, shared.written_at - reading.now)
        return step if step >= SMALLEST_STEP else 0.0

    def committed(self, reading: ClockReading, shared: SharedState, step: float) -> None:
        if step:
            logger.warning("clock_set_back", seconds=round(step, 1))
        self._last, self._set_back = reading, shared.set_back


async def move_stored_moments(work: UnitOfWork, step: float) -> None:
    """Moves stored times back by `step`. Runs no rules, since a fault in one would stop every command."""
    state = work.state
    state.shared = moved_back(state.shared, step)
    state.shared.set_back += step
    state.shared.last_step = step
    for (incident_id,) in await work.tx.fetch(_NOT_AT_REST, {"since": work.now + step - RECEIPTS_MATTER_FOR}):
        follow_step_back(await work.incident(incident_id), work.moment, step)


def by_our_clock(work: UnitOfWork, stamp: float | None) -> float:
    """Converts a provider's timestamp to our clock, which may have been set back when the provider's was not."""
    if not stamp:
        return work.now
    step = work.state.shared.last_step
    is_by_old_clock = work.now + step - stamp < min(step / 2, LONGEST_ON_THE_WAY)
    return min(stamp - step if is_by_old_clock else stamp, work.now)
