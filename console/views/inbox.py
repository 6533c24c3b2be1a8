"""Every text and reply by mail that has come in, also from unknown senders."""

from dataclasses import dataclass
from datetime import datetime

from config.channels import MAIL
from config.handsets import handset_of
from console.views.times import when
from console.wiring.hub import Hub
from dispatcher.store.history import ReceivedText, read_inbox
from rosters.roster import Roster


@dataclass
class IncomingText:
    at: datetime
    sender: str
    names: list[str]
    text: str
    incident: str | None
    channel: str


@dataclass
class Inbox:
    texts: list[IncomingText]
    next_cursor: str | None


def _names(roster: Roster, text: ReceivedText) -> list[str]:
    holders = roster.at_address if text.channel == MAIL else roster.on_handset
    return [one.name for one in holders(handset_of(text.channel, text.sender))]


async def find_texts(hub: Hub, limit: int, cursor: str = "") -> Inbox:
    at, _, text_id = cursor.partition("_")
    async with hub.engine.database.reading() as tx:
        fetched = await read_inbox(tx, limit + 1, (float(at), text_id) if cursor else None)
    page, roster = fetched[:limit], hub.engine.state.roster
    texts = [
        IncomingText(when(one.received_at), one.sender, _names(roster, one), one.text, one.incident_id, one.channel)
        for one in page
    ]
    return Inbox(texts, f"{page[-1].received_at!r}_{page[-1].id}" if fetched[limit:] else None)
