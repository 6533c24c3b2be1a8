"""Searching the audit log."""

import asyncio
from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from config.sentences import Translate
from console.views.log import EntryView, entry_view
from console.views.paging import Window
from dispatcher.store.database import Database
from dispatcher.store.log_chain import SITE, entry_of
from dispatcher.store.schema import log

MOST_SEARCHED = 20_000  # entries in one request; the cursor leads on from there
_BATCH = 1000


async def search_audit_log(
    database: Database, window: Window, search: str, translate: Translate, *, newest_first: bool
) -> tuple[list[EntryView], str | None]:
    """Returns a page of the entries that hold every word, in English or the reader's language, and its cursor."""
    seq, words, reached = log.c.seq, search.casefold().split(), window.after
    size = _BATCH if words else window.fetch
    query = select(log).where(log.c.incident_id == SITE).order_by(seq.desc() if newest_first else seq).limit(size)
    found: list[EntryView] = []
    for _ in range(MOST_SEARCHED // _BATCH):
        rest = query if reached is None else query.where(seq < reached if newest_first else seq > reached)
        async with database.reading() as tx:
            rows = await tx.fetch(rest)
        found += await asyncio.to_thread(_matching, rows, words, translate)
        if len(rows) < size or len(found) >= window.fetch:
            return window.cut(found, lambda entry: entry.seq)
        reached = rows[-1].seq
    return found, str(reached)


def _matching(rows: Sequence[Any], words: list[str], translate: Translate) -> list[EntryView]:
    def matches(entry: EntryView) -> bool:
        said = f"{entry.kind} {entry.actor} {entry.text} {entry.local_text}".casefold()
        return all(word in said for word in words)

    return list(filter(matches, (entry_view(entry_of(row), [], translate) for row in rows)))
