"""Rewriting log entries to remove people from them, so that the log still verifies and no tampering is hidden."""

from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import select

from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.log_chain import digest_of, entry_of, seal_of
from dispatcher.store.schema import log
from policies.state.log import LogEntry


async def log_rows(tx: Transaction, log_id: str) -> Sequence[Any]:
    return await tx.fetch(select(log).where(log.c.incident_id == log_id).order_by(log.c.seq))


async def rewrite(tx: Transaction, rows: Sequence[Any], change: Callable[[LogEntry], LogEntry]) -> dict[int, str]:
    """Returns a seal for each entry that changed. The caller must append an entry that lists them.

    An entry that someone had altered gets an empty seal: to vouch for it would hide that they did.
    """
    entries, vouched, seals, replaced = list(map(entry_of, rows)), dict[int, str](), {}, []
    for row, entry in zip(rows, entries, strict=True):
        if entry.details and _has_its_digest(row):
            vouched |= entry.details.vouched
    for row, entry in zip(rows, entries, strict=True):
        if (entry.details and entry.details.vouched) or (new := change(entry)) == entry:
            continue
        words = (new.actor, new.text, as_json(new.details) if new.details else "")
        is_sealed = row.salt is None and vouched.get(row.seq) == seal_of(row.actor, row.text, row.details)
        seals[row.seq] = seal_of(*words) if is_sealed or _has_its_digest(row) else ""
        replaced.append((row.incident_id, row.seq, row.at, row.kind, *words, None, row.digest, row.hash))
    await tx.put(log, replaced)
    return seals


def _has_its_digest(row: Any) -> bool:
    return row.salt is not None and bool(row.digest == digest_of(row.salt, row.actor, row.text, row.details))
