"""Who may be holding a phone or a radio: people on the roster, and a unit that has it fitted."""

from dispatcher.engine.unit_of_work import UnitOfWork
from policies.units import unit_radios


async def holder_of(work: UnitOfWork, handset: str) -> str:
    """Names whoever has a handset: people on the roster, or a plan's unit. Failing that, it names the handset."""
    return " or ".join(_people(work, handset)) or next(iter(await _units(work, handset)), handset)


async def with_holders(work: UnitOfWork, handset: str, words: str = "") -> str:
    """Puts every holder's name before words from a shared handset, so that help is not sent to the wrong one."""
    names = dict.fromkeys((*_people(work, handset), *await _units(work, handset)))
    return ": ".join(filter(None, (" / ".join(names), words))) if len(names) > 1 else words


def _people(work: UnitOfWork, handset: str) -> list[str]:
    return [person.name for person in work.state.roster.on_handset(handset)]


async def _units(work: UnitOfWork, handset: str) -> list[str]:
    plans = (stored.plan for stored in await work.state.plans.latest(work.tx))
    return [plan.units[key].label for plan in plans if (key := unit_radios.fitted_in(plan, handset))]
