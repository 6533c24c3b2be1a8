"""Paged reads of what has been committed: incidents, their logs, and incoming texts."""

from msgspec import Struct, json
from sqlalchemy import or_, select, tuple_

from config.channels import MAIL, TEXT_REPLY_CHANNELS
from config.refusals import NotFound
from config.sentences import sentence
from dispatcher.store.database import Transaction
from dispatcher.store.incidents import decode_overview
from dispatcher.store.log_chain import entry_of
from dispatcher.store.schema import bulletins, inbox, incidents, log
from policies.state.bulletin import Bulletin
from policies.state.log import LogEntry
from policies.state.overview import Overview

TESTS_REMEMBERED = 20


class ReceivedText(Struct):
    id: str
    channel: str
    received_at: float
    sender: str
    text: str
    incident_id: str | None


async def list_incidents(
    tx: Transaction, limit: int, before_number: int | None = None, status: str | None = None
) -> list[Overview]:
    """Newest first."""
    query = select(incidents.c.data).where(~incidents.c.holder).order_by(incidents.c.number.desc()).limit(limit)
    if before_number is not None:
        query = query.where(incidents.c.number < before_number)
    if status == "active":
        query = query.where(incidents.c.wake_at == 0, incidents.c.stood_down_at.is_(None))
    elif status:
        query = query.where(incidents.c.stood_down_at.is_not(None))
    return [decode_overview(data) for (data,) in await tx.fetch(query)]


async def incident_id_for(tx: Transaction, id_or_ref: str) -> str:
    """Returns the id of the incident with this id, or of the latest that had this ref."""
    if id_or_ref.isascii() and id_or_ref.isalnum():
        named = (incidents.c.id == id_or_ref.lower()) | (incidents.c.ref == id_or_ref.upper())
        for (incident_id,) in await tx.fetch(select(incidents.c.id).where(named).order_by(incidents.c.number.desc())):
            return str(incident_id)
    raise NotFound(sentence("There is no incident {ref}", ref=repr(id_or_ref[:40])))


async def recent_bulletins(tx: Transaction, since: float, limit: int) -> list[tuple[Overview, list[Bulletin]]]:
    """Returns the bulletins of the newest incidents that are active or were stood down after `since`."""
    recent = ~incidents.c.holder & (incidents.c.stood_down_at.is_(None) | (incidents.c.stood_down_at > since))
    found = []
    for row in await tx.fetch(select(incidents).where(recent).order_by(incidents.c.number.desc()).limit(limit)):
        issued = select(bulletins.c.data).where(bulletins.c.incident_id == row.id).order_by(bulletins.c.number)
        found.append(
            (decode_overview(row.data), [json.decode(data, type=Bulletin) for (data,) in await tx.fetch(issued)])
        )
    return found


async def silent_in_tests(tx: Transaction) -> dict[str, str]:
    """Maps the id of each person who did not confirm their latest communications test to that test's ref."""
    latest = (
        select(incidents.c.data).where(incidents.c.test).order_by(incidents.c.number.desc()).limit(TESTS_REMEMBERED)
    )
    silent: dict[str, str] = {}
    for overview in (decode_overview(data) for (data,) in reversed(await tx.fetch(latest))):
        assert overview.test
        silent |= dict.fromkeys(overview.test.silent, overview.ref)
        for person_id in overview.test.confirmed:
            silent.pop(person_id, None)
    return silent


async def texts_since(tx: Transaction, sender: str, moment: float) -> list[str]:
    later = select(inbox.c.text).where(inbox.c.received_at > moment, inbox.c.sender == sender)
    return [text for (text,) in await tx.fetch(later)]


async def read_log(tx: Transaction, incident_id: str, limit: int, after_seq: int = 0) -> list[LogEntry]:
    """Oldest first."""
    query = select(log).where(log.c.incident_id == incident_id, log.c.seq > after_seq).order_by(log.c.seq).limit(limit)
    return [entry_of(row) for row in await tx.fetch(query)]


async def corrections(tx: Transaction, incident_id: str, after_seq: int) -> dict[int, list[int]]:
    """Maps the number of each corrected log entry to the numbers of its corrections."""
    query = select(log).where(log.c.incident_id == incident_id, log.c.seq > after_seq, log.c.kind == "correction")
    found: dict[int, list[int]] = {}
    for entry in map(entry_of, await tx.fetch(query.order_by(log.c.seq))):
        if entry.details and entry.details.corrects:
            found.setdefault(entry.details.corrects, []).append(entry.seq)
    return found


async def read_inbox(tx: Transaction, limit: int, before: tuple[float, str] | None = None) -> list[ReceivedText]:
    """Newest first."""
    query = select(inbox).where(or_(*(inbox.c.channel == channel for channel in (*TEXT_REPLY_CHANNELS, MAIL))))
    if before:
        query = query.where(tuple_(inbox.c.received_at, inbox.c.id) < before)
    rows = await tx.fetch(query.order_by(inbox.c.received_at.desc(), inbox.c.id.desc()).limit(limit))
    return [ReceivedText(row.id, row.channel, row.received_at, row.sender, row.text, row.incident_id) for row in rows]
