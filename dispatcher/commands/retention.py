"""Removing names and numbers from incidents that are older than the site keeps them."""

from contextlib import suppress
from functools import partial

from sqlalchemy import bindparam, delete, select

from config.sentences import Sentence, sentence
from dispatcher.commands.erasure import erase_from
from dispatcher.engine.clock import sleep
from dispatcher.engine.idempotency import KEYS_KEPT_FOR, forget_results
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import schema
from dispatcher.store.agency_alerts import forget_alerts
from dispatcher.store.log_chain import SITE, audit
from dispatcher.store.log_rewriting import log_rows, rewrite
from dispatcher.store.schema import incidents
from policies.record.erased_audit import erased_audit_entry
from policies.record.erasers import EveryoneEraser
from policies.state.incident import DAEMON
from policies.state.log import Details, LogEntry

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
            has_removed = False
            while await engine.run(partial(anonymise_oldest, days=days)):
                has_removed = True
            if has_removed and not any(incident.live for incident in engine.state.active()):
                await engine.database.wipe()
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
    return await _forget_leavers(work, before, days)


async def _anonymise(work: UnitOfWork, incident_id: str, days: int) -> None:
    await work.save()  # an earlier command of this commit may have written in its log
    incident, rows = await work.incident(incident_id), await log_rows(work.tx, incident_id)
    others = {row.actor.removesuffix(", not called") for row in rows}
    erase = EveryoneEraser(incident, others | {person.name for person in work.state.roster.people.values()})
    await work.tx.execute(delete(schema.inbox).where(schema.inbox.c.incident_id == incident_id))
    await forget_results(work.tx, incident_id.__eq__)
    await erase_from(work, incident, rows, erase, "retention", _note(days))


async def _forget_leavers(work: UnitOfWork, before: float, days: int) -> bool:
    """Removes from the audit log's old entries every name, and every id that the roster no longer has."""
    people = work.state.roster.people

    def change(entry: LogEntry) -> LogEntry:
        return erased_audit_entry(entry, lambda key: key not in people) if entry.at < before else entry

    if seals := await rewrite(work.tx, await log_rows(work.tx, SITE), change):
        await audit(work.tx, work.now, DAEMON, "retention", _note(days), Details(resealed=seals))
    return bool(seals)


def _note(days: int) -> Sentence:
    return sentence("Names and numbers were removed, as the site keeps them for {days} days", days=days)
