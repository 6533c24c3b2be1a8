"""Searches of the coming week, which take seconds on a large roster. They run aside, and their results are kept."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar, cast

from config.languages import LANGUAGES
from policies.plan.schema import Plan
from policies.readiness.shortfalls import Conditions
from policies.readiness.telling import next_change

T = TypeVar("T")

KEPT_FOR = 60  # seconds of the clock, so that nothing is kept into the next hour

# One thread, so that any number of open pages leave a call-out its share of the processor.
_WORKER = ThreadPoolExecutor(1, "forecasts")


async def aside(job: Callable[[], T]) -> T:
    return await asyncio.get_running_loop().run_in_executor(_WORKER, job)


class _Kept(NamedTuple):
    basis: object
    since: float
    until: float
    found: Any


class Forecasts:
    def __init__(self) -> None:
        # Held from before the conditions are read, so that those who wait share the latest result.
        self.turn = asyncio.Lock()
        self._kept: dict[tuple[object, str], _Kept] = {}

    async def of(self, search: Callable[[Plan, Conditions], T], plan: Plan, conditions: Conditions) -> T:
        """Searches again only if the minute, the plan, the languages or who can come has changed."""
        now, kept = conditions.now, self._kept.get((search, plan.id))
        who = (conditions.roster, conditions.opted_out, conditions.committed)
        basis = (now // KEPT_FOR, plan, who, tuple(LANGUAGES))
        if not (kept and kept.basis == basis and kept.since <= now < kept.until):
            kept = await aside(lambda: _Kept(basis, now, next_change(plan, conditions), search(plan, conditions)))
            self._kept[search, plan.id] = kept
        return cast(T, kept.found)
