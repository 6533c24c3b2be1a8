"""Loading and saving incidents. Only what changed is written, and only what changed elsewhere is read again."""

import math
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any, Protocol

import msgspec
from sqlalchemy import Table, bindparam, func, select

from dispatcher.store import schema
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json, each_as_json
from dispatcher.store.log_chain import chained
from dispatcher.store.plans import Plans
from dispatcher.store.schema import incidents
from policies.state.alarm import Alarm
from policies.state.bulletin import Bulletin
from policies.state.incident import Incident
from policies.state.message import Message
from policies.state.overview import Overview
from policies.state.responder import Responder
from policies.state.sitting import Sitting
from policies.state.timers import Timer

decode_overview = msgspec.json.Decoder(Overview).decode
_DECODERS: dict[Table, Callable[[str], Any]] = {
    schema.responders: msgspec.json.Decoder(Responder).decode,
    schema.messages: msgspec.json.Decoder(Message).decode,
    schema.alarms: msgspec.json.Decoder(Alarm).decode,
    schema.sittings: msgspec.json.Decoder(Sitting).decode,
    schema.bulletins: msgspec.json.Decoder(Bulletin).decode,
    schema.timers: msgspec.json.Decoder(Timer).decode,
}
_OVERVIEW = select(incidents.c.data).where(incidents.c.id == bindparam("id"))
_CHANGED = {
    table: select(table.c.number, table.c.data).where(
        table.c.incident_id == bindparam("id"), table.c.revision > bindparam("revision")
    )
    for table in _DECODERS
}


class _Records(Protocol):
    unsaved: dict[int, Any]

    def restore(self, record: Any, /) -> None: ...


def _parts(incident: Incident) -> Iterator[tuple[Table, _Records]]:
    yield schema.responders, incident.muster
    yield schema.messages, incident.outbox
    yield schema.alarms, incident.alarms
    yield schema.sittings, incident.sittings
    yield schema.bulletins, incident.bulletins
    yield schema.timers, incident.timers


async def load_incident(tx: Transaction, plans: Plans, incident_id: str) -> Incident | None:
    rows = await tx.fetch(_OVERVIEW, {"id": incident_id})
    if not rows:
        return None
    overview = decode_overview(rows[0].data)
    incident = Incident(overview, (await plans.version(tx, overview.plan, overview.plan_version)).plan)
    await catch_up(tx, incident, since_revision=-1)
    return incident


async def catch_up(tx: Transaction, incident: Incident, since_revision: int) -> None:
    for table, records in _parts(incident):
        rows = await tx.fetch(_CHANGED[table], {"id": incident.overview.id, "revision": since_revision})
        for _, data in sorted(rows, key=lambda row: row[0]):
            records.restore(_DECODERS[table](data))


def has_unsaved(incident: Incident) -> bool:
    return bool(incident.unsaved_log) or any(records.unsaved for _, records in _parts(incident))


async def save_incident(tx: Transaction, incident: Incident, revision: int) -> None:
    overview = incident.overview
    overview.revision = revision
    if entries := chained(overview.id, overview.log_hash, incident.unsaved_log):
        overview.log_hash = entries[-1][-1]
        incident.unsaved_log.clear()
        await tx.put(schema.log, entries, replace=False)
    wake = None if (due := wake_at(incident)) == math.inf else due
    row = (
        overview.id,
        overview.number,
        overview.ref,
        overview.drill,
        bool(overview.test),
        overview.stood_down_at,
        bool(overview.anonymised_at),
        wake,
        revision,
        as_json(overview),
        overview.holder,
    )
    await tx.put(incidents, [row])
    for table, records in _parts(incident):
        if records.unsaved:
            texts = each_as_json(records.unsaved.values())
            rows = list(zip(repeat(overview.id), records.unsaved, repeat(revision), texts))
            records.unsaved.clear()
            await tx.put(table, rows)


def wake_at(incident: Incident) -> float:
    """Returns when the incident must next be in memory: 0 while it is in use, else its next timer, else never."""
    shares_patch = any(patch.shared for patch in incident.overview.patches.values())
    if incident.active or shares_patch or incident.alarms.of_site or not incident.outbox.is_drained:
        return 0.0
    timer = incident.timers.first()
    return timer.due_at if timer and timer.due_at is not None else math.inf


async def published_and_ended_since(tx: Transaction, since: float) -> list[str]:
    rows = await tx.fetch(select(incidents.c.id, incidents.c.data).where(incidents.c.stood_down_at >= since))
    return [row.id for row in rows if decode_overview(row.data).published]


async def next_number(tx: Transaction) -> int:
    ((highest,),) = await tx.fetch(select(func.max(incidents.c.number)))
    return int(highest or 0) + 1
