"""Checking every log against its own chain, and against what the rest of the database says of it."""

from collections.abc import AsyncIterator, Collection
from dataclasses import dataclass, field
from typing import Any

import msgspec
from sqlalchemy import select

from dispatcher.store.database import Transaction
from dispatcher.store.incidents import decode_overview
from dispatcher.store.log_chain import SITE, digest_of, entry_of, link_of, seal_of
from dispatcher.store.schema import incidents, log

_PAGE = 5000


@dataclass
class Verdict:
    log: str  # an incident's id, or "site"
    name: str
    entries: int = 0
    hash: str = ""
    fault: str | None = None
    first_bad: int | None = None
    anchors: list[str] = field(default_factory=list)  # the given hashes that were found before any fault


async def verify(tx: Transaction, only: str | None = None, anchors: Collection[str] = ()) -> list[Verdict]:
    """Checks the audit log and every incident's log, or `only` one of them."""
    verdicts, activated = [], dict[str, str]()
    if only in (None, SITE):
        verdicts.append(await _verify_chain(tx, Verdict(SITE, "The site's audit log"), anchors, activated))
    query = select(incidents.c.data).order_by(incidents.c.number)
    for (data,) in await tx.fetch(query.where(incidents.c.id == only) if only else query):
        overview = decode_overview(data)
        activated.pop(overview.id, None)
        verdicts.append(
            verdict := await _verify_chain(tx, Verdict(overview.id, f"Incident {overview.ref}"), anchors, {})
        )
        if not verdict.fault and verdict.entries < overview.log_length:
            _fail(verdict, verdict.entries + 1, "is missing")
        elif not verdict.fault and verdict.hash != overview.log_hash:
            _fail(verdict, min(verdict.entries, overview.log_length + 1), "is not the last entry that Tocsin wrote")
    for incident_id, name in () if only else activated.items():
        verdicts.append(_fail(Verdict(incident_id, name), 1, "is missing, with its whole incident"))
    return verdicts


async def _verify_chain(
    tx: Transaction, verdict: Verdict, anchors: Collection[str], activated: dict[str, str]
) -> Verdict:
    unsealed: dict[int, str] = {}  # entries whose names are gone, which a later entry must vouch for
    vouched: dict[int, str] = {}
    async for row in _rows(tx, verdict.log):
        if row.seq != verdict.entries + 1:
            return _fail(verdict, verdict.entries + 1, "is missing")
        if not _holds(row, verdict.hash):
            return _fail(verdict, row.seq, "has been altered")
        if row.salt is None:
            unsealed[row.seq] = seal_of(row.actor, row.text, row.details)
        elif details := entry_of(row).details:
            vouched |= details.vouched
            activated |= {details.incident: row.text} if details.incident else {}
        verdict.entries, verdict.hash = row.seq, row.hash
        verdict.anchors += [anchor for anchor in anchors if row.hash.startswith(anchor)]
    altered = [seq for seq, seal in unsealed.items() if vouched.get(seq) != seal]
    return _fail(verdict, min(altered), "has been altered") if altered else verdict


def _holds(row: Any, previous: str) -> bool:
    try:
        entry_of(row)
        words_hold = row.salt is None or row.digest == digest_of(row.salt, row.actor, row.text, row.details)
        return bool(
            words_hold and row.hash == link_of(previous, row.incident_id, row.seq, row.at, row.kind, row.digest)
        )
    except (TypeError, ValueError, msgspec.DecodeError):  # SQLite lets any column hold anything
        return False


async def _rows(tx: Transaction, log_id: str) -> AsyncIterator[Any]:
    query = select(log).where(log.c.incident_id == log_id).order_by(log.c.seq).limit(_PAGE)
    rows = await tx.fetch(query)
    while rows:
        for row in rows:
            yield row
        rows = await tx.fetch(query.where(log.c.seq > rows[-1].seq)) if len(rows) == _PAGE else ()


def _fail(verdict: Verdict, seq: int, fault: str) -> Verdict:
    verdict.first_bad, verdict.fault = seq, f"entry {seq} {fault}"
    return verdict
