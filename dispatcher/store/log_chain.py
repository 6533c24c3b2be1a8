"""The log as a hash chain.

An entry's words enter the chain only as a salted digest. So names can later be removed, with the salt, while every
link still holds, and the digest that remains cannot be used to guess them.
"""

import hashlib
import secrets
from collections.abc import Iterable
from typing import Any

import msgspec
from sqlalchemy import bindparam, select

from config.sentences import Words
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import log
from policies.state.log import Details, LogEntry, new_entry

SITE = "site"  # in place of an incident's id: the audit log of plans, the roster and users

_LAST = select(log.c.seq, log.c.hash).where(log.c.incident_id == bindparam("id")).order_by(log.c.seq.desc()).limit(1)
_decode_details = msgspec.json.Decoder(Details).decode


def digest_of(salt: str, actor: str, text: str, details: str) -> str:
    return _sha256(salt, actor, text, details)


def link_of(previous: str, log_id: str, seq: int, at: float, kind: str, digest: str) -> str:
    return _sha256(previous, log_id, str(seq), f"{at:.6f}", kind, digest)


def seal_of(actor: str, text: str, details: str) -> str:
    """Returns a digest of an anonymised entry. The entry that records the anonymisation lists these seals."""
    return digest_of("", actor, text, details)[:32]


def chained(log_id: str, previous: str, entries: Iterable[LogEntry]) -> list[tuple[Any, ...]]:
    """Rows of the log table; each ends with its hash."""
    rows = []
    for entry in entries:
        salt, details = secrets.token_hex(16), as_json(entry.details) if entry.details else ""
        digest = digest_of(salt, entry.actor, entry.text, details)
        previous = link_of(previous, log_id, entry.seq, entry.at, entry.kind, digest)
        entry.hash = previous
        rows.append((log_id, entry.seq, entry.at, entry.kind, entry.actor, entry.text, details, salt, digest, previous))
    return rows


def entry_of(row: Any) -> LogEntry:
    details = _decode_details(row.details) if row.details else None
    return LogEntry(row.seq, row.at, row.kind, row.actor, row.text, details, row.hash)


async def audit(
    tx: Transaction, now: float, actor: str, kind: str, text: Words, details: Details | None = None
) -> None:
    seq, previous = next(iter(await tx.fetch(_LAST, {"id": SITE})), (0, ""))
    await tx.put(log, chained(SITE, previous, [new_entry(seq + 1, now, kind, actor, text, details)]), replace=False)


def _sha256(*fields: str) -> str:
    """Hashes the fields, each after its length, so that no two lists of fields give the same bytes."""
    return hashlib.sha256(b"".join([b"%d:%b" % (len(part), part) for part in map(str.encode, fields)])).hexdigest()
