"""Removing names and numbers from incidents that are older than the site keeps them."""

from contextlib import suppress
from functools import partial

from sqlalchemy import bindparam, delete, select

from config.sentences import sentence
from dispatcher.engine.clock import sleep
from dispatcher.engine.idempotency import KEYS_KEPT_FOR
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import schema
from dispatcher.store.agency_alerts import forget_alerts
from dispatcher.store.json_records import as_json
from dispatcher.store.log_chain import digest_of, entry_of, seal_of
from dispatcher.store.schema import incidents, log
from policies.record.anonymisation import Eraser, anonymise, anonymous_entry
from policies.state.log import Details

LOOK_EVERY = 3600

_OLDEST_DUE = (
    select(incidents.c.id)
    .where(incidents.c.stood_down_at < bindparam("before"), ~incidents.c.anonymised)
    .order_by(incidents.c.number)
    .limit(1)
)


async def keep_retention(engine: Engine, days: int) -> None:
    while True:
        with suppress(Exception):  # the engine has logged it, and the next round tries again
            while await engine.run(partial(anonymise_oldest, days=days)):
                pass
        await sleep(engine.clock, LOOK_EVERY)


async def anonymise_oldest(work: UnitOfWork, days: int) -> bool:
    """Anonymises one incident, and returns whether more may be due. Does nothing while a live incident is active."""
    before = work.now - days * 86400
    if any(not incident.overview.drill for incident in work.state.active()):
        return False
    for (incident_id,) in await work.tx.fetch(_OLDEST_DUE, {"before": before}):
        await _anonymise(work, incident_id, days)
        return True
    await work.tx.execute(delete(schema.inbox).where(schema.inbox.c.received_at < before))
    await forget_alerts(work.tx, before)
    await work.tx.execute(delete(schema.idempotency).where(schema.idempotency.c.at < work.now - KEYS_KEPT_FOR))
    return False


async def _anonymise(work: UnitOfWork, incident_id: str, days: int) -> None:
    await work.save()  # an earlier command of this commit may have written in its log
    incident = await work.incident(incident_id)
    rows = await work.tx.fetch(select(log).where(log.c.incident_id == incident_id).order_by(log.c.seq))
    erase = Eraser(
        incident, {row.actor for row in rows} | {person.name for person in work.state.roster.people.values()}
    )
    replaced, seals = [], []
    for row in rows:
        entry = anonymous_entry(entry_of(row), erase)
        words = (entry.actor, entry.text, as_json(entry.details) if entry.details else "")
        # To vouch for an entry that someone has altered would hide that they did.
        is_sound = row.salt is not None and row.digest == digest_of(row.salt, row.actor, row.text, row.details)
        seals.append(seal_of(*words) if is_sound else "")
        if row.salt is not None:
            replaced.append((incident_id, row.seq, row.at, row.kind, *words, None, row.digest, row.hash))
    await work.tx.put(log, replaced)
    await work.tx.execute(delete(schema.inbox).where(schema.inbox.c.incident_id == incident_id))
    anonymise(incident, erase, work.now)
    text = sentence("Names and numbers were removed, as the site keeps them for {days} days", days=days)
    incident.log(work.moment, "retention", text, details=Details(seals=tuple(seals)))
