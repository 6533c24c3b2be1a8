"""The time zones in which pages show times."""

from dataclasses import dataclass

from dispatcher.engine.unit_of_work import UnitOfWork


@dataclass(frozen=True)
class Zones:
    by_plan: dict[str, str]

    @property
    def site(self) -> str:
        """The first plan's zone, for times that belong to no plan. Pages name it, since plans' zones may differ."""
        return next(iter(self.by_plan.values()), "UTC")


async def zones_of(work: UnitOfWork) -> Zones:
    return Zones({stored.plan.id: stored.plan.timezone for stored in await work.state.plans.latest(work.tx)})
