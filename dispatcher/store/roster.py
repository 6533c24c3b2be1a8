"""The stored roster."""

from collections.abc import Sequence

import msgspec
from sqlalchemy import delete, select, update

from dispatcher.store.database import Transaction
from dispatcher.store.records import as_json
from dispatcher.store.schema import people, site
from rosters.person import Person
from rosters.roster import Roster

_decode = msgspec.json.Decoder(Person).decode


async def load_roster(tx: Transaction) -> Roster:
    rows = await tx.fetch(select(people.c.data).order_by(people.c.position))
    return Roster(_decode(data) for (data,) in rows)


async def replace_roster(tx: Transaction, everyone: Sequence[Person]) -> None:
    """Running daemons use it from their next command."""
    await tx.execute(delete(people))
    await tx.put(people, [(person.id, position, as_json(person)) for position, person in enumerate(everyone)])
    await tx.execute(update(site).values(roster_revision=site.c.roster_revision + 1))
