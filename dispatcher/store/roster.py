"""The stored roster. Running daemons use a change from their next command."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Literal

import msgspec
from sqlalchemy import delete, func, select, update

from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import people, roster_facts, site
from rosters.absences import Absences, Spell
from rosters.difference import Difference
from rosters.duty_periods import Duty
from rosters.person import Person
from rosters.roster import Roster

FactKind = Literal["duty", "away", "reviewed"]

_FEW = 200  # past so many changes, writing everyone in bulk is quicker than a statement for each

_decode = msgspec.json.Decoder(Person).decode
_decode_absences = msgspec.json.Decoder(Absences | float).decode


async def load_roster(tx: Transaction) -> Roster:
    rows, facts = (
        await tx.fetch(select(people.c.data).order_by(people.c.position)),
        await tx.fetch(select(roster_facts)),
    )
    return Roster(
        (_decode(data) for (data,) in rows),
        duty={fact.key: msgspec.json.decode(fact.data, type=Duty) for fact in facts if fact.kind == "duty"},
        away={fact.key: _absences(fact.key, fact.data) for fact in facts if fact.kind == "away"},
        reviewed={fact.key: float(fact.data) for fact in facts if fact.kind == "reviewed"},
    )


async def replace_roster(tx: Transaction, everyone: Sequence[Person]) -> None:
    await tx.execute(delete(people))
    await tx.put(people, [(person.id, position, as_json(person)) for position, person in enumerate(everyone)])
    await _raise_revision(tx)


async def store_difference(tx: Transaction, difference: Difference) -> None:
    if difference.reordered or len(difference.removed) + len(difference.changed) > _FEW:
        await replace_roster(tx, list(difference.after.values()))
    elif difference.added or difference.removed or difference.changed:
        for person in difference.removed:
            await tx.execute(delete(people).where(people.c.id == person.id))
        for _, person in difference.changed:
            await tx.execute(update(people).where(people.c.id == person.id).values(data=as_json(person)))
        ((last,),) = await tx.fetch(select(func.max(people.c.position)))
        added = enumerate(difference.added, (last or 0) + 1)
        await tx.put(people, [(person.id, position, as_json(person)) for position, person in added])
        await _raise_revision(tx)


async def set_facts(tx: Transaction, kind: FactKind, facts: Mapping[str, Duty | Absences | float | None]) -> None:
    """Set entries of `Roster.duty`, `away` or `reviewed`. None removes one."""
    for key in (key for key, fact in facts.items() if fact is None):
        await tx.execute(delete(roster_facts).where(roster_facts.c.kind == kind, roster_facts.c.key == key))
    await tx.put(roster_facts, [(kind, key, as_json(fact)) for key, fact in facts.items() if fact is not None])
    await _raise_revision(tx)


async def roster_revision(tx: Transaction) -> int:
    ((revision,),) = await tx.fetch(select(site.c.roster_revision))
    return int(revision)


def _absences(person_id: str, data: str) -> Absences:
    """Earlier formats hold only the moment at which the person is back."""
    stored: Absences | float = _decode_absences(data)
    if isinstance(stored, Absences):
        return stored
    return Absences((Spell(hashlib.sha256(f"{person_id} {stored}".encode()).hexdigest()[:12], 0.0, stored),))


async def _raise_revision(tx: Transaction) -> None:
    await tx.execute(update(site).values(roster_revision=site.c.roster_revision + 1))
