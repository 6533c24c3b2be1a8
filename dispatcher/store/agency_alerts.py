"""Agencies' alerts as they were received, the chains that they form, and what each chain has led to."""

import hashlib
from collections.abc import Iterable
from typing import Literal

import msgspec
from msgspec import Struct
from sqlalchemy import ColumnElement, delete, func, select

from config.sentences import Sentence
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import alert_cases, alert_names, alerts
from policies.cap.alert import Alert, MessageType, Status
from policies.cap.case import Case

AlertOutcome = Literal["activated", "proposed", "followed", "withdrawn", "ignored", "repeat"]


class ReceivedAlert(Struct):
    number: int
    received_at: float
    sender: str
    identifier: str
    sent: float
    status: Status
    message_type: MessageType
    headline: str
    outcome: AlertOutcome = "ignored"
    reason: str = ""
    incidents: tuple[str, ...] = ()
    proposals: tuple[str, ...] = ()
    said: Sentence | None = None  # the reason, in a form that can be translated

    def explain(self, reason: Sentence) -> None:
        self.reason, self.said = str(reason), reason


class Chain(Struct, frozen=True):
    number: int  # of the alert that began it
    last_sent: float | None  # when its latest earlier alert was sent; None for a new chain


async def received_before(tx: Transaction, alert: Alert) -> ReceivedAlert | None:
    rows = await tx.fetch(select(alerts.c.data).where(alerts.c.digest == _digest_of(alert)))
    return msgspec.json.decode(rows[0].data, type=ReceivedAlert) if rows else None


async def next_alert_number(tx: Transaction) -> int:
    ((highest,),) = await tx.fetch(select(func.max(alerts.c.number)))
    return int(highest or 0) + 1


async def join_chain(tx: Transaction, alert: Alert, number: int, now: float) -> Chain:
    """Adds the alert, and the alerts that it cites, to a chain, so that one which arrives late finds the chain.

    The status is part of each name, so an exercise can never update or cancel an actual alert.
    """
    names = [_digest(alert.status, *name) for name in alert.names()]
    ((known,),) = await tx.fetch(select(func.max(alert_names.c.chain)).where(alert_names.c.digest.in_(names)))
    chain = known or number
    await tx.put(alert_names, [(name, chain, now) for name in names])
    ((last_sent,),) = await tx.fetch(select(func.max(alerts.c.sent)).where(alerts.c.chain == chain))
    return Chain(chain, last_sent)


async def save_received(tx: Transaction, alert: Alert, received: ReceivedAlert, chain: int | None) -> None:
    sent = min(alert.sent, received.received_at)  # one dated in the future must not silence all that follow it
    row = (received.number, _digest_of(alert), chain, sent, received.received_at, as_json(received))
    await tx.put(alerts, [row], replace=False)


async def list_received(tx: Transaction, limit: int, before_number: int | None = None) -> list[ReceivedAlert]:
    """Newest first."""
    query = select(alerts.c.data).order_by(alerts.c.number.desc()).limit(limit)
    if before_number is not None:
        query = query.where(alerts.c.number < before_number)
    return [msgspec.json.decode(data, type=ReceivedAlert) for (data,) in await tx.fetch(query)]


async def cases_of(tx: Transaction, chain: int) -> list[Case]:
    return await _cases(tx, alert_cases.c.chain == chain)


async def open_cases(tx: Transaction, now: float) -> list[Case]:
    """Live before drill, and the newest first."""
    return sorted(await _cases(tx, alert_cases.c.open_until > now), key=lambda one: (one.drill, -one.changed_at))


async def save_cases(tx: Transaction, cases: Iterable[Case]) -> None:
    await tx.put(alert_cases, [(one.chain, one.plan, one.open_until, one.changed_at, as_json(one)) for one in cases])


async def forget_alerts(tx: Transaction, before: float) -> None:
    """Deletes old alerts, except the newest, so that no number is used twice."""
    newest = select(func.max(alerts.c.number)).scalar_subquery()
    await tx.execute(delete(alerts).where(alerts.c.received_at < before, alerts.c.number < newest))
    await tx.execute(delete(alert_names).where(alert_names.c.at < before))
    await tx.execute(delete(alert_cases).where(alert_cases.c.changed_at < before))


async def _cases(tx: Transaction, condition: ColumnElement[bool]) -> list[Case]:
    rows = await tx.fetch(select(alert_cases.c.data).where(condition))
    return [msgspec.json.decode(data, type=Case) for (data,) in rows]


def _digest_of(alert: Alert) -> str:
    """Identifies an alert by type and time too, since some agencies use one identifier for a whole event."""
    return _digest(alert.status, alert.sender, alert.identifier, alert.message_type, repr(alert.sent))


def _digest(*parts: str) -> str:
    return hashlib.sha256(as_json(parts).encode()).hexdigest()
