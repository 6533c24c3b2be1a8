"""Entries of an incident's log and of the audit log."""

from dataclasses import dataclass
from datetime import datetime

from config.sentences import Translate, stored_in_language
from console.views.times import when
from dispatcher.store import history
from dispatcher.store.database import Transaction
from policies.state.log import Details, Level, LogEntry


@dataclass
class EntryView:
    seq: int
    at: datetime
    kind: str
    actor: str
    text: str
    local_text: str  # in the reader's language
    level: Level | None
    unit: str
    why: str
    reconstructed: bool
    happened_at: datetime | None
    corrects: int | None
    corrected_by: list[int]
    hash: str


async def entry_views(
    tx: Transaction, log_id: str, limit: int, after_seq: int, translate: Translate
) -> list[EntryView]:
    """Returns up to `limit` entries that follow `after_seq`, oldest first."""
    entries = await history.read_log(tx, log_id, limit, after_seq)
    corrections = await history.corrections(tx, log_id, after_seq)
    return [entry_view(entry, corrections.get(entry.seq, []), translate) for entry in entries]


def entry_view(entry: LogEntry, corrected_by: list[int], translate: Translate) -> EntryView:
    details = entry.details or Details()
    return EntryView(
        seq=entry.seq,
        at=when(entry.at),
        kind=entry.kind,
        actor=entry.actor,
        text=entry.text,
        local_text=stored_in_language(entry.text, details.said, translate),
        level=details.level,
        unit=details.unit,
        why=details.why,
        reconstructed=details.happened_at is not None,
        happened_at=when(details.happened_at),
        corrects=details.corrects,
        corrected_by=corrected_by,
        hash=entry.hash,
    )
