"""The stored roster. Running daemons use a change from their next command."""

from collections.abc import Mapping, Sequence
from typing import Literal

import msgspec
from sqlalchemy import delete, select, update

from dispatcher.store.database import Transaction
from dispatcher.store.records import as_json
from dispatcher.store.schema import people, roster_facts, site
from rosters.duty.periods import Duty
from rosters.person import Person
from rosters.roster import Roster

FactKind = Literal["duty", "away", "reviewed"]

_decode = msgspec.json.Decoder(Person).decode


async def load_roster(tx: Transaction) -> Roster:
    rows, facts = (
        await tx.fetch(select(people.c.data).order_by(people.c.position)),
        await tx.fetch(select(roster_facts)),
    )
    return Roster(
        (_decode(data) for (data,) in rows),
        duty={fact.key: msgspec.json.decode(fact.data, type=Duty) for fact in facts if fact.kind == "duty"},
        away={fact.key: float(fact.data) for fact in facts if fact.kind == "away"},
        reviewed={fact.key: float(fact.data) for fact in facts if fact.kind == "reviewed"},
    )


async def replace_roster(tx: Transaction, everyone: Sequence[Person]) -> None:
    await tx.execute(delete(people))
    await tx.put(people, [(person.id, position, as_json(person)) for position, person in enumerate(everyone)])
    await _announce(tx)


async def set_facts(tx: Transaction, kind: FactKind, facts: Mapping[str, Duty | float | None]) -> None:
    """Set entries of `Roster.duty`, `away` or `reviewed`. None removes one."""
    for key in (key for key, fact in facts.items() if fact is None):
        await tx.execute(delete(roster_facts).where(roster_facts.c.kind == kind, roster_facts.c.key == key))
    await tx.put(roster_facts, [(kind, key, as_json(fact)) for key, fact in facts.items() if fact is not None])
    await _announce(tx)


async def _announce(tx: Transaction) -> None:
    await tx.execute(update(site).values(roster_revision=site.c.roster_revision + 1))
