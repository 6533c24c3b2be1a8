"""Every text that has come in, also from unknown numbers."""

from dataclasses import dataclass
from datetime import datetime

from console.views.times import when
from console.wiring.hub import Hub
from dispatcher.store.history import read_inbox


@dataclass
class IncomingText:
    at: datetime
    sender: str
    names: list[str]
    text: str
    incident: str | None


@dataclass
class Inbox:
    texts: list[IncomingText]
    next_cursor: str | None


async def find_texts(hub: Hub, limit: int, cursor: str = "") -> Inbox:
    at, _, text_id = cursor.partition("_")
    async with hub.engine.database.reading() as tx:
        fetched = await read_inbox(tx, limit + 1, (float(at), text_id) if cursor else None)
    page, on_phone = fetched[:limit], hub.engine.state.roster.on_phone
    texts = [
        IncomingText(
            when(one.received_at), one.sender, [p.name for p in on_phone(one.sender)], one.text, one.incident_id
        )
        for one in page
    ]
    return Inbox(texts, f"{page[-1].received_at!r}_{page[-1].id}" if fetched[limit:] else None)
